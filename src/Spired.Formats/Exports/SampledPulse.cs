using System.Numerics;

namespace Spired.Formats;

/// <summary>The phase of an RF field, as instruments take it.</summary>
internal static class Phase
{
    /// <summary>The field's direction from x towards y, from 0 up to 1.</summary>
    public static double Turns(Segment segment) => segment.FieldHz == 0 ? 0 : (double.Atan2Pi(segment.UyHz, segment.UxHz) / 2 + 1) % 1;
}

/// <summary>A pulse as equally long points, in runs of one field each.</summary>
internal sealed class SampledPulse
{
    private SampledPulse((double FieldHz, double Turns, long Points)[] runs) => Runs = runs;

    /// <summary>Empty for a pulse of no length.</summary>
    public (double FieldHz, double Turns, long Points)[] Runs { get; }

    public long Points => Runs.Sum(run => run.Points);

    public double PeakHz => Runs.Select(run => run.FieldHz).DefaultIfEmpty().Max();

    /// <summary>A point for every step, for a shot that lies on this raster.</summary>
    public static SampledPulse Of(Shot shot, double stepS)
    {
        List<(double FieldHz, double Turns, long Points)> runs = [];
        foreach (Segment segment in shot.Segments)
        {
            var (fieldHz, turns, points) = (segment.FieldHz, Phase.Turns(segment), Raster.Steps(segment.DurationS, stepS));
            if (runs is [.., var last] && (last.FieldHz, last.Turns) == (fieldHz, turns))
                runs[^1] = (fieldHz, turns, last.Points + points);
            else if (points > 0)
                runs.Add((fieldHz, turns, points));
        }
        return new SampledPulse([.. runs]);
    }

    /// <summary>The same pulse in the fewest points: each is the longest time that divides every run.</summary>
    public SampledPulse Shortest()
    {
        long each = (long)Runs.Aggregate(BigInteger.Zero, (divisor, run) => BigInteger.GreatestCommonDivisor(divisor, run.Points));
        return new SampledPulse([.. Runs.Select(run => run with { Points = run.Points / each })]);
    }
}
