using System.Runtime.CompilerServices;
using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>
/// How far a change of a shot's variables turns its spins, as a quadratic form. A long segment's angle of rotation is some fifty
/// times more sensitive to its field than its axis is, and field and duration can make up for each other. A descent that is not told
/// so spends its steps on the angles alone.
/// </summary>
internal sealed class ShotMetric(Problem problem, ShotSpace space)
{
    /// <summary>
    /// Added to the diagonal, it holds back the variables that hardly turn the spins. Values from 0.01 to 0.1 did about equally well,
    /// for boxes and discs; below that, steps overshoot the bounds and are cut back.
    /// </summary>
    private const double Damping = 0.03;

    /// <summary>
    /// More segments than this are all brief, so that the variables' own scales serve, while a block's cost grows as their cube.
    /// </summary>
    private const int MostSegments = 16;

    /// <summary>The two Gauss points of each range, which average a quadratic over it exactly.</summary>
    private readonly (double Scale, double OffsetHz)[] spins =
    [
        .. from alpha in GaussPoints(problem.Grid.Alpha[0], problem.Grid.Alpha[^1])
           from offsetHz in GaussPoints(problem.Grid.OffsetHz[0], problem.Grid.OffsetHz[^1])
           select (1 + alpha, offsetHz),
    ];

    /// <summary>A block for each shot.</summary>
    public BlockMetric At(double[] variables) =>
        new(space.Segments > MostSegments ? [] : [.. variables.Chunk(space.VariablesPerShot).Select(OfShot)]);

    private static double[] GaussPoints(double low, double high) =>
        [(low + high) / 2 - (high - low) / Math.Sqrt(12), (low + high) / 2 + (high - low) / Math.Sqrt(12)];

    private Matrix OfShot(double[] variables)
    {
        int count = variables.Length;
        double[] controls = space.Batch(variables).Controls;
        Matrix jacobian = Matrix.Identity(count), inControls = new(count, count), metric = Matrix.Identity(count, Damping);
        for (int control = 0; control < count; control++)
            space.Pullback(variables, jacobian.Row(control));
        for (int first = 0; first < count; first += 3)
            AddSegment(new Segment(controls[first], controls[first + 1], controls[first + 2]), inControls.Block(first, first, 3, 3));
        Products.Add(1, jacobian.Transposed, Products.Of(inControls, jacobian, Workers.Single), metric, Workers.Single);
        return metric;
    }

    /// <summary>
    /// A segment turns by θ = 2π·|field|·t about n. A change δ of the field adds 2π·t·n·δ to θ, and its part across n tilts the
    /// rotation by 2·sin(θ/2)·δ/|field|, whose mean square goes from (2π·t·δ)² for a brief segment to 2·(δ/|field|)² for a long one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegment(Segment segment, Matrix metric)
    {
        double radians = Math.Tau * segment.DurationS;
        foreach (var (scale, offsetHz) in spins)
        {
            double fieldHz = Math.Max(double.Hypot(scale * segment.FieldHz, offsetHz), double.Epsilon);
            double tilt = scale * scale * radians * radians / (1 + radians * radians * fieldHz * fieldHz / 2);
            ReadOnlySpan<double> n = [scale * segment.UxHz / fieldHz, scale * segment.UyHz / fieldHz];
            ReadOnlySpan<double> angle = [radians * scale * n[0], radians * scale * n[1], Math.Tau * fieldHz];
            for (int i = 0; i < 3; i++)
            {
                for (int j = 0; j < 3; j++)
                {
                    double across = i < 2 && j < 2 ? (i == j ? 1 : 0) - n[i] * n[j] : 0;
                    metric[i, j] += (angle[i] * angle[j] + tilt * across) / spins.Length;
                }
            }
        }
    }
}
