using System.Text.Json;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>Reads JSON that people may have edited.</summary>
internal static partial class JsonFile
{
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
        catch (JsonException) when (NotFinite().Replace(TypedText.PlainPunctuation(text), "\"$1\"") is var plain && plain != text)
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
