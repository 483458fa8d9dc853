namespace Spired;

/// <summary>How far a cell of a study has come.</summary>
public enum CellStatus
{
    /// <summary>It has not been designed yet, or its files are damaged.</summary>
    Missing,

    /// <summary>Its design is saved.</summary>
    Done,

    /// <summary>It was tried and failed. The next run tries it again.</summary>
    Failed,
}

/// <summary>What became of a cell. Its figures are those of <see cref="DesignQuality"/>, and are null unless it is done.</summary>
public sealed record CellResult
{
    internal CellResult(StudyCell cell, CellStatus status) => (Cell, Status) = (cell, status);

    /// <summary>The cell.</summary>
    public StudyCell Cell { get; }

    /// <summary>Whether it is done.</summary>
    public CellStatus Status { get; }

    /// <summary>The number of shots in its design.</summary>
    public int? Shots { get; internal init; }

    /// <inheritdoc cref="DesignQuality.Rank"/>
    public int? Rank { get; internal init; }

    /// <inheritdoc cref="DesignQuality.ConditionNumber"/>
    public double? ConditionNumber { get; internal init; }

    /// <inheritdoc cref="DesignQuality.NoiseGain"/>
    public double? NoiseGain { get; internal init; }

    /// <inheritdoc cref="DesignQuality.NoiseGainLimit"/>
    public double? NoiseGainLimit { get; internal init; }

    /// <inheritdoc cref="DesignQuality.ExpectedError"/>
    public double? ExpectedError { get; internal init; }

    /// <summary>Its <see cref="DesignQuality.MisplacedMass"/>, where it was designed for spins between the grid points.</summary>
    public double? MisplacedMass { get; internal init; }

    /// <summary>The back end that designed it.</summary>
    public string? Backend { get; internal init; }

    /// <summary>The wall-clock time of its design. Cells that a GPU designed together each get an equal part of their time.</summary>
    public double? Seconds { get; internal init; }

    /// <summary>Why it failed, or null.</summary>
    public string? Error { get; internal init; }

    /// <summary>Its name and status in a sentence, with the cause of a failure.</summary>
    public override string ToString() =>
        Status == CellStatus.Failed ? $"{Cell.Name} failed: {Error}" : $"{Cell.Name} is {Status.ToString().ToLowerInvariant()}.";

    internal static CellResult Of(StudyCell cell, DesignResult result, double seconds) => new(cell, CellStatus.Done)
    {
        Shots = result.Design.Shots.Length,
        Rank = result.Quality.Rank,
        ConditionNumber = result.Quality.ConditionNumber,
        NoiseGain = result.Quality.NoiseGain,
        NoiseGainLimit = result.Quality.NoiseGainLimit,
        ExpectedError = result.Quality.ExpectedError,
        MisplacedMass = result.Quality.IsForRealSamples ? result.Quality.MisplacedMass : null,
        Backend = result.Backend,
        Seconds = seconds,
    };
}
