using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// The admissible shots as a box of variables, three to a segment: the field as (ux, uy), or as amplitude and phase
/// where it is bounded by a disc, and a share of t_f. Shares that sum to more than 1 are scaled down together, which
/// turns the limit on their sum into plain bounds. Each variable is counted in about radians of the rotation it causes.
/// </summary>
internal sealed class ShotSpace
{
    private readonly PulseLimits limits;
    private readonly double[] readoutS;

    /// <summary>The value of a variable at the amplitude limit, and at the whole of t_f.</summary>
    private readonly double fullField, fullTime;

    public ShotSpace(Problem problem, DesignOptions options)
    {
        (limits, Segments, readoutS) = (problem.Limits, options.Segments, options.ReadoutTimes());
        double offsetHz = Math.Max(-problem.Grid.OffsetHz[0], problem.Grid.OffsetHz[^1]);
        fullField = 1 + Math.Tau * limits.MaxAmplitudeHz * limits.MaxDurationS / Segments;
        fullTime = 1 + Math.Tau * double.Hypot(limits.MaxAmplitudeHz, offsetHz) * limits.MaxDurationS;
    }

    public int Segments { get; }

    public int VariablesPerShot => 3 * Segments;

    public int RowsPerShot => 2 * readoutS.Length;

    public (double[] Lower, double[] Upper) Bounds(int variables)
    {
        double second = limits.Bound switch { AmplitudeBound.Box => fullField, AmplitudeBound.Disc => double.PositiveInfinity, _ => 0 };
        double[] lower = [-fullField, -second, 0], upper = [fullField, second, Segments == 1 ? fullTime : 2 * fullTime];
        return ([.. Enumerable.Range(0, variables).Select(i => lower[i % 3])],
            [.. Enumerable.Range(0, variables).Select(i => upper[i % 3])]);
    }

    /// <summary>Sets a segment's variables from its field, as a share of the most that its phase allows, and its share of t_f.</summary>
    public void Encode(double strength, double phase, double share, Span<double> segment)
    {
        (double y, double x) = Math.SinCos(phase);
        double reach = strength * fullField / Math.Max(Math.Abs(x), Math.Abs(y));
        (segment[0], segment[1]) = limits.Bound switch
        {
            AmplitudeBound.Box => (Math.Clamp(reach * x, -fullField, fullField), Math.Clamp(reach * y, -fullField, fullField)),
            AmplitudeBound.Disc => (strength * fullField, phase),
            _ => (Math.CopySign(strength * fullField, x), 0),
        };
        segment[2] = share * fullTime;
    }

    /// <summary>Narrows the bounds so that every duration stays as it is in these variables.</summary>
    public static void FixDurations(double[] variables, double[] lower, double[] upper)
    {
        for (int i = 2; i < variables.Length; i += 3)
            lower[i] = upper[i] = variables[i];
    }

    /// <summary>These variables with the durations of those shots.</summary>
    public double[] WithDurations(double[] variables, IEnumerable<Shot> shots)
    {
        double[] result = [.. variables];
        foreach (var (index, segment) in shots.SelectMany(shot => shot.Segments).Index())
            result[3 * index + 2] = segment.DurationS / limits.MaxDurationS * fullTime;
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ShotBatch Batch(double[] variables)
    {
        var controls = new double[variables.Length];
        for (int first = 0; first < variables.Length; first += VariablesPerShot)
        {
            double whole = Math.Max(fullTime, TotalTime(variables, first));
            for (int i = first; i < first + VariablesPerShot; i += 3)
            {
                double fieldHz = limits.MaxAmplitudeHz * (variables[i] / fullField);
                (controls[i], controls[i + 1]) = limits.Bound == AmplitudeBound.Disc
                    ? (fieldHz * Math.Cos(variables[i + 1]), fieldHz * Math.Sin(variables[i + 1]))
                    : (fieldHz, limits.MaxAmplitudeHz * (variables[i + 1] / fullField));
                controls[i + 2] = limits.MaxDurationS * (variables[i + 2] / whole);
            }
        }
        return ShotBatch.Uniform(controls, Segments, readoutS);
    }

    /// <summary>The chain rule through <see cref="Batch"/>: overwrites a gradient in the controls with that in the variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pullback(double[] variables, Span<double> gradient)
    {
        double hzPerUnit = limits.MaxAmplitudeHz / fullField;
        for (int first = 0; first < variables.Length; first += VariablesPerShot)
        {
            double total = TotalTime(variables, first), whole = Math.Max(fullTime, total), stretch = 0;
            for (int i = first + 2; total > fullTime && i < first + VariablesPerShot; i += 3)
                stretch += gradient[i] * variables[i] / total;
            for (int i = first; i < first + VariablesPerShot; i += 3)
            {
                (double x, double y) = (hzPerUnit * gradient[i], hzPerUnit * gradient[i + 1]);
                if (limits.Bound == AmplitudeBound.Disc)
                {
                    (double sine, double cosine) = Math.SinCos(variables[i + 1]);
                    (x, y) = (cosine * x + sine * y, variables[i] * (cosine * y - sine * x));
                }
                (gradient[i], gradient[i + 1], gradient[i + 2]) = (x, y, limits.MaxDurationS * (gradient[i + 2] - stretch) / whole);
            }
        }
    }

    /// <summary>The shots, within their limits to the last bit.</summary>
    public Shot[] Shots(double[] variables) => [.. Batch(variables).Controls.Chunk(VariablesPerShot).Select(controls =>
    {
        Segment[] segments = [.. controls.Chunk(3).Select(control => new Segment(control[0], control[1], control[2]))];
        for (int i = 0; i < segments.Length; i++)
        {
            while (limits.Bound == AmplitudeBound.Disc && segments[i].FieldHz > limits.MaxAmplitudeHz)
                segments[i] = segments[i] with { UxHz = segments[i].UxHz * (1 - 4e-16), UyHz = segments[i].UyHz * (1 - 4e-16) };
        }
        while (segments.Sum(segment => segment.DurationS) > limits.MaxDurationS)
            segments = [.. segments.Select(segment => segment with { DurationS = segment.DurationS * (1 - 4e-16) })];
        return new Shot(segments, readoutS);
    })];

    private double TotalTime(double[] variables, int first)
    {
        double total = 0;
        for (int i = first + 2; i < first + VariablesPerShot; i += 3)
            total += variables[i];
        return total;
    }
}
