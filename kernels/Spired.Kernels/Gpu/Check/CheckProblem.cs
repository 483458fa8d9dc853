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
internal sealed class CheckProblem(int points, int shots, int candidates, int climbs)
{
    private const int Segments = 4, Functions = 18;
    private const string Rotations = "rotations";

    private static readonly Pulse Limit = new(225, 0.16);

    private readonly Matrix weights = new(Scatter(4 * shots * points), 4 * shots, points);
    private readonly ShotBatch batch = ShotBatch.Uniform(
        [.. Scatter(3 * Segments * shots).Select((x, i) => i % 3 < 2 ? 159 * x : Limit.DurationS / Segments * Math.Abs(x))],
        Segments, [0, 0.005]);

    public Ensemble Spins(bool relaxes) => new(
        [.. Scatter(points).Select(x => 1 + 0.2 * x)], [.. Scatter(2 * points)[points..].Select(x => 200 + 20 * x)], relaxes ? 2 : 0,
        relaxes ? 9 : 0);

    public Probe<IEngine>[] EngineProbes() =>
    [
        new("response", (double)points * shots * Segments, Rotations, Respond),
        new("gradient", (double)points * shots * Segments, Rotations, Pull),
    ];

    public Probe<IDevice>[] GreedyProbes(bool relaxes)
    {
        var probes = new GreedyProbes(Spins(relaxes), weights.RowRange(0, Functions), Limit, candidates, climbs);
        return relaxes ? probes.Gra : [.. probes.Gra, .. probes.Ogra];
    }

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
}
