namespace Spired;

/// <summary>How the receiving coil weighs the spins. The signals cannot show this, so it must be stated.</summary>
public enum Reception
{
    /// <summary>
    /// All alike. A distribution then counts each spin by its signal, which is the right one for designing robust pulses.
    /// </summary>
    Uniform,

    /// <summary>
    /// By 1 + α, as a coil does that also transmits. A reconstruction takes this weight out, and so compares with a field map.
    /// </summary>
    Reciprocal,
}
