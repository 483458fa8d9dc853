using Spired.Formats;
using Spired.Reports;

namespace Spired.Cli;

/// <summary>Simulated signals, and what was reconstructed from them.</summary>
internal sealed record Recovery(Signals Signals, ReconstructionResult Result);

/// <summary>One design tried on the truth, without noise and, unless the noise is zero, with it.</summary>
internal sealed record Trial(DesignResult Design, Recovery Exact, Recovery? Noisy)
{
    public string Name => DesignSummary.NameOf(Design.Options.Method);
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
    private readonly List<Trial> trials = [];

    public string TruthName => truthName;

    public Distribution Truth { get; } = sample.OnGrid(grid);

    public SimulationOptions Simulation => simulation;

    public IReadOnlyList<Trial> Trials => trials;

    public static string DesignName(DesignMethod method) => $"{DesignSummary.NameOf(method)}/design.json";

    /// <summary>The recovery that a method's signals.csv and distribution.csv hold.</summary>
    public Recovery Saved(Trial trial) => savesNoisy ? trial.Noisy ?? trial.Exact : trial.Exact;

    public static IEnumerable<string> FileNames(ResultFolder folder, IEnumerable<DesignMethod> methods) => methods
        .SelectMany(method => folder.InEachFormat($"{DesignSummary.NameOf(method)}/distribution").Append(DesignName(method)))
        .Concat(folder.InEachFormat("true_distribution"));

    public void Add(Invocation call, DesignResult design, Engine engine)
    {
        Recovery Recover(double noise) => call.WithProgress(progress =>
        {
            Signals signals = Simulator.Run(design.Design, sample, simulation with { Noise = noise }, engine, progress, call.Cancellation);
            ReconstructionOptions options = reconstruction with { Noise = noise > 0 ? noise * simulation.Gain : null };
            return new Recovery(signals, Reconstructor.Run(design.Design, signals, options, engine, progress, call.Cancellation));
        });
        var trial = new Trial(design, Recover(0), simulation.Noise > 0 ? Recover(simulation.Noise) : null);
        trials.Add(trial);
        call.Warn(design.Warnings.Concat(Saved(trial).Result.Warnings).Distinct().Select(warning => $"{trial.Name}: {warning}"));
    }

    public void WriteFiles(ResultFolder folder)
    {
        folder.AddInEachFormat("true_distribution", path => DistributionFile.Write(path, Truth));
        foreach (Trial trial in trials)
        {
            foreach (var (recovery, suffix) in ((Recovery?, string)[])[(trial.Exact, "_exact"), (trial.Noisy, "_noisy")])
            {
                if (recovery is null)
                    continue;
                string ending = ReferenceEquals(recovery, Saved(trial)) ? "" : suffix;
                folder.AddInEachFormat($"{trial.Name}/signals{ending}", path => SignalsFile.Write(path, recovery.Signals));
                folder.AddDistributions($"{trial.Name}/distribution{ending}", recovery.Result);
            }
        }
    }

    public Report Report(Provenance provenance) =>
        RunReport.Create(Truth, [.. trials.Select(trial => new MethodRun(trial.Design, trial.Exact.Result, trial.Noisy?.Result))],
            simulation.Noise, provenance);
}
