namespace Spired.Cli;

/// <summary>A command, declared once for the parser and for help.</summary>
/// <param name="Name">The word that calls it.</param>
/// <param name="Summary">One line for the list of commands.</param>
/// <param name="Run">
/// Does the work. It reports bad input by <see cref="InputException"/> and a failure by <see cref="FailureException"/>.
/// </param>
internal sealed record Verb(string Name, string Summary, Action<Invocation> Run)
{
    /// <summary>What its help says after the summary.</summary>
    public string Details { get; init; } = "";

    public IReadOnlyList<Operand> Operands { get; init; } = [];

    public required IReadOnlyList<Setting> Settings { get; init; }

    public required IReadOnlyList<string> Examples { get; init; }
}

/// <summary>A word that a command takes by its position.</summary>
internal sealed record Operand(string Name, string Help, bool IsRequired = true)
{
    /// <summary>Whether it takes all the remaining words. Only a command's last operand can.</summary>
    public bool IsRepeated { get; init; }

    /// <summary>A command with this operand takes its settings from the file too, and flags override them.</summary>
    public static Operand Problem { get; } =
        new("PROBLEM", "A TOML problem file (see spired init) or a preset: test1 (the default), test2 or test3", IsRequired: false);

    public static Operand Design { get; } = new("DESIGN", "A design.json, from spired design");
}
