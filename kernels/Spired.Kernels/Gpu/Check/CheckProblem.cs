namespace Spired.Kernels;

/// <summary>One call to compare between devices.</summary>
/// <param name="Name">What it does.</param>
/// <param name="Work">How much it does.</param>
/// <param name="Unit">What that is counted in.</param>
/// <param name="Run">Makes the call, and returns its results.</param>
/// <param name="Expect">What the reference makes of those results, where it would not give the same ones itself.</param>
internal sealed record Probe<T>(string Name, double Work, string Unit, Func<T, double[]> Run, Func<T, double[], double[]>? Expect = null);

/// <summary>
/// The calls that <see cref="DeviceCheck"/> makes, on fixed, irregular inputs in the range of the paper's default problem.
/// </summary>
internal sealed class CheckProblem(int points, int shots, int candidates, int starts)
{
    private const int Segments = 4, Defects = 3;
    private const string Rotations = "rotations";

    private static readonly Pulse Limit = new(225, 0.16);

    private readonly Candidates pool = new(candidates, Limit, 0.3, 0.7);
    private readonly Matrix weights = new(Scatter(Math.Max(4 * shots, starts) * points), Math.Max(4 * shots, starts), points);
    private readonly ShotBatch batch = ShotBatch.Uniform(
        [.. Scatter(3 * Segments * shots).Select((x, i) => i % 3 < 2 ? 159 * x : Limit.DurationS / Segments * Math.Abs(x))],
        Segments, [0, 0.005]);

    public Ensemble Spins(bool relaxes) => new(
        [.. Scatter(points).Select(x => 1 + 0.2 * x)], [.. Scatter(2 * points)[points..].Select(x => 200 + 20 * x)], relaxes ? 2 : 0,
        relaxes ? 9 : 0);

    public Probe<IEngine>[] EngineProbes(int climbs) =>
    [
        new("response", (double)points * shots * Segments, Rotations, Respond),
        new("gradient", (double)points * shots * Segments, Rotations, Pull),
        new("screening", (double)points * candidates, Rotations, Score),
        new("polish", (double)points * starts * Ascent.Evaluations, Rotations, Polish),
        new("greedy step", (double)points * (candidates + climbs * Ascent.Evaluations), Rotations, Discriminate, Rediscriminate),
        new("OGRA screen", 2.0 * points * candidates, Rotations, Screen),
    ];

    public Probe<IDevice> GramProbe() => new("W accumulation", (double)weights.Rows * points * points, "flops", device =>
    {
        Matrix gram = Matrix.Identity(points);
        device.AccumulateGram(weights, gram);
        return [.. Enumerable.Range(0, points).SelectMany(row => gram.Row(row)[row..].ToArray())];
    });

    /// <summary>Numbers spread over [−1, 1] without a pattern.</summary>
    private static double[] Scatter(int count) => [.. Enumerable.Range(1, count).Select(i => Math.Sin((double)i * i))];

    private double[] Respond(IEngine engine)
    {
        var response = new double[batch.Rows * points];
        engine.Respond(batch, new Matrix(response, batch.Rows, points));
        return response;
    }

    private double[] Pull(IEngine engine)
    {
        var gradient = new double[batch.Controls.Length];
        engine.Pullback(batch, weights.RowRange(0, batch.Rows), gradient);

        // As fractions of their limits, the slopes in the durations do not dwarf those in the fields.
        return [.. gradient.Select((slope, i) => slope * (i % 3 < 2 ? Limit.FieldHz : Limit.DurationS))];
    }

    private double[] Score(IEngine engine)
    {
        var scores = new double[candidates];
        engine.Score(pool, weights.Row(0), scores);
        return scores;
    }

    /// <summary>Under short pulses every climb ends on a summit, whose height does not depend on how the way up was rounded.</summary>
    private double[] Polish(IEngine engine)
    {
        Pulse[] from = [.. Scatter(starts).Select(x => new Pulse(150 + 50 * x, 0.002 - 0.0005 * x))];
        return Array.ConvertAll(engine.Polish(from, weights.RowRange(0, starts), Limit with { DurationS = 0.004 }), climb => climb.Value);
    }

    private double[] Discriminate(IEngine engine)
    {
        var (pulse, value) = engine.Discriminate(pool, weights.Row(0));
        return [value, pulse.FieldHz / Limit.FieldHz, pulse.DurationS / Limit.DurationS];
    }

    /// <summary>
    /// A GPU climbs from more starts and may find a better pulse. Its value must be true, and no worse than any candidate's.
    /// </summary>
    private double[] Rediscriminate(IEngine reference, double[] found)
    {
        var rows = new Matrix(2, points);
        reference.Respond(ShotBatch.Uniform([found[1] * Limit.FieldHz, 0, found[2] * Limit.DurationS], 1, [0]), rows);
        double[] signal = Products.Of(rows, weights.Row(0));
        return [Math.Max(Vectors.Dot(signal, signal), Score(reference).Max()), Math.Clamp(found[1], 0, 1), Math.Clamp(found[2], 0, 1)];
    }

    private double[] Screen(IEngine engine)
    {
        using IDefectScreen screen = engine.OpenScreen(pool, Defects);
        screen.Reset(weights.RowRange(0, Defects));
        screen.Update(weights.RowRange(Defects, 1), weights.Block(0, 0, 1, Defects));
        var best = new Scored[Defects];
        screen.Best(best);
        return [.. best.SelectMany(top => (double[])[top.Value, top.Pulse.FieldHz / Limit.FieldHz, top.Pulse.DurationS / Limit.DurationS])];
    }
}
