using System.Text.Json;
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

    private const string Imperfect = "An imperfect instrument";

    private static readonly (Effect Effect, Setting<double> Setting)[] Effects = [.. Effect.All.Select(effect => (effect,
        new Setting<double>(effect.Key.Replace('_', '-'), Kinds.Number(HintFor(effect)), effect.Description)
        { Group = Imperfect, Otherwise = effect.Name == Effect.T2.Name ? "as the design has it" : "none" }))];

    private static readonly Setting<Reception> Receive = ReconstructionSettings.Receive with
    {
        Group = Imperfect,
        Help = "reciprocal weighs each spin's signal by 1 + alpha, as a coil does that both transmits and receives",
    };

    private static readonly Setting<bool> Conjugate =
        ReconstructionSettings.Conjugate with { Group = Imperfect, Help = "The receiver records x - iy" };

    private static readonly Setting<bool> MirrorOffsets = ReconstructionSettings.MirrorOffsets with
    {
        Group = Imperfect,
        Help = "The offsets have the opposite sign. With --conjugate, this is a transmitter whose phase runs the other way",
    };

    public static Verb Verb { get; } = new("simulate", "Compute the signals that a known sample gives", Run)
    {
        Details = "They are exact unless noise or a finite number of spins is asked for.",
        Operands = [Operand.Design],
        Settings =
        [
            .. SimulationSettings.Sample, SimulationSettings.Noise,
            .. Effects.Select(pair => pair.Setting), Receive, Conjugate, MirrorOffsets, CommonSettings.Variable, CommonSettings.Order,
            CommonSettings.Seed, .. CommonSettings.Hardware, Output, SaveTruth, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired simulate design.json --truth peaks --noise 1e-3 -o signals.csv",
            "spired simulate design.json --truth gaussian --continuous --gain 3e5 --phase-deg 40 -o counts.csv",
            "spired simulate design.json --truth fieldmap --t2-s 0.32 --compression 0.03 --drift-hz 2.8 -o signals.csv",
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
        Sample truth = SimulationSettings.ReadTruth(call, design.Problem.Grid);
        SimulationOptions options = SimulationSettings.Options(arguments) with
        {
            Effects = Effects.Where(pair => arguments.Has(pair.Setting))
                .ToDictionary(pair => pair.Effect, pair => arguments.Get(pair.Setting)),
            Receive = arguments.Get(Receive),
        };
        var signs = new ExportedSigns(designPath);
        (bool conjugate, bool mirror) = signs.AgainstPlayedDesign(arguments.Get(Conjugate), arguments.Get(MirrorOffsets));
        options = options with { Conjugate = conjugate, MirrorOffsets = mirror };

        using Engine engine = call.OpenEngine(design.Problem.Grid.Count);
        Signals signals = call.WithProgress(progress => Simulator.Run(design, truth, options, engine, progress, call.Cancellation));
        SignalsFile.Write(output, signals);
        if (truthOutput is not null)
            DistributionFile.Write(truthOutput, truth.OnGrid(design.Problem.Grid));
        call.Warn(Simulator.WarningsOn(truth, design.Problem.Grid));
        call.Print(
            json =>
            {
                json.WriteNumber("shots", design.Shots.Length);
                json.WriteNumber("readings", design.Readings);
                SimulationSettings.Write(json, truthName, options);
                WriteInstrument(json, options);
                json.WriteString("backend", engine.Name);
                call.WriteWarnings(json);
                json.WriteString("output", output);
            },
            text => text.WriteTable(
                ["Truth", truthName], ["Shots", DesignText.Shots(design)],
                ["Noise", Figure(options.Noise)], ["Written to", output]));
    }

    private static string HintFor(Effect effect) => effect.Key.Split('_')[^1] switch { "s" => "SECONDS", "hz" => "HZ", _ => "X" };

    private static void WriteInstrument(Utf8JsonWriter json, SimulationOptions options)
    {
        json.WriteStartObject("instrument");
        foreach (var (effect, size) in options.Effects)
            json.WriteNumber(effect.Key, size);
        json.WriteEndObject();
        json.WriteString("receive", Word(options.Receive));
        json.WriteBoolean("conjugated", options.Conjugate);
        json.WriteBoolean("mirrored_offsets", options.MirrorOffsets);
    }
}
