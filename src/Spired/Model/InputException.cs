using System.Diagnostics.CodeAnalysis;

namespace Spired;

/// <summary>Input that makes no sense or cannot be served. The message names the cause in the user's terms.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="innerException">The failure that revealed it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>A stable name for the cause, where a setting can mend it, so that a program may name its own. Otherwise null.</summary>
    public string? Code { get; init; }

    /// <summary>
    /// Throws if <paramref name="wrong"/> holds, with numbers written as files and flags have them, whatever the culture.
    /// </summary>
    public static void ThrowIf([DoesNotReturnIf(true)] bool wrong, FormattableString message, string? code = null)
    {
        if (wrong)
            throw new InputException(FormattableString.Invariant(message)) { Code = code };
    }

    internal static double Finite(double value, string name)
    {
        ThrowIf(!double.IsFinite(value), $"{name} must be a finite number, not {value}.");
        return value;
    }

    internal static double Positive(double value, string name)
    {
        ThrowIf(!(double.IsFinite(value) && value > 0), $"{name} must be a positive finite number, not {value}.");
        return value;
    }

    internal static double NotNegative(double value, string name)
    {
        ThrowIf(!(double.IsFinite(value) && value >= 0), $"{name} must be zero or a positive finite number, not {value}.");
        return value;
    }
}
