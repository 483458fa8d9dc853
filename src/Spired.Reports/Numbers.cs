using System.Globalization;

namespace Spired.Reports;

/// <summary>Numbers as they are set in print.</summary>
internal static class Numbers
{
    /// <summary>A few significant digits, with a power of ten where the value is tiny or huge, and a dash where there is none.</summary>
    public static string Short(double? number, int digits = 3)
    {
        if (number is not { } value || double.IsNaN(value))
            return "–";
        if (double.IsInfinity(value))
            return value > 0 ? "∞" : "−∞";
        string[] parts = value.ToString($"E{digits - 1}", CultureInfo.InvariantCulture).Split('E');
        (double mantissa, int power) =
            (double.Parse(parts[0], CultureInfo.InvariantCulture), int.Parse(parts[1], CultureInfo.InvariantCulture));
        return power is < -3 or > 3 && power >= digits == power > 0
            ? $"{Minus(mantissa, "0.###############")}×{PowerOfTen(power)}"
            : Minus(power >= digits ? Math.Round(value) : mantissa * Math.Pow(10, power) + 0.0, "0.###############");
    }

    public static string Whole(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A length in a drawing, to a hundredth of a pixel.</summary>
    public static string Px(double value) => ((decimal)Math.Round(100 * value) / 100).ToString(CultureInfo.InvariantCulture);

    public static string PowerOfTen(int power) =>
        "10" + string.Concat(Minus(power, "0").Select(digit => Lettering.Raised[Lettering.Plain.IndexOf(digit)]));

    /// <summary>The formatted value, with a true minus sign.</summary>
    public static string Minus(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
}
