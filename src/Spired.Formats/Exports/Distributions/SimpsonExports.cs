namespace Spired.Formats;

/// <summary>
/// SIMPSON's averaging_file, with the joint distribution. Its shifts are the negated offsets: SIMPSON turns a nucleus of positive γ
/// about −z for a positive shift, and the model turns about +z for a positive offset.
/// </summary>
public sealed record SimpsonAveragingExport : DistributionExport
{
    private protected override int Write(Spin[] spins, string path)
    {
        // SIMPSON takes every line after the first for a row, so there can be no comment and no blank line.
        AtomicFile.WriteText(path, "shift_1_iso rfs weight\n"
            + string.Concat(spins.Select(spin => $"{Number(0 - spin.OffsetHz)} {Number(1 + spin.Alpha)} {Number(spin.Probability)}\n")));
        return spins.Length;
    }
}

/// <summary>SIMPSON's rfprof_file, with the distribution of the RF scale alone.</summary>
public sealed record SimpsonRfProfileExport : DistributionExport
{
    private protected override int Write(Spin[] spins, string path)
    {
        string[] rows = [.. spins.GroupBy(spin => spin.Alpha).OrderBy(row => row.Key)
            .Select(row => $"{Number(1 + row.Key)} {Number(row.Sum(spin => spin.Probability))}\n")];
        AtomicFile.WriteText(path, $"{Number(rows.Length)} 1\n{string.Concat(rows)}");
        return rows.Length;
    }
}
