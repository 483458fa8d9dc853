using System.Diagnostics.CodeAnalysis;

namespace Spired;

/// <summary>Input that makes no sense or cannot be served. The message names the cause in the user's terms.</summary>
/// <param name="message">What is wrong, and where.</param>
/// <param name="innerException">The failure that revealed it, if any.</param>
public sealed class InputException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    internal static void ThrowIf([DoesNotReturnIf(true)] bool wrong, FormattableString message)
    {
        if (wrong)
            throw new InputException(FormattableString.Invariant(message));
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
