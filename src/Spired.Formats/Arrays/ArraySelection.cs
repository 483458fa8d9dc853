namespace Spired.Formats;

/// <summary>Which axis a vector of K values runs through first.</summary>
public enum VectorOrder
{
    /// <summary>As MATLAB's P(:) of an α × offset matrix.</summary>
    AlphaFirst,

    /// <summary>As NumPy's P.ravel() of an α × offset matrix.</summary>
    OffsetFirst,
}

/// <summary>What to take from a .mat or .npy file, and how it lies on the grid.</summary>
/// <param name="Variable">The variable of a .mat file, or null for the usual one or the only one.</param>
/// <param name="Order">Which axis a vector with a value for each grid point runs through first.</param>
public sealed record ArraySelection(string? Variable = null, VectorOrder Order = VectorOrder.AlphaFirst)
{
    /// <summary>Where a grid point's value stands in a vector.</summary>
    internal int PlaceOf(int point, Grid grid) => Order == VectorOrder.OffsetFirst
        ? point
        : point % grid.OffsetHz.Length * grid.Alpha.Length + point / grid.OffsetHz.Length;
}
