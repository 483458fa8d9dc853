using System.Globalization;
using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;

namespace Spired.Formats;

/// <summary>A value of a TOML file: a scalar as invariant text that reads back exactly, or else a list.</summary>
/// <param name="Text">The scalar, or null for a list.</param>
/// <param name="Items">The list, or null for a scalar.</param>
public sealed record TomlValue(string? Text, IReadOnlyList<TomlValue>? Items = null);

/// <summary>A key of a TOML file.</summary>
/// <param name="Key">The key as it was typed.</param>
/// <param name="Value">Its value.</param>
/// <param name="Line">Its line, from 1.</param>
public sealed record TomlEntry(string Key, TomlValue Value, int Line);

/// <summary>Problem and study files: TOML with keys and no tables. What the keys mean is for the caller to say.</summary>
public static partial class TomlFile
{
    private const int MaxValues = 100_000;

    /// <summary>The entries in their order. Values may be typed as on the command line, without quotes.</summary>
    /// <exception cref="InputException">The file is missing or malformed. The message names the file and the line.</exception>
    public static IReadOnlyList<TomlEntry> Read(string path) => Parse(TextFile.Read(path, Limits.SettingsBytes), path);

    /// <summary>The entries in their order. Refusals start with <paramref name="name"/> and the line.</summary>
    internal static IReadOnlyList<TomlEntry> Parse(string text, string name)
    {
        try
        {
            return new Reader(text, name).Entries();
        }
        // Only a file that fails is mended, so that a valid one means what TOML says, with any dash in a file's name intact.
        catch (TomlException) when (WithQuotes(TypedText.PlainPunctuation(text)) is var mended && mended != text)
        {
            return Parse(mended, name);
        }
        catch (TomlException error)
        {
            string line = text.Split('\n').ElementAtOrDefault((error.Line ?? 1) - 1) ?? "";
            string cause = error.Message.Split('\n')[0].Split(" : error : ")[^1].TrimEnd('.', '\r');
            string hint = line.Contains(',') && !line.Contains('[') ? " The decimal mark is a point, and a list stands in brackets."
                : line.Contains('\\') ? " Put a Windows path in single quotes." : "";
            throw new InputException(FormattableString.Invariant(
                $"{name}:{error.Line ?? 1}: {TypedText.Quote(line.Trim())} is not valid TOML: {TypedText.Quote(cause)[1..^1]}.{hint}"),
                error);
        }
    }

    private static string WithQuotes(string text) => BareQuantity().Replace(BareValue().Replace(text, "$1'$2'$3"), "'$0'");

    /// <summary>A number with its unit, alone or in a list: 5 ms, or [-1kHz, 1kHz].</summary>
    [GeneratedRegex(@"(?<=[=\[,][ \t]*)[+-]?[0-9.]+(?:[eE][+-]?[0-9]+)? *\p{L}?(?:[Hh][Zz]|[Ss])(?=[ \t]*(?:[,\]#]|$))",
        RegexOptions.Multiline)]
    private static partial Regex BareQuantity();

    /// <summary>A value typed as on the command line, such as 10x10, -0.2:0.2, gra or TRUE. One with a comma has two readings.</summary>
    [GeneratedRegex("""^([ \t]*[\w-]+[ \t]*=[ \t]*)([^\s"'\[\]{}#,=]+)([ \t]*(?:#.*)?)$""", RegexOptions.Multiline)]
    private static partial Regex BareValue();

    private sealed class Reader(string text, string name)
    {
        private readonly TomlParser parser = TomlParser.Create(text, new TomlParserOptions { DecodeScalars = true });
        private int values;
        private int line = 1;

        public List<TomlEntry> Entries()
        {
            List<TomlEntry> entries = [];
            while (parser.MoveNext())
            {
                if (parser.Current.Kind != TomlParseEventKind.PropertyName)
                    continue;
                line = parser.Current.Line;
                string key = parser.GetPropertyName();
                parser.MoveNext();
                entries.Add(new TomlEntry(key, Value(key, depth: 0), line));
            }
            return entries;
        }

        private TomlValue Value(string key, int depth)
        {
            Check(++values <= MaxValues, $"There are more than {MaxValues:N0} values, which is the limit.");
            Check(depth <= Limits.Nesting, $"Lists are nested more than {Limits.Nesting} deep, which is the limit.");
            TomlParseEvent value = parser.Current;
            Check(value.Kind != TomlParseEventKind.StartTable,
                $"{TypedText.Quote(key)} is a table, and this file has none: every key stands by itself, with no [heading] above it.");
            Check(value.Kind != TomlParseEventKind.DateTime, $"{TypedText.Quote(key)} is a date or a time. Write a range as [min, max].");
            return value.Kind switch
            {
                TomlParseEventKind.Integer => new(value.GetInt64().ToString(CultureInfo.InvariantCulture)),
                TomlParseEventKind.Float => new(value.GetDouble().ToString(CultureInfo.InvariantCulture)),
                TomlParseEventKind.Boolean => new(value.GetBoolean() ? "true" : "false"),
                TomlParseEventKind.StartArray => new(null, Items(key, depth + 1)),
                _ => new(parser.GetString()),
            };
        }

        private List<TomlValue> Items(string key, int depth)
        {
            List<TomlValue> items = [];
            while (parser.MoveNext() && parser.Current.Kind != TomlParseEventKind.EndArray)
                items.Add(Value(key, depth));
            return items;
        }

        private void Check(bool holds, FormattableString cause)
        {
            if (!holds)
                throw new InputException(FormattableString.Invariant($"{name}:{line}: {FormattableString.Invariant(cause)}"));
        }
    }
}
