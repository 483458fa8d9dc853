using System.Globalization;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>The name of an exported pulse program, which the console stores in acqus as PULPROG.</summary>
/// <param name="Fingerprint">That of the whole played design.</param>
/// <param name="FirstShot">The shot in the first row of the experiment, counted from 1.</param>
/// <param name="LastShot">The shot in its last row.</param>
internal sealed partial record ProgramName(string Fingerprint, int FirstShot, int LastShot)
{
    /// <summary>The first such name in the value of PULPROG or in a pulse program's text, or null.</summary>
    public static ProgramName? Find(string text)
    {
        Match match = Pattern().Match(text);
        int Shot(int group) => int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
        return match.Success && Shot(2) >= 1 && Shot(3) >= Shot(2) ? new ProgramName(match.Groups[1].Value, Shot(2), Shot(3)) : null;
    }

    public override string ToString() => FormattableString.Invariant($"spired_{Fingerprint}_{FirstShot:D4}_{LastShot:D4}");

    [GeneratedRegex("spired_([0-9a-f]{8})_([0-9]{4,9})_([0-9]{4,9})")]
    private static partial Regex Pattern();
}
