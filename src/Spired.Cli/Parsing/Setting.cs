namespace Spired.Cli;

/// <summary>One setting, declared once: it is a flag, a key of the problem file, a line of help and a line of <c>spired init</c>.</summary>
/// <param name="Name">The flag without its dashes. The key has underscores in place of hyphens.</param>
/// <param name="Kind">What its values look like.</param>
/// <param name="Help">What it means, with its unit.</param>
internal abstract record Setting(string Name, ValueKind Kind, string Help)
{
    public string Flag => "--" + Name;

    public string Key => Name.Replace('-', '_');

    /// <summary>A second spelling of the flag.</summary>
    public string? Alias { get; init; }

    /// <summary>The heading that it stands under.</summary>
    public string Group { get; init; } = "Options";

    /// <summary>The value where none is given, as a user would type it.</summary>
    public string? Default { get; init; }

    /// <summary>What happens without it, in words, where no one value says so.</summary>
    public string? Otherwise { get; init; }

    /// <summary>A typical value, which <c>spired init</c> shows where there is no default.</summary>
    public string? Sample { get; init; }

    /// <summary>Names that users may try for it, such as the MATLAB code's. They earn a suggestion.</summary>
    public IReadOnlyList<string> KnownAs { get; init; } = [];

    public bool IsSpelled(string word) => word == Flag || word == Alias;
}

/// <summary>A setting whose values are of this type.</summary>
internal sealed record Setting<T>(string Name, ValueKind<T> Values, string Help) : Setting(Name, Values, Help)
    where T : notnull
{
    /// <summary>The same setting, taking a list with commas between its values.</summary>
    public Setting<T[]> List(string? help = null, string? hint = null) => new(Name, Kinds.List(Values, hint), help ?? Help)
    {
        Alias = Alias,
        Group = Group,
        Default = Default,
        Otherwise = Otherwise,
        Sample = Sample,
        KnownAs = KnownAs,
    };
}

/// <summary>A form of value, such as a positive number or a range.</summary>
/// <param name="Hint">How help shows it. A switch has none.</param>
internal abstract record ValueKind(string Hint)
{
    public bool IsSwitch => Hint.Length == 0;

    /// <summary>What joins the items of a TOML array into a flag's text, from the outermost array in.</summary>
    public string Separators { get; init; } = "";

    /// <summary>Whether it may name a file, which a problem file does relative to itself.</summary>
    public Predicate<string>? IsPath { get; init; }

    /// <exception cref="InputException">The text is no such value. The message completes "the value ...".</exception>
    public abstract void Check(string text);
}

/// <summary>A form of value with the way to read it.</summary>
internal sealed record ValueKind<T>(string Hint, Func<string, T> Read) : ValueKind(Hint)
{
    public override void Check(string text) => Read(text);
}
