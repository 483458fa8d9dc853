using System.Globalization;

namespace Spired.Numerics;

/// <summary>Numbers as people type them.</summary>
internal static class Digits
{
    /// <summary>To this many significant digits. Going through the text gives exactly the double that typing them would.</summary>
    public static double Rounded(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
