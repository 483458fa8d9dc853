namespace Spired.Formats;

/// <summary>One vendor's raw data. A reader gives FIDs with their timing, and knows nothing of filters.</summary>
internal interface IRawDataReader
{
    /// <summary>Whether the path holds data of this kind, sound or damaged.</summary>
    bool Recognizes(RawDataPath path, RawDataOptions options);

    /// <exception cref="InputException">The data are damaged, or past a limit.</exception>
    Experiment Read(RawDataPath path, RawDataOptions options);
}

/// <summary>One run of an instrument, with what it takes to join it to the other parts of a design.</summary>
internal sealed record Experiment(Fids Fids)
{
    /// <summary>Whether it says which shots it holds. Otherwise they follow those of the part before it.</summary>
    public bool KnowsItsShots { get; init; }

    /// <summary>What one count stands for, where parts may differ in that.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The settings that all parts should share, under the vendor's names.</summary>
    public (string Name, double? Value)[] Settings { get; init; } = [];
}
