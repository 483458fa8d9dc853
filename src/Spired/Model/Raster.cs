using System.Globalization;

namespace Spired;

/// <summary>Hardware plays times in whole steps of a raster.</summary>
internal static class Raster
{
    /// <summary>Finer than any console's clock.</summary>
    public const double FinestS = 1e-12;

    /// <summary>The design with every duration and readout time at the nearest whole step that the problem's limits allow.</summary>
    public static Design Round(Design design, double rasterS)
    {
        PulseLimits limits = design.Problem.Limits;
        Check(rasterS, limits);
        return new Design(design.Problem, design.Shots.Select(shot => new Shot(
            Round(shot, rasterS, Math.Max(limits.MaxDurationS, shot.DurationS)),
            shot.ReadoutS.Select(time => Seconds(Steps(time, rasterS), rasterS)))));
    }

    /// <summary>The rounded pulses, read at the times that the design had.</summary>
    public static Design WithReadoutOf(Design design, Design rounded) =>
        new(design.Problem, rounded.Shots.Zip(design.Shots, (pulse, shot) => new Shot(pulse.Segments, shot.ReadoutS)));

    /// <summary>1, 2 and 5 times each power of ten, rising from the finest raster.</summary>
    public static IEnumerable<double> RoundValues() => Enumerable.Range(0, 18)
        .SelectMany(decade => (long[])[1, 2, 5], (decade, digit) => Seconds(digit * (long)Math.Pow(10, decade), FinestS));

    /// <summary>A raster as a user would type it, such as 5e-7.</summary>
    public static string Text(double rasterS) => rasterS.ToString("0.###########e0", CultureInfo.InvariantCulture);

    public static void Check(double rasterS, PulseLimits limits)
    {
        InputException.Positive(rasterS, "The raster");
        InputException.ThrowIf(rasterS < FinestS, $"The raster of {rasterS} s is finer than {FinestS} s. Give it in seconds, as in 1e-6.");
        InputException.ThrowIf(rasterS > limits.MaxDurationS,
            $"The raster of {rasterS} s is longer than the longest pulse, {limits.MaxDurationS} s. Give it in seconds, as in 1e-6.");
    }

    /// <summary>The nearest whole number of steps.</summary>
    public static long Steps(double timeS, double rasterS)
    {
        double steps = Math.Round(timeS / rasterS);
        InputException.ThrowIf(!(steps < 1e15), $"A time of {timeS} s is too long for a raster of {rasterS} s.");
        return (long)steps;
    }

    /// <summary>Multiplied in decimal, so that 3 steps of 1e-5 s are 3e-5 s and not 3.0000000000000004e-5 s.</summary>
    public static double Seconds(long steps, double rasterS) => rasterS < 1e6 ? (double)(steps * (decimal)rasterS) : steps * rasterS;

    private static Segment[] Round(Shot shot, double rasterS, double longestS)
    {
        Segment OnRaster(Segment segment, int fewer) =>
            segment with { DurationS = Seconds(Math.Max(0, Steps(segment.DurationS, rasterS) - fewer), rasterS) };
        Segment[] rounded = [.. shot.Segments.Select(segment => OnRaster(segment, 0))];
        // Where the pulse has grown too long, the segments that gained the most are rounded down instead.
        foreach (int i in Enumerable.Range(0, rounded.Length).OrderBy(i => shot.Segments[i].DurationS - rounded[i].DurationS).ToArray())
        {
            if (rounded.Sum(segment => segment.DurationS) <= longestS || rounded[i].DurationS <= shot.Segments[i].DurationS)
                break;
            rounded[i] = OnRaster(shot.Segments[i], 1);
        }
        return rounded;
    }
}
