using Spired.Formats;
using Spired.Reports;
using static Spired.Cli.ReconstructionSettings;

namespace Spired.Cli;

/// <summary>spired reconstruct: the distribution behind measured signals.</summary>
internal static class ReconstructCommand
{
    private const string Stem = "distribution", ResidualsName = "residuals.csv", ReadingsName = "readings.csv";

    private static readonly Setting<double> Noise =
        new("noise", Kinds.Positive("SIGMA"), "Noise on each of x and y, in the signals' own units")
        { Group = Solving, Otherwise = "the sigma column, or an estimate", KnownAs = ["sigma"] };

    private static readonly Setting<string> TruthVariable =
        new("truth-variable", Kinds.Text("NAME"), "The variable to take from a truth's .mat file")
        { Group = CommonSettings.Arrays, Otherwise = "P_star, or else the only one" };

    private static readonly Setting<string> Output = CommonSettings.Output("DIR", "The folder for the results", "reconstruction");

    public static Verb Verb { get; } = new("reconstruct", "Find the distribution of RF scale and offset from signals", Run)
    {
        Details = "It writes distribution.csv, residuals.csv, summary.json and report.html, "
            + "and with the regularized solver distribution_fine.csv.",
        Operands = [Operand.Design, SignalsInput.Operand],
        Settings =
        [
            ReconstructionSettings.Solver, Calibrate, .. InstrumentSettings, Noise, PenaltyWeight, Refine with { Alias = "--refine" },
            DesignSettings.TolSvd with { Group = Solving, Help = "Singular values of W below this are cut off; svd only" }, MaxIterations,
            .. SignalsInput.Settings,
            SimulationSettings.Truth with { Help = "A known sample to compare with, as for spired simulate", Otherwise = "none" },
            SimulationSettings.Continuous, CommonSettings.Variable, TruthVariable, CommonSettings.Order,
            CommonSettings.Seed with { Help = "The seed of a fieldmap truth. The solvers do not depend on it" }, .. CommonSettings.Hardware,
            Output, Save, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired reconstruct design.json signals.csv --noise 1e-3 -o result",
            "spired reconstruct design.json data/sample/12 --calibrate --save npy,mat -o result",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string designPath = arguments[Operand.Design]!;
        ReconstructionOptions options = ReadOptions(arguments);
        var folder = new ResultFolder(call, arguments.Get(Output));
        folder.Check([.. folder.InEachFormat(Stem), .. folder.InEachFormat(Stem + "_fine"), ResidualsName],
            [designPath, .. arguments.All(SignalsInput.Operand), arguments.Find(SimulationSettings.Truth)]);
        Design stored = DesignFile.Read(designPath).Design;
        var signs = new ExportedSigns(designPath);
        options = signs.Apply(call, options);
        var (design, signals, isRaw) = SignalsInput.Read(call, stored, options);
        Grid grid = design.Problem.Grid;
        Sample? sample = arguments.Has(SimulationSettings.Truth) ? SimulationSettings.ReadTruth(call, grid, TruthVariable) : null;
        Reconstructor.Validate(design, signals, options);

        using Engine engine = call.OpenEngine(grid.Count);
        var (result, quality) = call.WithProgress(progress => (
            Reconstructor.Run(design, signals, options, engine, progress, call.Cancellation),
            Inspector.Assess(design, noise: null, engine, call.Cancellation)));
        MentionExports(call, PlayedDesigns.Beside(designPath, stored.Shots), isInDoubt: !result.WarningDetails.IsEmpty);
        call.Warn(result.WarningDetails.Select(signs.Translate));
        Distribution? truth = (result.Outside?.Value > 0 ? sample?.Within(grid) ?? sample : sample)?.OnGrid(grid);

        folder.AddDistributions(Stem, result);
        folder.Add(ResidualsName, path => SignalsFile.Write(path, result.Residuals));
        if (isRaw)
            folder.Add(ReadingsName, path => SignalsFile.Write(path, signals));
        folder.Finish(engine, provenance => ReconstructionReport.Create(design, quality, result, provenance, truth, call.Warnings),
            json =>
            {
                ReconstructionSummary.Write(json, result);
                if (truth is not null)
                    ReconstructionSummary.WriteErrors(json, result, truth);
            },
            text => ReconstructionSummary.Write(text, result, truth));
    }

    /// <summary>A table does not say which design its signals come from, so only a doubtful result makes this a warning.</summary>
    private static void MentionExports(Invocation call, IReadOnlyList<string> played, bool isInDoubt)
    {
        if (played.Count == 0)
            return;
        string message = "An export has changed this design's timing. If the signals were recorded with that export, "
            + $"reconstruct with its played design: {string.Join(" or ", played)}.";
        if (isInDoubt)
            call.Warn(new Warning("played_design_unused", message));
        else
            call.Note(message);
    }

    private static ReconstructionOptions ReadOptions(Arguments arguments)
    {
        Solver solver = arguments.Get(ReconstructionSettings.Solver);
        if (solver != Spired.Solver.Svd)
            arguments.RefuseFlags([DesignSettings.TolSvd], "applies to the svd solver only");
        if (!arguments.Has(SimulationSettings.Truth))
            arguments.RefuseFlags([SimulationSettings.Continuous, TruthVariable], "needs a --truth to compare with");
        return WithInstrument(arguments, Options(arguments, solver) with { Noise = arguments.Find(Noise) });
    }
}
