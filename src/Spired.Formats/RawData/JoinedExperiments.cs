using System.Numerics;

namespace Spired.Formats;

/// <summary>The parts of a design that an export split, as one experiment in the units of the first.</summary>
internal static class JoinedExperiments
{
    public static Fids Of(Experiment[] parts)
    {
        InputException.ThrowIf(parts.Length == 0, $"No experiment is named.");
        Fids first = parts[0].Fids;
        if (parts.Length == 1)
            return first;
        int points = parts.Min(part => part.Fids.Points);
        Limits.Check(parts.Sum(part => (double)part.Fids.Count * part.Fids.Coils * points), Limits.ExperimentPoints, "points in all FIDs");
        List<Fid> rows = [];
        Dictionary<int, string?> sourceOfShot = [];
        foreach (Experiment part in parts)
        {
            Fids fids = part.Fids;
            InputException.ThrowIf(Sampling(fids) != Sampling(first),
                $"{fids.Source}: Its dwell time, dead time, filter delay or coils differ from those of {first.Source}. Record them alike.");
            InputException.ThrowIf(parts.Count(other => IsSamePlace(other.Fids, fids)) > 1, $"{fids.Source}: It is named twice.");
            int start = part.KnowsItsShots ? 0 : sourceOfShot.Keys.DefaultIfEmpty(-1).Max() + 1;
            foreach (int shot in fids.Planned.Select(shot => start + shot).Where(shot => !sourceOfShot.TryAdd(shot, fids.Source)))
                throw new InputException($"{fids.Source}: It holds shot {shot + 1}, as {sourceOfShot[shot]} does. Give each part once.");
            double scale = part.Unit / parts[0].Unit;
            Complex[] Scaled(Complex[] coil) => Array.ConvertAll(coil[..points], point => scale * point);
            rows.AddRange(fids.Rows.Select(fid => fid with { Shot = start + fid.Shot, Coils = Array.ConvertAll(fid.Coils, Scaled) }));
        }
        return first with
        {
            Rows = [.. rows.OrderBy(fid => fid.Shot)],
            Planned = [.. sourceOfShot.Keys],
            Source = string.Join(" + ", parts.Select(part => part.Fids.Source)),
            Warnings = [.. parts.SelectMany(part => part.Fids.Warnings), .. parts.Skip(1).SelectMany(part => Differing(parts[0], part))],
        };
    }

    private static (double, double, double, int) Sampling(Fids fids) => (fids.DwellS, fids.DeadTimeS, fids.FilterDelayPoints, fids.Coils);

    private static bool IsSamePlace(Fids one, Fids other) =>
        Path.GetRelativePath(Path.GetFullPath(one.Source!), Path.GetFullPath(other.Source!)) == ".";

    private static IEnumerable<Warning> Differing(Experiment first, Experiment part) =>
        from pair in first.Settings.Zip(part.Settings)
        where pair.First != pair.Second
        select new Warning("parts_differ", FormattableString.Invariant(
            $"{pair.First.Name} is {pair.Second.Value} in {part.Fids.Source} and {pair.First.Value} in {first.Fids.Source}. ")
            + "The parts are fitted with one gain, one noise level and one carrier, so record them alike.");
}
