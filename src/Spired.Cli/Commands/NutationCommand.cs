using Spired.Formats;
using Spired.Reports;

namespace Spired.Cli;

/// <summary>spired nutation: the distribution of the RF field, from a series of pulse lengths.</summary>
internal static class NutationCommand
{
    private const string Series = "The series", Stem = "distribution", ReadingsName = "readings.csv", ResidualsName = "residuals.csv";

    private static readonly Operand Experiment = new("EXPERIMENT",
        "A Bruker or Varian folder, a Siemens twix or ISMRMRD file, an array of FIDs, or a table or vector with a value for each pulse");

    private static readonly Setting<(double Min, double Max)> DurationsS = new("durations-s", Kinds.Range with { Hint = "FIRST:LAST" },
        "The lengths of the first and the last pulse, in seconds, with even steps between")
    { Group = Series, Otherwise = "what the experiment recorded" };

    private static readonly Setting<string> Pulses = new("pulses", Kinds.Path("FILE"),
        "A CSV file of shot,ux_hz,uy_hz,duration_s, for uneven steps or for a series of amplitudes")
    { Group = Series };

    private static readonly Setting<double> LineHz = new("line-hz", Kinds.Number("HZ"), "Where the line is, in Hz from the carrier")
    { Group = Series, Otherwise = "the strongest line of the FIDs, or 0 for a table", KnownAs = ["offset-hz"] };

    private static readonly Setting<double> BandHz =
        SignalsInput.BandHz with { Otherwise = "what suits the line's width, and at least 100" };

    private static readonly Setting<double> Noise =
        new("noise", Kinds.Positive("SIGMA"), "Noise on each value of the curve, in its own units")
        { Group = ReconstructionSettings.Solving, Otherwise = "what the data show", KnownAs = ["sigma"] };

    private static readonly Setting<string> Output = CommonSettings.Output("DIR", "The folder for the results", "nutation");

    public static Verb Verb { get; } = new("nutation", "Find the distribution of the RF field from a nutation experiment", Run)
    {
        Details = "It needs neither a grid nor a nominal field. It writes report.html, summary.json, distribution.csv and "
            + "distribution_fine.csv, and the curve as readings.csv and residuals.csv.",
        Operands = [Experiment],
        Settings =
        [
            DurationsS, Pulses, LineHz, SignalsInput.DwellS, BandHz, Noise,
            ReconstructionSettings.Calibrate with { Help = "Always on: the receiver's gain and phase are fitted, as is any effect" },
            .. ReconstructionSettings.InstrumentSettings,
            CommonSettings.Variable with { Otherwise = "fids or signals, or else the only one" },
            .. CommonSettings.Hardware, Output, ReconstructionSettings.Save, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired nutation data/probe/7 -o nutation",
            "spired nutation fids.npy --dwell-s 100us --durations-s 2us:128us -o nutation",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        NutationOptions options = ReadOptions(arguments);
        var folder = new ResultFolder(call, arguments.Get(Output));
        folder.Check([.. folder.InEachFormat(Stem), .. folder.InEachFormat(Stem + "_fine"), ReadingsName, ResidualsName],
            arguments[Experiment], arguments.Find(Pulses));
        var analyse = ReadExperiment(call, options);

        // A few hundred grid points and pulses are no work for a GPU.
        using Engine engine = call.OpenEngine(gridPoints: 100);
        NutationResult nutation = call.WithProgress(progress => analyse(engine, progress));
        call.Warn(nutation.Warnings);

        folder.AddDistributions(Stem, nutation.Reconstruction);
        folder.Add(ReadingsName, path => SignalsFile.Write(path, nutation.Signals));
        folder.Add(ResidualsName, path => SignalsFile.Write(path, nutation.Reconstruction.Residuals));
        folder.Finish(engine, provenance => NutationReport.Create(nutation, provenance, call.Warnings),
            json => NutationSummary.Write(json, nutation), text => NutationSummary.Write(text, nutation));
    }

    private static NutationOptions ReadOptions(Arguments arguments)
    {
        if (arguments.Has(Pulses))
            arguments.RefuseFlags([DurationsS], $"and {Pulses.Flag} both give the pulse lengths. Use one of them");
        InputException.ThrowIf(arguments.Find(DurationsS) is var (first, last) && (first < 0 || first == last),
            $"{DurationsS.Flag} needs two different lengths of zero or more, such as 2us:128us.");
        return new NutationOptions
        {
            DurationsS = arguments.Find(DurationsS),
            Pulses = arguments.Find(Pulses) is { } path ? PulsesFile.Read(path) : null,
            LineHz = arguments.Find(LineHz),
            BandHz = arguments.Find(BandHz),
            Reconstruction = ReconstructionSettings.WithInstrument(arguments, new() { Calibrate = true, Noise = arguments.Find(Noise) }),
        };
    }

    private static Func<Engine, IProgress<ProgressUpdate>, NutationResult> ReadExperiment(Invocation call, NutationOptions options)
    {
        Arguments arguments = call.Arguments;
        string path = arguments[Experiment]!;
        string? variable = arguments.Find(CommonSettings.Variable);
        var reading = new RawDataOptions { DwellS = arguments.Find(SignalsInput.DwellS), Variable = variable };
        if (RawData.IsAt(path, reading))
        {
            Fids fids = RawData.Read(path, reading);
            call.Note($"{SignalsInput.Describe(fids)}.");
            return (engine, progress) => Nutation.FromFids(fids, options, engine, progress, call.Cancellation);
        }
        NutationCurve curve = NutationFile.Read(path, new ArraySelection(reading.Variable));
        arguments.RefuseFlags([SignalsInput.DwellS, BandHz], SignalsInput.OnlyRaw);
        return (engine, progress) => Nutation.FromCurve(curve, options, engine, progress, call.Cancellation);
    }
}
