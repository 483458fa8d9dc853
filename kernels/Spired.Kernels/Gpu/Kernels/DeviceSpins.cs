namespace Spired.Kernels;

/// <summary>An <see cref="Ensemble"/> on the device: a row of scales above a row of offsets.</summary>
internal readonly struct DeviceSpins(DeviceMatrix rows)
{
    private readonly DeviceMatrix rows = rows;

    public int Points => rows.Columns;

    public Scalar Scale(int point) => new(rows[0, point]);

    public Scalar OffsetHz(int point) => new(rows[1, point]);

    public DeviceSpins Range(int first, int points) => new(rows.ColumnRange(first, points));
}
