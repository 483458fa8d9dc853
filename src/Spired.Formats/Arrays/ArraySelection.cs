namespace Spired.Formats;

/// <summary>Which axis a vector of K values runs through first.</summary>
internal enum VectorOrder
{
    /// <summary>As MATLAB's P(:) of an α × offset matrix.</summary>
    AlphaFirst,

    /// <summary>As NumPy's P.ravel() of an α × offset matrix.</summary>
    OffsetFirst,
}

/// <summary>What to take from a .mat or .npy file, and how it lies on the grid.</summary>
internal sealed record ArraySelection(string? Variable = null, VectorOrder Order = VectorOrder.AlphaFirst)
{
    /// <summary>Where a grid point's value stands in a vector.</summary>
    public int PlaceOf(int point, Grid grid) => Order == VectorOrder.OffsetFirst
        ? point
        : point % grid.OffsetHz.Length * grid.Alpha.Length + point / grid.OffsetHz.Length;
}
