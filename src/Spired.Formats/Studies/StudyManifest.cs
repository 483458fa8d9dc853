using System.Globalization;

namespace Spired.Formats;

/// <summary>What a study is: enough to tell it from any other, and to merge its results without its command line.</summary>
/// <param name="Command">The command that began it.</param>
/// <param name="Settings">For each setting that a design depends on, its values in the study.</param>
/// <param name="Cells">Its cells, in the order of the results.</param>
/// <param name="Hash">Of which cell has which settings and grid points. Release 1.0 did not record it.</param>
internal sealed record StudyManifest(
    string Command, IReadOnlyDictionary<string, string> Settings, IReadOnlyList<StudyCell> Cells, string? Hash)
{
    /// <summary>Release 1.0 recorded these for GRA too, whose designs do not depend on them.</summary>
    private static readonly string[] OnlyOgraUses = ["orthonormalize", "tol1", "tol2"];

    /// <summary>The jobs in the order of the results, with each cell once.</summary>
    /// <exception cref="InputException">There are none, or two that differ would share a cell.</exception>
    public static StudyJob[] Arrange(IEnumerable<StudyJob> jobs)
    {
        List<StudyJob> distinct = [];
        foreach (var twins in jobs.GroupBy(job => job.Cell).OrderBy(twins => twins.Key, StudyCell.Order))
        {
            InputException.ThrowIf(twins.Skip(1).Any(twin => HashOf([twin]) != HashOf([twins.First()])),
                $"Two different jobs would both be the cell {twins.Key.Name}. Jobs must differ in something that this name shows.");
            distinct.Add(twins.First());
        }
        InputException.ThrowIf(distinct is [], $"A study needs at least one job.");
        return [.. distinct];
    }

    /// <summary>The settings are read off the jobs, so flags or a file, in any order and spelling, give the same study.</summary>
    public static StudyManifest Of(string command, IReadOnlyList<StudyJob> jobs)
    {
        var values = new Dictionary<string, List<string>>();
        var seen = new HashSet<string>();
        foreach (var (name, text) in jobs.SelectMany(Stated))
        {
            if (seen.Add($"{name} {text}"))
                (values.TryGetValue(name, out var list) ? list : values[name] = []).Add(text);
        }
        return new StudyManifest(command, values.ToDictionary(pair => pair.Key, pair => string.Join(", ", pair.Value)),
            [.. jobs.Select(job => job.Cell)], HashOf(jobs));
    }

    /// <summary>How the stored study differs from this one, or null where it does not.</summary>
    public string? Difference(StudyManifest stored)
    {
        foreach (string name in Settings.Keys.Union(stored.Settings.Keys.Except(OnlyOgraUses)))
        {
            (string here, string there) = (Settings.GetValueOrDefault(name, "unset"), stored.Settings.GetValueOrDefault(name, "unset"));
            if (here != there)
                return $"{name} is {there} there, and {here} here";
        }
        return Cells.SequenceEqual(stored.Cells) && (stored.Hash ?? Hash) == Hash ? null : "its cells are not the same";
    }

    private static string HashOf(IEnumerable<StudyJob> jobs) => jobs.Aggregate(default(Fingerprint), (hash, job) => hash
            .With([.. Stated(job).SelectMany(setting => $"{setting.Name}={setting.Text};").Select(letter => (double)letter)])
            .With(job.Problem.Grid.Alpha.AsSpan()).With(job.Problem.Grid.OffsetHz.AsSpan()))
        .Value.ToString("x16", CultureInfo.InvariantCulture);

    /// <summary>A setting that is unset is left out, so that one which a later release adds changes no stored study.</summary>
    private static IEnumerable<(string Name, string Text)> Stated(StudyJob job) => SettingsOf(job)
        .Where(setting => setting.Value is not null)
        .Select(setting => (setting.Name, Convert.ToString(setting.Value, CultureInfo.InvariantCulture)!.ToLowerInvariant()));

    private static (string Name, object? Value)[] SettingsOf(StudyJob job)
    {
        static string Range(IList<double> axis) => FormattableString.Invariant($"{axis[0]}:{axis[^1]}");
        var (cell, problem, options) = (job.Cell, job.Problem, job.Options);
        GreedyOptions? IfUsed(DesignOption option) => options.Method.Uses(option) ? options.Greedy : null;
        Basis? given = options.Greedy.Basis.IsGiven ? options.Greedy.Basis : null;
        return
        [
            ("method", cell.Method.Name()), ("grid", FormattableString.Invariant($"{cell.AlphaPoints}x{cell.OffsetPoints}")),
            ("um", cell.Um), ("tf", cell.Tf), ("delta1", cell.Delta1), ("shots", cell.ShotBudget), ("segments", cell.Segments),
            ("seed", cell.Seed),
            ("alpha", Range(problem.Grid.Alpha)), ("offset_hz", Range(problem.Grid.OffsetHz)), ("bound", problem.Limits.Bound),
            ("t2_s", problem.Relaxation?.T2S), ("t1_s", problem.Relaxation?.T1S),
            ("readout", options.Readout is { } readout ? FormattableString.Invariant($"{readout.Count}:{readout.DwellS}") : null),
            ("noise", options.Noise), ("target_error", options.TargetError), ("refine", options.Refine), ("raster_s", options.RasterS),
            ("iterations", options.Iterations), ("basis", IfUsed(DesignOption.Basis)?.Basis.Name), ("fit", IfUsed(DesignOption.Fit)?.Fit),
            ("orthonormalize", IfUsed(DesignOption.Orthonormalize)?.Orthonormalize), ("tol1", IfUsed(DesignOption.Tol1)?.Tol1),
            ("tol2", IfUsed(DesignOption.Tol2)?.Tol2), ("tol_svd", IfUsed(DesignOption.TolSvd)?.TolSvd),
            ("the hash of the basis file", given is null ? null : default(Fingerprint).With(given.Functions(cell.Points, seed: 0)).Value),
        ];
    }
}
