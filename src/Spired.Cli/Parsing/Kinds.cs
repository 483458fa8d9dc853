using System.Globalization;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>The forms that values take. Each refusal completes the sentence "the value ...".</summary>
internal static class Kinds
{
    public static ValueKind<bool> Switch { get; } = new("", text => TypedText.Key(text) switch
    {
        "true" or "on" or "yes" or "1" when !text.Contains('-') => true,
        "false" or "off" or "no" or "0" => false,
        _ => throw new InputException("is neither true nor false."),
    });

    public static ValueKind<(int Alpha, int Offset)> Grid { get; } = new("AxD", text =>
        text.Split(['x', 'X', '×']) is [var alpha, var offset]
            ? (Integer(alpha, 1), Integer(offset, 1))
            : throw new InputException("is not a grid. Give the points in alpha and in offset, such as 10x10."))
    { Separators = "x" };

    public static ValueKind<(double Min, double Max)> Range { get; } = new("MIN:MAX", ReadRange) { Separators = ":" };

    public static ValueKind<Readout> Readout { get; } = new("COUNT:DWELL_S", text =>
        text.Split(':') is [var count, var dwell]
            ? new Readout(Integer(count, 1), PositiveNumber(dwell))
            : throw new InputException("is not a readout. Give the readings and the seconds between them, such as 32:0.005."))
    { Separators = ":" };

    public static ValueKind<long> Seed { get; } = new("N", text =>
        long.TryParse(Plain(text), NumberStyles.Integer, CultureInfo.InvariantCulture, out long seed)
            ? seed
            : throw new InputException("is not a whole number of at most 18 digits."));

    public static ValueKind<double> Number(string hint) => new(hint, FiniteNumber);

    public static ValueKind<double> Positive(string hint) => new(hint, PositiveNumber);

    public static ValueKind<double> NotNegative(string hint) =>
        new(hint, text => FiniteNumber(text) is >= 0 and var value ? value : throw new InputException("must not be negative."));

    public static ValueKind<int> Count(int least = 1) => new("N", text => Integer(text, least));

    public static ValueKind<string> Text(string hint) =>
        new(hint, text => string.IsNullOrWhiteSpace(text) ? throw new InputException("is empty.") : text);

    public static ValueKind<string> Path(string hint) => Text(hint) with { IsPath = _ => true };

    /// <summary>One of these words, which is returned as spelled here, or else a file.</summary>
    public static ValueKind<string> WordOrFile(params string[] words) =>
        new(string.Join('|', words) + "|FILE", text => Match(text, words) ?? (System.IO.Path.Exists(text)
            ? text
            : throw new InputException($"is neither a file nor {Suggestions.Either(words)}.{Suggestions.For(text, words)}")))
        { IsPath = text => Match(text, words) is null };

    /// <summary>One of these words, in any letter case, returned as spelled here.</summary>
    public static ValueKind<string> Word(params string[] words) => new(string.Join('|', words), text =>
        Match(text, words) ?? throw new InputException($"is not {Suggestions.Either(words)}.{Suggestions.For(text, words)}"));

    /// <summary>An enum's values, from a word for each in their order.</summary>
    public static ValueKind<T> Choice<T>(params string[] words)
        where T : struct, Enum
    {
        ValueKind<string> word = Word(words);
        return new(word.Hint, text => (T)Enum.ToObject(typeof(T), Array.IndexOf(words, word.Read(text))));
    }

    public static ValueKind<T[]> List<T>(ValueKind<T> item, string? hint = null) =>
        new(hint ?? $"{item.Hint},...", text => Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), item.Read.Invoke))
        { Separators = "," + item.Separators };

    private static string? Match(string text, string[] words) =>
        Array.Find(words, word => string.Equals(word, text.Trim(), StringComparison.OrdinalIgnoreCase));

    private static (double, double) ReadRange(string text)
    {
        if (text.Split(':') is not [var lower, var upper])
            throw new InputException("is not a range. Give its two ends, such as -0.2:0.2.");
        (double min, double max) = (FiniteNumber(lower), FiniteNumber(upper));
        return min <= max ? (min, max) : throw new InputException("is a reversed range: give the lower end first.");
    }

    private static double FiniteNumber(string text)
    {
        if (double.TryParse(Plain(text), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value))
            return value;
        throw new InputException(text.Contains(',') ? "is not one number. The decimal mark is a point." : "is not a finite number.");
    }

    private static double PositiveNumber(string text) =>
        FiniteNumber(text) is > 0 and var value ? value : throw new InputException("must be positive.");

    // Read as a double, so that 1e5 spins are understood.
    private static int Integer(string text, int least)
    {
        double value = FiniteNumber(text);
        InputException.ThrowIf(!double.IsInteger(value), $"is not a whole number.");
        InputException.ThrowIf(value < least, $"must be at least {least}.");
        InputException.ThrowIf(value > int.MaxValue, $"is too large.");
        return (int)value;
    }

    private static string Plain(string text) => TypedText.PlainPunctuation(text);
}
