namespace Spired.Kernels;

/// <summary>A place to compute: the CPU, or one ILGPU accelerator. One thread at a time may use it and its engines.</summary>
internal partial interface IDevice : IDisposable
{
    /// <summary>The back end's name as on the command line, then what the hardware is: "cpu (512-bit SIMD)".</summary>
    string Name { get; }

    /// <summary>How many pulses it takes to polish at once to keep the device busy: a multiple of <see cref="Ascent.Starts"/>.</summary>
    int Climbs { get; }

    /// <summary>An engine for these spins, which stay on the device until it is disposed.</summary>
    IEngine Load(Ensemble ensemble);
}

/// <summary>
/// The Bloch kernels for one ensemble, in batch-sized calls. Matrices have contiguous rows and a column per spin.
/// Weights may be shorter than the ensemble: the spins beyond them carry none, and cost nothing.
/// </summary>
internal partial interface IEngine : IDisposable
{
    /// <summary>The discriminatory objective |Σ weight·m|² of every candidate.</summary>
    void Score(Candidates candidates, ReadOnlySpan<double> weights, Span<double> scores);

    /// <summary>
    /// The discriminatory step: scores the candidates, polishes the best of each of their <see cref="IDevice.Climbs"/>
    /// equal runs, and returns the best result. Ties go to the first.
    /// </summary>
    Scored Discriminate(Candidates candidates, ReadOnlySpan<double> weights);

    /// <summary>Climbs from each start by <see cref="Ascent"/>, with the row of weights of the same number.</summary>
    Scored[] Polish(ReadOnlySpan<Pulse> starts, Matrix weights, Pulse limit);

    /// <summary>A screen of these candidates against this many defects, whose signals start at zero.</summary>
    IDefectScreen OpenScreen(Candidates candidates, int defects);
}

/// <summary>The signal of every defect (a weight per spin) under every candidate pulse, kept on the device.</summary>
internal interface IDefectScreen : IDisposable
{
    /// <summary>Replaces the leading defects with the rows of this matrix.</summary>
    void Reset(Matrix defects);

    /// <summary>Adds mixingᵀ·directions to the leading defects: mixing has a column per defect, and both have few rows.</summary>
    void Update(Matrix directions, Matrix mixing);

    /// <summary>The best candidate of each leading defect. Ties go to the first.</summary>
    void Best(Span<Scored> best);
}
