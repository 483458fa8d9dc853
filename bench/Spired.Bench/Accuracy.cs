using static System.FormattableString;

namespace Spired.Bench;

/// <summary>The error of reconstructions from off-grid samples at a noise of 1e-3, and how often their intervals hold the truth.</summary>
internal static class Accuracy
{
    public const double Noise = 1e-3;

    private const int Shapes = 30;

    /// <summary>A cell counts for the coverage when it holds more than this.</summary>
    public const double HasMass = 1e-3;

    private static readonly (string Name, Func<Grid, int, Sample> Draw)[] Families =
    [
        ("smooth Gaussians", AccuracyTruths.SmoothGaussian),
        ("drawn Gaussians", AccuracyTruths.DrawnGaussian),
        ("field maps", (grid, seed) => Truths.FieldMap(grid, seed)),
        ("skewed peaks", AccuracyTruths.SkewedPeak),
        ("the same, rounded", AccuracyTruths.Rounded),
    ];

    public static DesignOptions Plain { get; } = new() { Shots = 50, Segments = 4 };

    /// <summary>Prints the table of docs/reconstruction.md.</summary>
    public static void Run(TextWriter output)
    {
        output.WriteLine("| Design | Samples | Paper's solver | Error: mean, worst | Cells covered | Summaries covered |");
        output.WriteLine("|---|---|---|---|---|---|");
        foreach (var (shots, refine, families) in new[] { (50, 3, Families), (50, 1, Families[2..3]), (100, 3, Families[2..3]) })
        {
            DesignOptions options = Plain with { Shots = shots, Refine = refine, Noise = refine > 1 ? Noise : null };
            string name = Invariant($"{shots} shots{(refine > 1 ? ", refined" : "")}");
            Design design = Designer.Run(Problem.Test1, options).Design;
            foreach (var (family, draw) in families)
            {
                Sample[] samples = [.. Enumerable.Range(1, Shapes).Select(seed => draw(design.Problem.Grid, seed))];
                double paper = Measure(design, samples, new() { Solver = Solver.Constrained }).Errors.Average();
                Score score = Measure(design, samples, new() { Calibrate = true });
                output.WriteLine(Invariant($"| {name} | {family} | {paper:F3} | {score.Errors.Average():F3}, {score.Errors.Max():F3} ")
                    + Invariant($"| {100 * score.Cells:F0}% | {100 * score.Summaries:F0}% |"));
            }
        }
    }

    /// <summary>With calibration, each sample's signals get a gain from 1e-6 to 1e7 and a phase of their own.</summary>
    public static Score Measure(Design design, Sample[] samples, ReconstructionOptions options)
    {
        using Engine engine = Engine.Cpu(threads: 1);
        List<double> errors = [];
        List<(Estimate Found, double Truth)> cells = [], summaries = [];
        foreach (var (index, sample) in samples.Index())
        {
            var random = new SeededRandom(index, stream: 3);
            var simulation = new SimulationOptions { Noise = Noise, Seed = index };
            if (options.Calibrate)
                simulation = simulation with { Gain = Math.Pow(10, random.Uniform(-6, 7)), PhaseDeg = random.Uniform(0, 360) };
            ReconstructionResult result = Reconstructor.Run(design, Simulator.Run(design, sample, simulation), options, engine);
            Distribution truth = sample.OnGrid(design.Problem.Grid);
            errors.Add(truth.TotalVariation(result.Distribution));
            cells.AddRange(truth.Probability.Index().Where(cell => cell.Item > HasMass).Select(cell => (new Estimate(
                result.Distribution.Probability[cell.Index], result.Lower?.Probability[cell.Index],
                result.Upper?.Probability[cell.Index]), cell.Item)));
            summaries.AddRange(Figures(result, sample));
        }
        return new Score([.. errors], Coverage(cells), Coverage(summaries),
            cells.Sum(cell => cell.Found.Upper - cell.Found.Lower ?? 0) / cells.Sum(cell => Math.Abs(cell.Found.Value - cell.Truth)));
    }

    private static double Coverage(List<(Estimate Found, double Truth)> figures) =>
        figures.Average(figure => figure.Found.Lower <= figure.Truth && figure.Truth <= figure.Found.Upper ? 1.0 : 0);

    /// <summary>Each summary figure beside its value over the spins themselves.</summary>
    private static IEnumerable<(Estimate, double)> Figures(ReconstructionResult result, Sample sample)
    {
        double Mean(Func<Spin, double> value) => sample.Spins.Sum(spin => spin.Probability * value(spin));
        double Covariance(Func<Spin, double> a, Func<Spin, double> b) => Mean(spin => a(spin) * b(spin)) - Mean(a) * Mean(b);
        Func<Spin, double> alpha = spin => spin.Alpha, offset = spin => spin.OffsetHz;
        foreach (var (axis, value) in new[] { (result.Alpha, alpha), (result.OffsetHz, offset) })
        {
            yield return (axis.Mean, Mean(value));
            yield return (axis.Width, Math.Sqrt(Covariance(value, value)));
            Spin[] sorted = [.. sample.Spins.OrderBy(value)];
            foreach (var (found, share) in new[] { (axis.Low68, 0.16), (axis.Median, 0.5), (axis.High68, 0.84) })
            {
                double below = 0;
                yield return (found, value(sorted.First(spin => (below += spin.Probability) >= share)));
            }
        }
        yield return (result.Correlation!.Value,
            Covariance(alpha, offset) / Math.Sqrt(Covariance(alpha, alpha) * Covariance(offset, offset)));
    }

    /// <param name="Errors">Each sample's total variation over the cells.</param>
    /// <param name="Cells">The share of cells with mass whose interval holds the truth.</param>
    /// <param name="Summaries">The same for the means, widths, percentiles and correlation.</param>
    /// <param name="Width">The cells' mean interval width over their mean error, which is 4.9 for exact Gaussian intervals.</param>
    public sealed record Score(double[] Errors, double Cells, double Summaries, double Width);
}
