using Spired.Formats;
using Spired.Reports;

namespace Spired.Cli;

/// <summary>Simulated signals, and what was reconstructed from them.</summary>
internal sealed record Recovery(Signals Signals, ReconstructionResult Result);

/// <summary>One design tried on the truth, without noise and, unless the noise is zero, with it.</summary>
internal sealed record MethodOutcome(DesignResult Design, Recovery Exact, Recovery? Noisy)
{
    public string Name => Design.Options.Method.Name();
}

/// <summary>Designs tried on one known sample.</summary>
/// <param name="truthName">The truth as the user named it.</param>
/// <param name="sample">Its spins.</param>
/// <param name="grid">The problem's grid.</param>
/// <param name="simulation">How the noisy signals are made. The exact ones differ only in having no noise.</param>
/// <param name="reconstruction">How both are inverted.</param>
/// <param name="savesNoisy">Whether signals.csv and distribution.csv are the noisy ones.</param>
internal sealed class Comparison(
    string truthName, Sample sample, Grid grid, SimulationOptions simulation, ReconstructionOptions reconstruction, bool savesNoisy)
{
    private readonly List<MethodOutcome> outcomes = [];

    public string TruthName => truthName;

    public Distribution Truth { get; } = sample.OnGrid(grid);

    public SimulationOptions Simulation => simulation;

    public IReadOnlyList<MethodOutcome> Outcomes => outcomes;

    public static string DesignName(DesignMethod method) => $"{method.Name()}/design.json";

    /// <summary>The recovery that a method's signals.csv and distribution.csv hold.</summary>
    public Recovery Saved(MethodOutcome outcome) => savesNoisy ? outcome.Noisy ?? outcome.Exact : outcome.Exact;

    public static IEnumerable<string> FileNames(ResultFolder folder, IEnumerable<DesignMethod> methods) => methods
        .SelectMany(method => folder.InEachFormat($"{method.Name()}/distribution").Append(DesignName(method)))
        .Concat(folder.InEachFormat("true_distribution"));

    public void Add(Invocation call, DesignResult design, Engine engine)
    {
        Recovery Recover(double noise) => call.WithProgress(progress =>
        {
            Signals signals = Simulator.Run(design.Design, sample, simulation with { Noise = noise }, engine, progress, call.Cancellation);
            ReconstructionOptions options = reconstruction with { Noise = noise > 0 ? noise * simulation.Gain : null };
            return new Recovery(signals, Reconstructor.Run(design.Design, signals, options, engine, progress, call.Cancellation));
        });
        var outcome = new MethodOutcome(design, Recover(0), simulation.Noise > 0 ? Recover(simulation.Noise) : null);
        outcomes.Add(outcome);
        call.Warn(design.WarningDetails.Concat(Saved(outcome).Result.WarningDetails).DistinctBy(warning => warning.Message)
            .Select(warning => warning.Reworded($"{outcome.Name}: {warning}")));
    }

    public void WriteFiles(ResultFolder folder)
    {
        folder.AddInEachFormat("true_distribution", path => DistributionFile.Write(path, Truth));
        foreach (MethodOutcome outcome in outcomes)
        {
            foreach (var (recovery, suffix) in ((Recovery?, string)[])[(outcome.Exact, "_exact"), (outcome.Noisy, "_noisy")])
            {
                if (recovery is null)
                    continue;
                string ending = ReferenceEquals(recovery, Saved(outcome)) ? "" : suffix;
                folder.AddInEachFormat($"{outcome.Name}/signals{ending}", path => SignalsFile.Write(path, recovery.Signals));
                folder.AddDistributions($"{outcome.Name}/distribution{ending}", recovery.Result);
            }
        }
    }

    public Report Report(Provenance provenance) =>
        RunReport.Create(Truth, [.. outcomes.Select(outcome => new MethodRun(outcome.Design, outcome.Exact.Result, outcome.Noisy?.Result))],
            simulation.Noise, provenance, FlagAdvice.AddTo);
}
