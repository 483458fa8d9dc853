namespace Spired.Kernels;

/// <summary>Four numbers in a thread's registers.</summary>
internal readonly struct Four(double a, double b, double c, double d)
{
    public readonly double A = a, B = b, C = c, D = d;

    public Four Plus(double factor, Four other) => new(
        Fused.MultiplyAdd(factor, other.A, A), Fused.MultiplyAdd(factor, other.B, B),
        Fused.MultiplyAdd(factor, other.C, C), Fused.MultiplyAdd(factor, other.D, D));
}

/// <summary>
/// The signals of four successive defects under two candidates, which are half of all candidates apart. A thread that holds them
/// does two multiply-adds for each number that it reads, and so keeps up with the device's arithmetic.
/// </summary>
internal readonly struct ScreenTile(Four first, Four second, Four third, Four fourth)
{
    public const int Rows = 4;

    /// <summary>The operations of one <see cref="Plus"/>.</summary>
    public const double StepFlops = 32;

    public static int Tiles(int rows) => (rows + Rows - 1) / Rows;

    /// <summary>The position of one of a tile's rows. Past the last element any will do, since those rows are not written.</summary>
    public static int Position(DeviceCells cells, int top, int row) => Math.Min(top + row, cells.Elements - 1);

    /// <summary>From any row of the signals: x under the two candidates, and then y.</summary>
    public static Four Signals(DeviceCells cells, int cell, int row, int candidate)
    {
        int start = cells.SignalStart(cell, row) + candidate, half = cells.CandidateCount / 2;
        return new(cells.Signals[start], cells.Signals[start + half], cells.Signals[start + 2 * half], cells.Signals[start + 3 * half]);
    }

    public static ScreenTile Read(DeviceCells cells, int cell, int top, int candidate) => new(
        Signals(cells, cell, DeviceCells.ScreenRow(Position(cells, top, 0)), candidate),
        Signals(cells, cell, DeviceCells.ScreenRow(Position(cells, top, 1)), candidate),
        Signals(cells, cell, DeviceCells.ScreenRow(Position(cells, top, 2)), candidate),
        Signals(cells, cell, DeviceCells.ScreenRow(Position(cells, top, 3)), candidate));

    /// <summary>Adds the signals to each row, times that row's factor.</summary>
    public ScreenTile Plus(Four factors, Four signals) => new(
        first.Plus(factors.A, signals), second.Plus(factors.B, signals), third.Plus(factors.C, signals), fourth.Plus(factors.D, signals));

    /// <summary>Each row's largest squared signal, here or so far.</summary>
    public Four Largest(Four soFar) =>
        new(Largest(first, soFar.A), Largest(second, soFar.B), Largest(third, soFar.C), Largest(fourth, soFar.D));

    public void Write(DeviceCells cells, int cell, int top, int candidate)
    {
        Write(cells, cell, top, candidate, first);
        Write(cells, cell, top + 1, candidate, second);
        Write(cells, cell, top + 2, candidate, third);
        Write(cells, cell, top + 3, candidate, fourth);
    }

    private static double Largest(Four row, double soFar) =>
        Math.Max(soFar, Math.Max(Fused.MultiplyAdd(row.A, row.A, row.C * row.C), Fused.MultiplyAdd(row.B, row.B, row.D * row.D)));

    private static void Write(DeviceCells cells, int cell, int position, int candidate, Four row)
    {
        if (position >= cells.Elements)
            return;
        int start = cells.SignalStart(cell, DeviceCells.ScreenRow(position)) + candidate, half = cells.CandidateCount / 2;
        cells.Signals[start] = row.A;
        cells.Signals[start + half] = row.B;
        cells.Signals[start + 2 * half] = row.C;
        cells.Signals[start + 3 * half] = row.D;
    }
}
