namespace Spired.Kernels;

/// <summary>A place to compute: the CPU, or one ILGPU accelerator. One thread at a time may use it and its engines.</summary>
internal partial interface IDevice : IDisposable
{
    /// <summary>The back end's name as on the command line, then what the hardware is: "cpu (512-bit SIMD)".</summary>
    string Name { get; }

    /// <summary>An engine for these spins, which stay on the device until it is disposed.</summary>
    IEngine Load(Ensemble ensemble);

    /// <summary>The most cells of this shape that a batch may have, or 0 where the device has no room for one.</summary>
    int CellsAtOnce(CellShape shape);

    /// <summary>Puts cells of one shape on the device.</summary>
    IGraBatch OpenGra(IReadOnlyList<GreedyCell> cells);

    /// <inheritdoc cref="OpenGra"/>
    IOgraBatch OpenOgra(IReadOnlyList<GreedyCell> cells);
}

/// <summary>The Bloch kernels for one ensemble, in batch-sized calls. Matrices have contiguous rows and a column per spin.</summary>
internal partial interface IEngine : IDisposable;
