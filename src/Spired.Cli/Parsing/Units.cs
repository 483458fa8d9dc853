using System.Globalization;
using System.Text.RegularExpressions;
using Spired.Formats;

namespace Spired.Cli;

/// <summary>Values such as 20kHz and 160ns, for any setting that is in Hz or seconds.</summary>
internal static partial class Units
{
    /// <summary>The text with each number in the setting's own unit, so that ranges and lists take units too.</summary>
    /// <exception cref="InputException">A unit is not one of that quantity. The message completes "the value ...".</exception>
    public static string Convert(Setting setting, string text) => UnitOf(setting) is not { } unit || !text.Any(char.IsLetter)
        ? text
        : Quantity().Replace(TypedText.PlainPunctuation(text), quantity =>
        {
            // Shifting the exponent keeps the digits as typed: 160ns is exactly what 160e-9 is.
            Group exponent = quantity.Groups["exponent"];
            int typed = exponent.Success ? int.Parse(exponent.Value, CultureInfo.InvariantCulture) : 0;
            return FormattableString.Invariant($"{quantity.Groups["digits"]}e{typed + PowerOfTen(quantity.Groups["unit"].Value, unit)}");
        });

    private static string? UnitOf(Setting setting) =>
        setting.Name.EndsWith("-hz", StringComparison.Ordinal) || setting.Kind.Hint.Contains("HZ") ? "Hz"
        : setting.Name.EndsWith("-s", StringComparison.Ordinal) || setting.Kind.Hint.Contains("SECONDS") || setting.Kind.Hint.Contains("_S")
        ? "s"
        : null;

    // Letter case is free, but for milli and mega, which nothing else tells apart.
    private static int PowerOfTen(string typed, string unit) => (unit, typed.ToLowerInvariant()) switch
    {
        ("Hz", "hz") or ("s", "s" or "sec") => 0,
        ("Hz", "khz") => 3,
        ("Hz", "mhz") when typed == "MHz" => 6,
        ("Hz", "mhz") when typed == "mHz" => -3,
        ("s", "ms" or "msec") => -3,
        ("s", "us" or "usec" or "\u00B5s" or "\u03BCs") => -6,
        ("s", "ns") => -9,
        ("Hz", _) => throw new InputException("is not a frequency. Its unit may be mHz, Hz, kHz or MHz, and is Hz where none is given."),
        _ => throw new InputException("is not a time. Its unit may be s, ms, us or ns, and is s where none is given."),
    };

    [GeneratedRegex(@"(?<![0-9.])(?<digits>(?>[0-9.]+))(?>[eE](?<exponent>[+-]?[0-9]{1,4}))? *(?<unit>\p{L}+)(?=$|[ :,])")]
    private static partial Regex Quantity();
}
