namespace Spired.Kernels;

internal partial interface IDevice
{
    /// <summary>Adds rowsᵀ·rows to the upper triangle of <paramref name="gram"/>. What lies below is left undefined.</summary>
    void AccumulateGram(Matrix rows, Matrix gram);
}

internal partial interface IEngine
{
    /// <summary>Fills the response matrix: rows x and y for each reading.</summary>
    void Respond(ShotBatch shots, Matrix response);

    /// <summary>The gradient of Σ weights ⊙ response in <see cref="ShotBatch.Controls"/>.</summary>
    void Pullback(ShotBatch shots, Matrix weights, Span<double> gradient);

    /// <summary>
    /// Dense operations on matrices of this many doubles in all, and this many in the largest. They run where the responses are
    /// computed, or on the host's threads if a device has no room for them.
    /// </summary>
    IAlgebra OpenAlgebra(double doubles, double largest, Workers host);
}
