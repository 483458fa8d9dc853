using System.Globalization;

namespace Spired.Formats;

/// <summary>A format in which a program for pulse design takes a distribution, with its settings.</summary>
public abstract record DistributionExport
{
    private protected DistributionExport()
    {
    }

    /// <summary>Whether the offsets get the opposite of the sign that the format usually has.</summary>
    public bool MirrorOffsets { get; init; }

    /// <summary>Writes the sample, and returns the number of rows or members in the file.</summary>
    /// <exception cref="InputException">A setting is out of range, or no file can have this path.</exception>
    public int Write(Sample sample, string path) => Write([.. sample.Spins.Where(spin => spin.Probability > 0).Select(Signed)], path);

    /// <summary>Twelve digits, which drops the rounding of 1 + α and keeps all that was measured.</summary>
    private protected static string Number(double value) => value.ToString("G12", CultureInfo.InvariantCulture);

    /// <summary>Writes spins whose probabilities are positive and add up to 1.</summary>
    private protected abstract int Write(Spin[] spins, string path);

    /// <summary>Subtracted from zero, since a negated zero would be written as -0.</summary>
    private Spin Signed(Spin spin) => MirrorOffsets ? spin with { OffsetHz = 0 - spin.OffsetHz } : spin;
}
