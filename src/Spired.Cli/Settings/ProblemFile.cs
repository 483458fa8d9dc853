using System.Globalization;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>The PROBLEM operand: a preset, or a TOML file whose keys are the flags.</summary>
internal static class ProblemFile
{
    /// <summary>What any problem file may hold. A command passes over the keys that are there for other commands.</summary>
    public static IEnumerable<Setting> Settings => RunCommand.Verb.Settings.Where(IsKey).Prepend(ProblemSettings.Preset);

    public static Arguments AddTo(Arguments arguments)
    {
        if (arguments[Operand.Problem] is not { } problem)
            return arguments;
        if (ProblemSpec.Presets.Contains(problem, StringComparer.OrdinalIgnoreCase))
            return arguments with { File = new Layer { [ProblemSettings.Preset.Name] = new Given(problem, Operand.Problem.Name) } };
        InputException.ThrowIf(!Path.Exists(problem),
            $"{problem}: There is no such file, and the presets are {string.Join(", ", ProblemSpec.Presets)}.{Suggestions.For(problem, ProblemSpec.Presets)}");
        // The command's own come first, as a sweep takes lists where others take one value.
        return arguments with { FilePath = problem, File = Read(problem, [.. arguments.Verb.Settings.Where(IsKey), .. Settings]) };
    }

    // Where the results go belongs to the call, so that a file from someone else cannot direct them.
    private static bool IsKey(Setting setting) => setting.Name != "output" && !CommonSettings.Printed.Contains(setting);

    private static Layer Read(string path, Setting[] settings)
    {
        var layer = new Layer();
        foreach (TomlEntry entry in TomlFile.Read(path))
        {
            string line = FormattableString.Invariant($"{path}:{entry.Line}");
            Setting setting = Array.Find(settings, known => TypedText.Key(known.Name) == TypedText.Key(entry.Key))
                ?? throw new InputException(
                    $"{line}: Unknown key {TypedText.Quote(entry.Key)}.{Suggestions.For(entry.Key, settings, known => known.Key)}"
                    + " spired init writes a file with every key.");
            string place = $"{line}: {setting.Key}";
            InputException.ThrowIf(layer.Find(setting) is not null, $"{place} is given twice.");
            string text = Text(entry.Value, setting.Kind.Separators)
                ?? throw new InputException(
                    $"{place} takes {(setting.Kind.IsSwitch ? "true or false" : setting.Kind.Hint)}, not this list.");
            if (!string.IsNullOrWhiteSpace(text) && setting.Kind.IsPath?.Invoke(text) == true)
                text = Path.Combine(Path.GetDirectoryName(path) ?? "", text);
            layer[setting.Name] = Given.Checked(setting, text, place);
        }
        return layer;
    }

    /// <summary>The value as a flag would spell it, or null where it has lists that the setting does not take.</summary>
    private static string? Text(TomlValue value, string separators)
    {
        if (value.Items is null || separators.Length == 0)
            return value.Text;
        // Where a list of pairs is taken, as a sweep takes grids, a bare pair such as [10, 10] is still one pair.
        if (separators is [',', _] && value.Items.Count == 2 && value.Items.All(item => double.TryParse(item.Text, CultureInfo.InvariantCulture, out _)))
            separators = separators[1..];
        string?[] items = [.. value.Items.Select(item => Text(item, separators[1..]))];
        return items.Contains(null) ? null : string.Join(separators[0], items);
    }
}
