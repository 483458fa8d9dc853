using Spired.Formats;

namespace Spired.Cli;

/// <summary>A value as the user gave it, known to be well formed.</summary>
/// <param name="Text">The value, as a flag would spell it.</param>
/// <param name="Place">Where it stands, for messages: "--tf" or "problem.toml:3: tf".</param>
internal sealed record Given(string Text, string Place)
{
    /// <exception cref="InputException">The text is no value of the setting.</exception>
    public static Given Checked(Setting setting, string text, string place)
    {
        try
        {
            string plain = Units.Convert(setting, text);
            setting.Kind.Check(plain);
            return new Given(plain, place);
        }
        catch (InputException error)
        {
            throw new InputException($"{place}: {TypedText.Quote(text)} {error.Message}", error);
        }
    }
}

/// <summary>The values from one source, the command line or a problem file, by their settings' names.</summary>
internal sealed class Layer : Dictionary<string, Given>
{
    public Given? Find(Setting setting) => TryGetValue(setting.Name, out Given? given) ? given : null;

    public T? Find<T>(Setting<T> setting)
        where T : struct => Find((Setting)setting) is { } given ? setting.Values.Read(given.Text) : null;
}

/// <summary>What a command was asked to do. Flags override the problem file, which overrides the defaults.</summary>
/// <param name="Verb">The command.</param>
/// <param name="Words">The command line as typed, without the program's name.</param>
/// <param name="Operands">The words that it takes by position.</param>
/// <param name="Flags">The flags' values.</param>
internal sealed record Arguments(Verb Verb, IReadOnlyList<string> Words, IReadOnlyList<string> Operands, Layer Flags)
{
    /// <summary>The problem file, or null where there is none.</summary>
    public string? FilePath { get; init; }

    /// <summary>The problem file's values, or the preset's name alone.</summary>
    public Layer File { get; init; } = [];

    /// <summary>The command line, quoted for a POSIX shell.</summary>
    public string CommandLine => Quoted(Words.Prepend("spired"));

    /// <summary>The operand's word, or null where an optional one was left out.</summary>
    public string? this[Operand operand] => All(operand).FirstOrDefault();

    /// <summary>The words of an operand that may be repeated.</summary>
    public IEnumerable<string> All(Operand operand) =>
        Operands.Skip(Verb.Operands.TakeWhile(other => other != operand).Count()).Take(operand.IsRepeated ? Operands.Count : 1);

    public Given? Source(Setting setting) => Flags.Find(setting) ?? File.Find(setting);

    public bool Has(Setting setting) => Source(setting) is not null;

    /// <summary>The value given, or else the default. A switch is off by default.</summary>
    /// <exception cref="InputException">There is neither.</exception>
    public T Get<T>(Setting<T> setting)
        where T : notnull => setting.Values.Read(Source(setting)?.Text ?? setting.Default ?? (setting.Kind.IsSwitch
            ? "false"
            : throw new InputException($"spired {Verb.Name} needs {setting.Flag} {setting.Kind.Hint}.")));

    /// <summary>The value given, or else null.</summary>
    public T? Find<T>(Setting<T> setting)
        where T : struct => Has(setting) ? Get(setting) : null;

    /// <summary>The text given, or else null.</summary>
    public string? Find(Setting<string> setting) => Has(setting) ? Get(setting) : null;

    /// <summary>Refuses any of these flags. A problem file may hold such settings for the sake of other commands.</summary>
    public void RefuseFlags(IEnumerable<Setting> settings, string reason)
    {
        foreach (Setting setting in settings)
            InputException.ThrowIf(Flags.Find(setting) is not null, $"{setting.Flag} {reason}.");
    }

    /// <summary>Words as a POSIX shell must be given them.</summary>
    public static string Quoted(IEnumerable<string> words) => string.Join(' ', words.Select(Quoted));

    private static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "-_./:,=+".Contains(letter))
            ? word
            : $"'{word.Replace("'", @"'\''")}'";
}
