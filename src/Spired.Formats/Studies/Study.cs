using System.Globalization;

namespace Spired.Formats;

/// <summary>What a study is: enough to tell it from any other, and to merge its results without its command line.</summary>
/// <param name="Command">The command that began it.</param>
/// <param name="Settings">For each setting that a design depends on, its values in the study.</param>
/// <param name="Cells">Its cells, in the order of the results.</param>
internal sealed record Study(string Command, IReadOnlyDictionary<string, string> Settings, IReadOnlyList<StudyCell> Cells)
{
    /// <summary>The settings are read off the jobs, so flags or a file, in any order and spelling, give the same study.</summary>
    public static Study Of(string command, IReadOnlyList<StudyJob> jobs)
    {
        var values = new Dictionary<string, List<string>>();
        var seen = new HashSet<string>();
        foreach (var (name, value) in jobs.SelectMany(SettingsOf))
        {
            string text = Convert.ToString(value, CultureInfo.InvariantCulture)!.ToLowerInvariant();
            if (text != "" && seen.Add($"{name} {text}"))
                (values.TryGetValue(name, out var list) ? list : values[name] = []).Add(text);
        }
        return new Study(command, values.ToDictionary(pair => pair.Key, pair => string.Join(", ", pair.Value)),
            [.. jobs.Select(job => job.Cell)]);
    }

    /// <summary>How the stored study differs from this one, or null where it does not.</summary>
    public string? Difference(Study stored)
    {
        foreach (string name in Settings.Keys.Union(stored.Settings.Keys))
        {
            (string here, string there) = (Settings.GetValueOrDefault(name, "unset"), stored.Settings.GetValueOrDefault(name, "unset"));
            if (here != there)
                return $"{name} is {there} there, and {here} here";
        }
        return Cells.SequenceEqual(stored.Cells) ? null : "its cells are not the same";
    }

    private static (string Name, object? Value)[] SettingsOf(StudyJob job)
    {
        static string Range(IList<double> axis) => FormattableString.Invariant($"{axis[0]}:{axis[^1]}");
        var (cell, problem, options) = job;
        GreedyOptions? greedy = options.IsGreedy ? options.Greedy : null;
        Basis? given = options.Greedy.Basis.IsGiven ? options.Greedy.Basis : null;
        return
        [
            ("method", DesignSummary.NameOf(cell.Method)), ("grid", FormattableString.Invariant($"{cell.AlphaPoints}x{cell.OffsetPoints}")),
            ("um", cell.Um), ("tf", cell.Tf), ("delta1", cell.Delta1), ("shots", cell.ShotBudget), ("segments", cell.Segments),
            ("seed", cell.Seed),
            ("alpha", Range(problem.Grid.Alpha)), ("offset_hz", Range(problem.Grid.OffsetHz)), ("bound", problem.Limits.Bound),
            ("t2_s", problem.Relaxation?.T2S), ("t1_s", problem.Relaxation?.T1S),
            ("readout", options.Readout is { } readout ? FormattableString.Invariant($"{readout.Count}:{readout.DwellS}") : null),
            ("noise", options.Noise), ("target_error", options.TargetError), ("refine", options.Refine), ("raster_s", options.RasterS),
            ("iterations", options.Iterations), ("basis", greedy?.Basis.Name), ("fit", greedy?.Fit),
            ("orthonormalize", greedy?.Orthonormalize),
            ("tol1", greedy?.Tol1), ("tol2", greedy?.Tol2), ("tol_svd", greedy?.TolSvd),
            ("the hash of the basis file", given is null ? null : default(Fingerprint).With(given.Functions(cell.Points, seed: 0)).Value),
        ];
    }
}
