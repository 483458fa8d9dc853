using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Tests;

/// <summary>A design's figures from its shots alone, by spinors and MathNet, with none of the library's arithmetic.</summary>
internal static class Independent
{
    /// <summary>The response matrix, without relaxation.</summary>
    public static Matrix<double> Response(Design design, Grid? grid = null)
    {
        grid ??= design.Problem.Grid;
        List<double[]> rows = [];
        foreach (Shot shot in design.Shots)
        {
            Complex[] m = [.. from alpha in grid.Alpha from offsetHz in grid.OffsetHz select Signal(shot, alpha, offsetHz)];
            foreach (double time in shot.ReadoutS)
            {
                Complex[] read =
                    [.. m.Select((value, point) =>
                        value * Complex.FromPolarCoordinates(1, Math.Tau * grid.OffsetHz[point % grid.OffsetHz.Length] * time))];
                rows.AddRange([[.. read.Select(value => value.Real)], [.. read.Select(value => value.Imaginary)]]);
            }
        }
        return Matrix<double>.Build.DenseOfRowArrays(rows);
    }

    public static double NoiseGain(Design design) => Math.Sqrt(Response(design).Svd(false).S.Sum(value => 1 / (value * value)));

    public static double Condition(Design design) => Response(design).Svd(false).S is var s ? Math.Pow(s.Maximum() / s.Minimum(), 2) : 0;

    public static void AssertAdmissible(Design design)
    {
        PulseLimits limits = design.Problem.Limits;
        Assert.All(design.Shots, shot => Assert.InRange(shot.Segments.Sum(segment => segment.DurationS), 0, limits.MaxDurationS));
        Assert.All(design.Shots.SelectMany(shot => shot.Segments), segment => Assert.True(limits.Bound switch
        {
            AmplitudeBound.Box => Math.Max(Math.Abs(segment.UxHz), Math.Abs(segment.UyHz)) <= limits.MaxAmplitudeHz,
            AmplitudeBound.Disc => double.Hypot(segment.UxHz, segment.UyHz) <= limits.MaxAmplitudeHz,
            _ => Math.Abs(segment.UxHz) <= limits.MaxAmplitudeHz && segment.UyHz == 0,
        }));
    }

    public static Segment[] Segments(this DesignResult result) => [.. result.Design.Shots.SelectMany(shot => shot.Segments)];

    /// <summary>The spinor (a, b) starts at (1, 0), and x + iy = 2·a*·b.</summary>
    private static Complex Signal(Shot shot, double alpha, double offsetHz)
    {
        (Complex a, Complex b) = (1, 0);
        foreach (var (uxHz, uyHz, durationS) in shot.Segments)
        {
            Complex field = (1 + alpha) * new Complex(uxHz, uyHz);
            double rate = double.Hypot(field.Magnitude, offsetHz), half = Math.PI * rate * durationS;
            Complex turn = rate == 0 ? 0 : -Complex.ImaginaryOne * Math.Sin(half) / rate;
            (a, b) = (Math.Cos(half) * a + turn * (offsetHz * a + Complex.Conjugate(field) * b),
                Math.Cos(half) * b + turn * (field * a - offsetHz * b));
        }
        return 2 * Complex.Conjugate(a) * b;
    }
}
