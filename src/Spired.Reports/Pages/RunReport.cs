using static Spired.Reports.Numbers;

namespace Spired.Reports;

/// <summary>One method's part of a run.</summary>
/// <param name="Design">Its design.</param>
/// <param name="Result">The reconstruction from the signals that the run saves.</param>
/// <param name="Noisy">A second reconstruction, from signals with noise added, or null where there is none.</param>
public sealed record MethodRun(DesignResult Design, ReconstructionResult Result, ReconstructionResult? Noisy = null);

/// <summary>The report of a run, which compares design methods on a known truth.</summary>
public static class RunReport
{
    /// <summary>The report, which leads with the method that comes closest to the truth.</summary>
    /// <param name="truth">The true mass in each cell of the problem's grid.</param>
    /// <param name="runs">The methods, in the order to show.</param>
    /// <param name="noise">The noise behind each <see cref="MethodRun.Noisy"/>, or behind the results where there is no second one.</param>
    /// <param name="provenance">How the run came about.</param>
    /// <param name="reword">Puts a warning in the calling program's own words, such as with the setting that mends it.</param>
    public static Report Create(
        Distribution truth, IReadOnlyList<MethodRun> runs, double noise, Provenance provenance, Func<Warning, Warning>? reword = null)
    {
        static string Name(MethodRun run) => Wording.Of(run.Design.Options.Method);
        static int Shots(MethodRun run) => run.Design.Design.Shots.Length;
        static ReconstructionResult Hardest(MethodRun run) => run.Noisy ?? run.Result;
        IEnumerable<string> Warnings(MethodRun run) =>
            run.Design.WarningDetails.Concat(run.Result.WarningDetails)
                .Select(warning => (reword?.Invoke(warning) ?? warning).Message).Distinct();
        string noisy = $"with noise {Short(noise)}";
        bool twice = runs.All(run => run.Noisy is not null);
        (string File, string Signals, Func<MethodRun, ReconstructionResult> Of)[] cases = twice
            ? [("comparison", "without noise", run => run.Result), ("comparison-noisy", noisy, Hardest)]
            : [("comparison", noise > 0 ? noisy : "without noise", run => run.Result)];

        var errorHeadings = cases.SelectMany(each => new[] { $"Error {each.Signals}", $"Mass misplaced {each.Signals}" });
        string[] Errors(Distribution found) => [Short(found.Distance(truth), 2), Short(found.TotalVariation(truth), 2)];
        string[] Row(MethodRun run) =>
        [
            Name(run), Whole(Shots(run)),
            .. run.Design.Quality is { IsForRealSamples: false } quality
                ? (string[])[Wording.OrSingular(quality.ConditionNumber), Wording.OrSingular(quality.NoiseGain)]
                : [Short(null), Short(null)],
            .. cases.SelectMany(each => Errors(each.Of(run).Distribution)),
        ];

        MethodRun best = runs.MinBy(run => Hardest(run).Distribution.TotalVariation(truth))!;
        string[] warnings = [.. runs
            .SelectMany(Warnings, (run, warning) => (Name: Name(run), Text: warning))
            .GroupBy(warning => warning.Text, (text, alike) => $"{string.Join(", ", alike.Select(warning => warning.Name))}: {text}")];
        var page = new Page("Design and reconstruction", Sections.Headline(Hardest(best)), Warnings(best).Any())
            .Paragraph($"From simulated signals {cases[^1].Signals}, for the {Name(best)} design of {Wording.Counted(Shots(best), "shot")}"
                + (runs.Count > 1 ? ", which comes closest to the truth." : "."))
            .Answer(best.Design.Design, Hardest(best), truth)
            .Section("Against the truth")
            .Table(["Design", "Shots", "Condition number of W", "Noise gain", .. errorHeadings], runs.Select(Row))
            .Paragraph("The error is the Euclidean distance from the true probabilities. "
                + "The mass misplaced is half the sum of the absolute differences.");
        foreach (var (file, signals, of) in cases)
            page.Figure(TruthFigures.Compare(file, signals, truth, [.. runs.Select(run => (Name(run), Shots(run), of(run).Distribution))]));
        return page.Warnings(warnings)
            .Fit($"Fit and residuals: {Name(best)}", best.Design.Design, Hardest(best))
            .Designs([.. runs.Select(run => new NamedDesign(Name(run), run.Design.Design, run.Design.Quality))])
            .Finish(provenance, Wording.Settings(best.Design.Design.Problem));
    }
}
