using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Spired.Reports.Tests;

/// <summary>Small real results to report on, and ways to read a report back.</summary>
internal static class Examples
{
    public static Provenance Provenance { get; } = new("spired run", [("Seed", "1")]);

    public static Problem Problem(int alphaPoints, int offsetPoints) =>
        PaperUnits.Problem(alphaPoints, offsetPoints, 10, 16, 4 * Math.PI, 0.2);

    public static Report Reconstruction(
        Problem problem, Solver solver = Solver.Regularized, Provenance? provenance = null, Sample? sample = null, Readout? readout = null)
    {
        DesignResult design =
            Designer.Run(problem, new DesignOptions { Method = DesignMethod.Random, Segments = 3, Shots = 60, Readout = readout });
        sample ??= Truths.Gaussian(problem.Grid);
        Signals signals = Simulator.Run(design.Design, sample, new SimulationOptions { Noise = 1e-4 });
        var result = Reconstructor.Run(design.Design, signals, new ReconstructionOptions { Solver = solver });
        return ReconstructionReport.Create(design.Design, design.Quality, result, provenance ?? Provenance, sample.OnGrid(problem.Grid));
    }

    public static Report Run(Problem problem)
    {
        Sample sample = Truths.Peaks(problem.Grid);
        ReconstructionResult Solve(Design design, double noise) => Reconstructor.Run(
            design, Simulator.Run(design, sample, new SimulationOptions { Noise = noise }),
                new ReconstructionOptions { Solver = Solver.Constrained });
        MethodRun[] runs = [.. Enum.GetValues<DesignMethod>().Select(method => Designer.Run(problem, new DesignOptions { Method = method }))
            .Select(design => new MethodRun(design, Solve(design.Design, 0), Solve(design.Design, 1e-3)))];
        return RunReport.Create(sample.OnGrid(problem.Grid), runs, 1e-3, Provenance);
    }

    public static CellResult Cell(DesignMethod method, int side, double tf, double delta1, long seed, double? condition) =>
        new(new StudyCell(method, side, side, 10, tf, delta1, null, 1, seed), CellStatus.Done)
        {
            Shots = method == DesignMethod.Gra ? side * side : side * side / 2 + (int)seed,
            ConditionNumber = condition,
            NoiseGain = condition / 100,
        };

    public static Report Sweep(int values = 4) => SweepReport.Create(
    [
        .. from method in new[] { DesignMethod.Gra, DesignMethod.Ogra }
           from side in new[] { 10, 20 }
           from tf in Enumerable.Range(1, values)
           from delta1 in Enumerable.Range(1, values)
           from seed in Enumerable.Range(1, 3)
           select Cell(method, side, 8 * tf, delta1 / 10.0, seed, tf * delta1 == 1 ? null : seed * Math.Pow(10, 2 + side / (double)tf)),
    ], Provenance);

    public static XElement Svg(this Report report, string figure) =>
        XElement.Parse(Encoding.UTF8.GetString(report.Files.Single(file => file.Path == $"figures/{figure}.svg").Content));

    public static string[] Labels(this XElement svg) => [.. svg.All("text").Select(text => text.Value)];

    public static XElement[] All(this XElement svg, string tag) => [.. svg.Descendants().Where(element => element.Name.LocalName == tag)];

    public static string[] Headings(this Report report) =>
        [.. Regex.Matches(report.Html, "<h[12][^>]*>(.*?)</h").Select(match => match.Groups[1].Value)];

    public static void Save(this Report report, Scratch scratch)
    {
        Directory.CreateDirectory(scratch["figures"]);
        foreach (ReportFile file in report.Files)
            File.WriteAllBytes(scratch[file.Path], file.Content);
    }
}
