using System.Globalization;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>Which decimal marks a file is seen to use.</summary>
[Flags]
internal enum DecimalMarks
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>Numbers as any locale writes them. One such as 1,234 has two readings, and the rest of its file must decide.</summary>
internal static partial class TypedNumber
{
    /// <summary>The decimal mark that this cell proves, if it is a number with one reading.</summary>
    public static DecimalMarks Evidence(string cell)
    {
        int last = cell.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0 || HasTwoReadings(cell) || !TryParse(cell, out _))
            return DecimalMarks.None;
        bool groups = cell.IndexOf(cell[last]) < last;
        return cell[last] == '.' != groups ? DecimalMarks.Point : DecimalMarks.Comma;
    }

    /// <summary>A finite number, or a refusal that completes "the value ...".</summary>
    public static double Parse(string cell, DecimalMarks marks, out string? refusal)
    {
        refusal = null;
        if (!TryParse(cell, out double value) || !double.IsFinite(value))
            refusal = "is not a finite number";
        else if (HasTwoReadings(cell) && marks != (cell.Contains('.') ? DecimalMarks.Point : DecimalMarks.Comma))
            refusal = "is ambiguous, as its mark may be a decimal mark or separate thousands. Save the numbers without thousands "
                + "separators, with one kind of decimal mark and with more or fewer than three decimals";
        return value;
    }

    /// <summary>Takes a lone point or comma for the decimal mark.</summary>
    public static bool TryParse(string cell, out double value)
    {
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return true;
        if (cell.Length > 400)
            return false;
        // Fortran writes its exponents with a D.
        string plain = cell.Replace(',', '.').Replace('D', 'E').Replace('d', 'e');
        if (double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return true;
        return Grouped().Match(cell) is { Success: true } grouped && double.TryParse(
            cell.Replace(grouped.Groups[1].Value, "").Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    private static bool HasTwoReadings(string cell) =>
        cell.AsSpan().TrimStart("+-") is [>= '1' and <= '9', .. { Length: <= 2 } whole, '.' or ',', var a, var b, var c]
        && !whole.ContainsAnyExceptInRange('0', '9') && char.IsAsciiDigit(a) && char.IsAsciiDigit(b) && char.IsAsciiDigit(c);

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
