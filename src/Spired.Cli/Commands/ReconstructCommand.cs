using Spired.Formats;
using Spired.Reports;
using static Spired.Cli.ReconstructionSettings;

namespace Spired.Cli;

/// <summary>spired reconstruct: the distribution behind measured signals.</summary>
internal static class ReconstructCommand
{
    private const string Bruker = "Bruker experiments", Stem = "distribution", ResidualsName = "residuals.csv",
        ReadingsName = "readings.csv";

    private static readonly Operand SignalsOperand = new("SIGNALS",
        "A CSV file of shot,reading,x,y and perhaps sigma; a .mat or .npy array; or a Bruker experiment's folder");

    private static readonly Setting<double> Noise =
        new("noise", Kinds.Positive("SIGMA"), "Noise on each of x and y, in the signals' own units")
        { Group = Solving, Otherwise = "the sigma column, or an estimate", KnownAs = ["sigma"] };

    private static readonly Setting<bool> Conjugate = new("conjugate", Kinds.Switch,
        "Conjugate the signals, for an instrument with the opposite sense of rotation")
    { Group = Solving };

    private static readonly Setting<double> BandHz =
        new("band-hz", Kinds.Positive("HZ"), "Full width of the band of each FID to keep, in Hz")
        { Group = Bruker, Otherwise = "the grid's offsets, or 100 for a grid of one" };

    private static readonly Setting<double> DeadTimeS = new("dead-time-s", Kinds.NotNegative("SECONDS"),
        "Time from the end of each pulse to the start of its acquisition, in seconds")
    { Group = Bruker, Default = "0" };

    private static readonly Setting<string> TruthVariable =
        new("truth-variable", Kinds.Text("NAME"), "The variable to take from a truth's .mat file")
        { Group = CommonSettings.Arrays, Otherwise = "P_star, or else the only one" };

    private static readonly Setting<string> Output = CommonSettings.Output("DIR", "The folder for the results", "reconstruction");

    public static Verb Verb { get; } = new("reconstruct", "Find the distribution of RF scale and offset from signals", Run)
    {
        Details = "It writes distribution.csv, residuals.csv, summary.json and report.html, and with the regularized solver distribution_fine.csv.",
        Operands = [Operand.Design, SignalsOperand],
        Settings =
        [
            ReconstructionSettings.Solver, Calibrate, Conjugate, Noise, PenaltyWeight, Refine with { Alias = "--refine" },
            DesignSettings.TolSvd with { Group = Solving, Help = "Singular values of W below this are cut off; svd only" }, MaxIterations,
            BandHz, DeadTimeS,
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
        string designPath = arguments[Operand.Design]!, signalsPath = arguments[SignalsOperand]!;
        bool isBruker = BrukerExperiment.IsAt(signalsPath);
        ReconstructionOptions options = ReadOptions(arguments);
        var folder = new ResultFolder(call, arguments.Get(Output));
        folder.Check([.. folder.InEachFormat(Stem), .. folder.InEachFormat(Stem + "_fine"), ResidualsName],
            designPath, signalsPath, arguments.Find(SimulationSettings.Truth));
        Design design = DesignFile.Read(designPath).Design;
        Grid grid = design.Problem.Grid;
        Distribution? truth = arguments.Has(SimulationSettings.Truth)
            ? SimulationSettings.ReadTruth(arguments, grid, TruthVariable).OnGrid(grid)
            : null;
        Signals signals = isBruker ? ReadBruker(call, signalsPath, design) : ReadFile(arguments, signalsPath, design);
        Reconstructor.Validate(design, signals, options);

        using Engine engine = call.OpenEngine(grid.Count);
        var (result, quality) = call.WithProgress(progress => (
            Reconstructor.Run(design, signals, options, engine, progress, call.Cancellation),
            Inspector.Assess(design, noise: null, engine, call.Cancellation)));
        call.Warn(result.Warnings);

        folder.AddDistributions(Stem, result);
        folder.Add(ResidualsName, path => SignalsFile.Write(path, result.Residuals));
        if (isBruker)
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

    private static ReconstructionOptions ReadOptions(Arguments arguments)
    {
        Solver solver = arguments.Get(ReconstructionSettings.Solver);
        if (solver != Spired.Solver.Svd)
            arguments.RefuseFlags([DesignSettings.TolSvd], "applies to the svd solver only");
        if (!arguments.Has(SimulationSettings.Truth))
            arguments.RefuseFlags([SimulationSettings.Continuous, TruthVariable], "needs a --truth to compare with");
        return Options(arguments, solver) with { Noise = arguments.Find(Noise), Conjugate = arguments.Get(Conjugate) };
    }

    private static Signals ReadFile(Arguments arguments, string path, Design design)
    {
        arguments.RefuseFlags([BandHz, DeadTimeS], "applies to a Bruker experiment only");
        return SignalsFile.Read(path, design, CommonSettings.Selection(arguments));
    }

    private static Signals ReadBruker(Invocation call, string path, Design design)
    {
        Arguments arguments = call.Arguments;
        var experiment =
            BrukerExperiment.Read(path, design, new FidOptions(arguments.Find(BandHz), arguments.Get(DeadTimeS), arguments.Get(Conjugate)));
        call.Warn(experiment.Warnings);
        if (!arguments.Get(Calibrate))
            call.Warn("A Bruker experiment holds raw counts at an unknown gain and phase. Unless they have been scaled, add --calibrate.");
        return experiment.Signals;
    }
}
