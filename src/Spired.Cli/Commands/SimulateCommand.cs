using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>spired simulate: the signals of a known sample.</summary>
internal static class SimulateCommand
{
    private static readonly Setting<string> Output =
        CommonSettings.Output("FILE", "Where to write the signals: .csv, .npy or .mat", "signals.csv");

    private static readonly Setting<string> SaveTruth = new("save-truth", Kinds.Path("FILE"),
        "Also write the truth's mass in each cell of the design's grid: .csv, .npy or .mat")
    { Group = CommonSettings.Printing };

    public static Verb Verb { get; } = new("simulate", "Compute the signals that a known sample gives", Run)
    {
        Details = "They are exact unless noise or a finite number of spins is asked for.",
        Operands = [Operand.Design],
        Settings =
        [
            .. SimulationSettings.Sample, SimulationSettings.Noise, CommonSettings.Variable, CommonSettings.Order,
            CommonSettings.Seed, .. CommonSettings.Hardware, Output, SaveTruth, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired simulate design.json --truth peaks --noise 1e-3 -o signals.csv",
            "spired simulate design.json --truth gaussian --continuous --gain 3e5 --phase-deg 40 -o counts.csv",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string designPath = arguments[Operand.Design]!, truthName = arguments.Get(SimulationSettings.Truth);
        string output = Outputs.CheckFile(arguments.Get(Output), designPath, truthName);
        string? truthOutput = arguments.Find(SaveTruth) is { } path ? Outputs.CheckFile(path, designPath, truthName) : null;
        InputException.ThrowIf(truthOutput is not null && Outputs.SameFile(truthOutput, output),
            $"The signals and the truth need a file each.");
        Design design = DesignFile.Read(designPath).Design;
        Sample truth = SimulationSettings.ReadTruth(arguments, design.Problem.Grid);
        SimulationOptions options = SimulationSettings.Options(arguments);

        using Engine engine = call.OpenEngine(design.Problem.Grid.Count);
        Signals signals = call.WithProgress(progress => Simulator.Run(design, truth, options, engine, progress, call.Cancellation));
        SignalsFile.Write(output, signals);
        if (truthOutput is not null)
            DistributionFile.Write(truthOutput, truth.OnGrid(design.Problem.Grid));
        call.Warn(SimulationSettings.WarningsOn(truth, design.Problem.Grid));
        call.Print(
            json =>
            {
                json.WriteNumber("shots", design.Shots.Length);
                json.WriteNumber("readings", design.Readings);
                SimulationSettings.Write(json, truthName, options);
                json.WriteString("backend", engine.Name);
                call.WriteWarnings(json);
                json.WriteString("output", output);
            },
            text => text.WriteTable(
                ["Truth", truthName], ["Shots", DesignText.Shots(design)],
                ["Noise", Figure(options.Noise)], ["Written to", output]));
    }
}
