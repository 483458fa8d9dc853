using System.Text.Json;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>JSON without the reflection serializer, whose start-up would outlast a small design.</summary>
internal static partial class JsonFile
{
    /// <summary>How every JSON file and summary is laid out.</summary>
    public static JsonWriterOptions Layout => new() { Indented = true, NewLine = "\n" };

    /// <summary>Writes one object, whose members the caller supplies.</summary>
    public static void Write(string path, Action<Utf8JsonWriter> members) => AtomicFile.Write(path, stream =>
    {
        using (var json = new Utf8JsonWriter(stream, Layout))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }
        stream.WriteByte((byte)'\n');
    });

    /// <summary>A number, or null where there is none or JSON cannot spell it.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, IEnumerable<double> values)
    {
        json.WriteStartArray(name);
        foreach (double value in values)
            json.WriteNumberValue(value);
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> values)
    {
        json.WriteStartArray(name);
        foreach (string value in values)
            json.WriteStringValue(value);
        json.WriteEndArray();
    }

    /// <summary>Parses decoded text, allowing the comments and trailing commas that people add.</summary>
    public static JsonField Parse(string text)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.Nesting,
        };
        // The parser indexes every value before any can be counted, and each takes a comma or a bracket.
        Limits.Check(text.AsSpan().CountAny(',', '[', '{'), 4L * Limits.Rows, "values in the file");
        try
        {
            return new JsonField(JsonElement.Parse(text, options), "");
        }
        catch (JsonException) when (NotFinite().Replace(TextFile.PlainPunctuation(text), "\"$1\"") is var plain && plain != text)
        {
            return Parse(plain);
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"Line {error.LineNumber + 1} is not valid JSON: {cause}", error);
        }
    }

    // Python writes these bare. As text they are refused by name where a number is needed, and harmless in a summary.
    [GeneratedRegex(@"(?<=[:,\[\s])(NaN|-?Infinity)\b")]
    private static partial Regex NotFinite();
}
