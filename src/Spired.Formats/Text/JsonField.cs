using System.Globalization;
using System.Text.Json;

namespace Spired.Formats;

/// <summary>A JSON value that knows its place in the file, for messages.</summary>
internal readonly record struct JsonField(JsonElement Value, string Place)
{
    /// <summary>MATLAB's jsonencode turns null into an empty list.</summary>
    public bool IsNull => Value.ValueKind == JsonValueKind.Null || (Value.ValueKind == JsonValueKind.Array && Value.GetArrayLength() == 0);

    public JsonField this[string key] => Find(key) ?? throw Refuse($"has no key \"{key}\"");

    /// <summary>The member with this key, in any letter case.</summary>
    public JsonField? Find(string key)
    {
        if (Value.ValueKind != JsonValueKind.Object)
            throw Refuse($"must be an object with the key \"{key}\", not {Shown()}");
        JsonField? found = null;
        string wanted = TypedText.Key(key);
        foreach (JsonProperty member in Value.EnumerateObject())
        {
            if (TypedText.Key(Unescaped(() => member.Name)) != wanted)
                continue;
            if (found is not null)
                throw Refuse($"has the key \"{key}\" twice");
            found = new JsonField(member.Value, Place.Length == 0 ? key : $"{Place}.{key}");
        }
        return found;
    }

    /// <summary>A list's entries, counted from 1. MATLAB, R and PowerShell write a list of one as the bare entry.</summary>
    public List<T> List<T>(Func<JsonField, T> read)
    {
        if (Value.ValueKind != JsonValueKind.Array)
            return [read(this)];
        Limits.Check(Value.GetArrayLength(), Limits.Rows, $"entries in {Place}");
        List<T> entries = [];
        foreach (JsonElement entry in Value.EnumerateArray())
            entries.Add(read(new JsonField(entry, $"{Place}[{entries.Count + 1}]")));
        return entries;
    }

    public double Number()
    {
        double number = double.NaN;
        bool parsed = Value.ValueKind == JsonValueKind.Number
            ? Value.TryGetDouble(out number)
            : Value.ValueKind == JsonValueKind.String
                && double.TryParse(TypedText.PlainPunctuation(Text()), NumberStyles.Float, CultureInfo.InvariantCulture, out number);
        return parsed && double.IsFinite(number) ? number : throw Refuse($"must be a finite number, not {Shown()}");
    }

    public string Text() =>
        Value.ValueKind == JsonValueKind.String ? Unescaped(Value.GetString) : throw Refuse($"must be text, not {Shown()}");

    public InputException Refuse(string cause) => new($"{(Place.Length == 0 ? "The file" : Place)} {cause}.");

    private string Shown() => TypedText.Quote(Value.GetRawText().AsSpan().Trim('"'));

    private string Unescaped(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw Refuse("holds a \\u escape that is half a character");
        }
    }
}
