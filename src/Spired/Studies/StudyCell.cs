namespace Spired;

/// <summary>One design of a parameter study. Its u_m, t_f and Δ1 are in the paper's units, as a study's tables are.</summary>
/// <param name="Method">How shots are chosen.</param>
/// <param name="AlphaPoints">The grid's points in α.</param>
/// <param name="OffsetPoints">The grid's points in offset.</param>
/// <param name="Um">The amplitude limit.</param>
/// <param name="Tf">The duration limit.</param>
/// <param name="Delta1">The half-width of the offset range.</param>
/// <param name="ShotBudget">The shots asked for, or null for the method's own number.</param>
/// <param name="Segments">The segments of each pulse.</param>
/// <param name="Seed">The design's seed.</param>
internal sealed record StudyCell(
    DesignMethod Method, int AlphaPoints, int OffsetPoints, double Um, double Tf, double Delta1, int? ShotBudget, int Segments, long Seed)
{
    public int Points => AlphaPoints * OffsetPoints;

    /// <summary>A name for its files, which tells it from every other cell even where letter case is ignored.</summary>
    public string Name => FormattableString.Invariant(
        $"{Method}_{AlphaPoints}x{OffsetPoints}_um{Um}_tf{Tf}_d{Delta1}{ShotBudget:'_shots'0}_seg{Segments}_seed{Seed}").ToLowerInvariant();

    /// <summary>The order of a study's results.</summary>
    public static int Compare(StudyCell one, StudyCell other)
    {
        static double[] Keys(StudyCell cell) =>
            [(int)cell.Method, cell.Points, cell.AlphaPoints, cell.Um, cell.Tf, cell.Delta1, cell.ShotBudget ?? 0, cell.Segments];
        return Keys(one).AsSpan().SequenceCompareTo(Keys(other)) is not 0 and var order ? order : one.Seed.CompareTo(other.Seed);
    }
}

internal enum CellStatus
{
    Missing,
    Done,
    Failed,
}

/// <summary>What became of a cell. A design that is done and has no condition number is singular.</summary>
internal sealed record CellResult(StudyCell Cell, CellStatus Status)
{
    public int? Shots { get; init; }

    public int? Rank { get; init; }

    public double? ConditionNumber { get; init; }

    public double? NoiseGain { get; init; }

    public double? NoiseGainLimit { get; init; }

    public double? ExpectedError { get; init; }

    public string? Backend { get; init; }

    public double? Seconds { get; init; }

    public string? Error { get; init; }

    /// <summary>Why a cell that is not done is not.</summary>
    public string Complaint => Status == CellStatus.Failed ? $"{Cell.Name} failed: {Error}" : $"{Cell.Name} is missing.";

    public static CellResult Of(StudyCell cell, DesignResult result, double seconds) => new(cell, CellStatus.Done)
    {
        Shots = result.Design.Shots.Length,
        Rank = result.Quality.Rank,
        ConditionNumber = result.Quality.ConditionNumber,
        NoiseGain = result.Quality.NoiseGain,
        NoiseGainLimit = result.Quality.NoiseGainLimit,
        ExpectedError = result.Quality.ExpectedError,
        Backend = result.Backend,
        Seconds = seconds,
    };
}
