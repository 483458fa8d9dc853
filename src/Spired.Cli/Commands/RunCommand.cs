using Spired.Formats;

namespace Spired.Cli;

/// <summary>spired run: the paper's example, from design to report, with the methods side by side.</summary>
internal static class RunCommand
{
    private const int OptimalSegments = 4;

    private static readonly Setting<DesignMethod[]> Methods =
        DesignSettings.Method.List() with { Default = "gra,ogra,random,optimal", Alias = "--methods" };

    private static readonly Setting<double> Noise = SimulationSettings.Noise with
    {
        Help = "Noise on each of x and y, for a signal of at most 1, behind the errors under noise. Once stated, it is also in "
            + "signals.csv and distribution.csv, and the optimal design is made for it",
        Default = "0.001",
    };

    private static readonly Setting<Solver> Solver = ReconstructionSettings.Solver with
    {
        Default = "constrained",
        Otherwise = "constrained; regularized for a problem file whose truth lies off the grid",
    };

    private static readonly Setting<string> Output = CommonSettings.Output("DIR", "The folder for the results", "results");

    public static Verb Verb { get; } = new("run", "Design, simulate, reconstruct and report, with the methods side by side", Run)
    {
        Details = "Alone it runs the paper's example. --shots goes to the random and optimal designs and --iterations to GRA and OGRA, "
            + "or to the other pair where none of that one is chosen.",
        Operands = [Operand.Problem],
        Settings =
        [
            .. ProblemSettings.All, Methods,
            .. DesignSettings.Shape.Select(setting => setting == DesignSettings.Segments
                ? setting with { Otherwise = $"{OptimalSegments} for optimal, 1 for random" }
                : setting),
            .. SimulationSettings.Sample, Noise,
            Solver, ReconstructionSettings.Calibrate, ReconstructionSettings.PenaltyWeight, ReconstructionSettings.Refine,
            ReconstructionSettings.MaxIterations, CommonSettings.Variable, DesignSettings.BasisVariable, CommonSettings.Order,
            CommonSettings.Seed, .. CommonSettings.Hardware, Output, ReconstructionSettings.Save, CommonSettings.Display,
            .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired run",
            "spired run test2 --method gra,ogra --truth peaks --solver svd -o results",
            "spired run --method optimal --truth fieldmap --noise 1e-3 --solver regularized",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        var plan = new DesignPlan(call, [.. arguments.Get(Methods).Distinct()], OptimalSegments);
        Grid grid = plan.Problem.Grid;
        Sample sample = SimulationSettings.ReadTruth(call, grid);
        Simulator.Validate(plan.Problem, sample);
        Solver solver = !arguments.Has(Solver) && arguments.FilePath is not null && !sample.LiesOn(grid)
            ? Spired.Solver.Regularized
            : arguments.Get(Solver);
        var comparison = new Comparison(arguments.Get(SimulationSettings.Truth), sample, grid,
            SimulationSettings.Options(arguments) with { Noise = arguments.Get(Noise) }, ReconstructionSettings.Options(arguments, solver),
            savesNoisy: arguments.Has(Noise));
        var folder = new ResultFolder(call, arguments.Get(Output));
        folder.Check(Comparison.FileNames(folder, plan.Options.Select(options => options.Method)),
            arguments.FilePath, arguments.Find(SimulationSettings.Truth), arguments.Find(DesignSettings.Basis));
        call.Warn(Simulator.WarningsOn(sample, grid));

        using Engine engine = call.OpenEngine(grid.Count);
        ResumableDesign[] designers = [.. plan.Options.Select(options =>
            new ResumableDesign(folder[Comparison.DesignName(options.Method)], plan.Problem, options, engine))];
        try
        {
            foreach (ResumableDesign designer in designers)
                comparison.Add(call, call.Run(designer), engine);
            foreach (var (designer, outcome) in designers.Zip(comparison.Outcomes))
                folder.Add(Comparison.DesignName(outcome.Design.Options.Method), _ => designer.Write(outcome.Design));
        }
        finally
        {
            Array.ForEach(designers, designer => designer.Dispose());
        }
        comparison.WriteFiles(folder);
        folder.Finish(engine, comparison.Report, json => ComparisonSummary.Write(json, comparison),
            text => ComparisonSummary.Write(text, comparison));
    }
}
