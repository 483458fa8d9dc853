namespace Spired.Cli;

/// <summary>The library's wording names no flag. This adds the one to use, by the code of a warning or a refusal.</summary>
internal static class FlagAdvice
{
    private static readonly Func<Warning, string?>[] Sources =
        [IgnoredFlag, DesignHints.For, ExportAdvice.For, ReadingAdvice.For, ReconstructionAdvice.For, StudyAdvice.For];

    public static Warning AddTo(Warning warning) =>
        Sources.Select(source => source(warning)).FirstOrDefault(advice => advice is not null) is { } advice
        && !warning.Message.EndsWith(advice, StringComparison.Ordinal)
            ? warning.Reworded($"{warning.Message} {advice}")
            : warning;

    public static string AddTo(InputException error) =>
        error.Code is null ? error.Message : AddTo(new Warning(error.Code, error.Message)).Message;

    private static string? IgnoredFlag(Warning warning) =>
        warning.Code == "option_ignored" ? $"Leave out {DesignSettings.For((DesignOption)warning.Figures["option"]).Flag}." : null;
}
