using System.Text.Json;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>The settings that name a known sample, and what stands between it and its signals.</summary>
internal static class SimulationSettings
{
    public const string Simulating = "Simulation";

    public static readonly Setting<string> Truth = new("truth", Kinds.WordOrFile("gaussian", "peaks", "fieldmap"),
        "The sample: a tilted Gaussian, three flat peaks, a synthetic B0 and B1 map that changes with the seed, a CSV file "
        + "(alpha,offset_hz,probability), or a .mat or .npy array of weights on the grid")
    { Group = Simulating, Default = "gaussian", KnownAs = ["P_star"] };

    public static readonly Setting<bool> Continuous = new("continuous", Kinds.Switch,
        "Spread the Gaussian or the peaks between the grid points, as in a real sample. The paper's spins sit on them")
    { Group = Simulating, Alias = "--off-grid", KnownAs = ["off-grid"] };

    public static readonly Setting<int> Spins = new("spins", Kinds.Count(), "Draw a finite sample of this many spins")
    { Group = Simulating, Otherwise = "the exact probabilities", Sample = "100000", KnownAs = ["nr_spins"] };

    public static readonly Setting<double> Noise = DesignSettings.Noise with
    {
        Help = "Standard deviation of the noise on each of x and y, for a signal of at most 1",
        Group = Simulating,
        Default = "0",
    };

    public static readonly Setting<double> Gain = new("gain", Kinds.Positive("X"), "The receiver's gain, which multiplies signal and noise")
    { Group = Simulating, Default = "1" };

    public static readonly Setting<double> PhaseDeg = new("phase-deg", Kinds.Number("DEGREES"),
        "The receiver's phase, in degrees, by which it turns x towards y")
    { Group = Simulating, Default = "0" };

    /// <summary>All but the noise, which commands declare in their own ways.</summary>
    public static IReadOnlyList<Setting> Sample { get; } = [Truth, Continuous, Spins, Gain, PhaseDeg];

    public static Sample ReadTruth(Invocation call, Grid grid, Setting<string>? variable = null)
    {
        Arguments arguments = call.Arguments;
        bool continuous = arguments.Get(Continuous);
        switch (arguments.Get(Truth))
        {
            case "gaussian":
                return Truths.Gaussian(grid, continuous);
            case "peaks":
                return Truths.Peaks(grid, continuous);
            case "fieldmap":
                return Truths.FieldMap(grid, arguments.Get(CommonSettings.Seed));
            case var path:
                arguments.RefuseFlags([Continuous], "applies to the built-in truths only: a file's spins are where it puts them");
                return TruthFile.Read(path, grid, CommonSettings.Selection(arguments, variable), warning => call.Warn(warning));
        }
    }

    public static SimulationOptions Options(Arguments arguments) => new()
    {
        Noise = arguments.Get(Noise),
        Seed = arguments.Get(CommonSettings.Seed),
        Spins = arguments.Find(Spins),
        Gain = arguments.Get(Gain),
        PhaseDeg = arguments.Get(PhaseDeg),
    };

    /// <summary>What was simulated, into an open object.</summary>
    public static void Write(Utf8JsonWriter json, string truthName, SimulationOptions options)
    {
        json.WriteString("truth", truthName);
        json.WriteNumberOrNull("spins", options.Spins);
        json.WriteNumber("noise", options.Noise);
        json.WriteNumber("gain", options.Gain);
        json.WriteNumber("phase_deg", options.PhaseDeg);
        json.WriteNumber("seed", options.Seed);
    }
}
