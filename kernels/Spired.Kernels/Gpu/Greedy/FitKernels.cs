using ILGPU;

namespace Spired.Kernels;

/// <summary>
/// The signals of the defects from some position on, a crew per defect and pair of pulses. The pulses are the local maxima, or else
/// only the one that was taken. Groups that read the same defects are neighbours, so that all but one find them in the cache.
/// </summary>
internal readonly struct DefectSignalsKernel(DeviceCells cells, int firstPosition, int pulses, int groupsPerPair) : IKernel
{
    public static int Pairs(int pulses) => (pulses + 1) / 2;

    public void Run(int group)
    {
        int pairs = Pairs(pulses), one = group % pairs * 2, other = Math.Min(one + 1, pulses - 1);
        int cell = group / pairs / groupsPerPair, position = firstPosition + RowCrew.Row(group / pairs % groupsPerPair);
        bool isWanted = position < cells.Elements && cells.Step(cell).HasPulse && (pulses == 1 || cells.IsLive(cell));
        Four sums = ShareOfSignals(cell, position, isWanted ? cells.Width(position) : 0, one, other);

        // Each of the crew's first members adds up one of the four signals.
        ArrayView<double> shares = SharedMemory.Allocate<double>(4 * IKernel.MaxGroup);
        shares[Group.IdxX] = sums.A;
        shares[IKernel.MaxGroup + Group.IdxX] = sums.B;
        shares[2 * IKernel.MaxGroup + Group.IdxX] = sums.C;
        shares[3 * IKernel.MaxGroup + Group.IdxX] = sums.D;
        Group.Barrier();
        int member = RowCrew.Member, signals = isWanted ? 2 * (1 + other - one) : 0;
        for (int signal = member; signal < signals; signal += RowCrew.Threads)
        {
            int pulse = one + signal / 2, row = signal % 2, first = signal * IKernel.MaxGroup + Group.IdxX - member;
            double sum = cells.IsCanonical ? cells.Response(cell, pulse, row, position) : 0;
            for (int share = first, end = first + RowCrew.Threads; share < end; share++)
                sum += shares[share];
            cells.SignalUnder(cell, pulse, row, position) = sum;
        }
    }

    /// <summary>This thread's terms of x and y under one pulse, and then under the other.</summary>
    private Four ShareOfSignals(int cell, int position, int width, int one, int other)
    {
        int weights = cells.DefectStart(cell, position);
        int x = cells.ListStart(cell, DeviceCells.ResponseList(one, 0)), y = cells.ListStart(cell, DeviceCells.ResponseList(one, 1));
        int toOther = cells.ListStart(cell, DeviceCells.ResponseList(other, 0)) - x, stride = RowCrew.Threads;
        Four sums = default;
        for (int spin = RowCrew.Member; spin < width; spin += stride)
        {
            var responses = new Four(
                cells.Lists[x + spin], cells.Lists[y + spin], cells.Lists[x + spin + toOther], cells.Lists[y + spin + toOther]);
            sums = sums.Plus(cells.Defects[weights + spin], responses);
        }
        return sums;
    }
}

/// <summary>
/// Every defect's <see cref="RowGain"/> for both rows of a pulse, a group per cell. They need sums over all earlier defects, so each
/// thread sums a run of them, learns the sums of the runs before, and goes over its run again: once for x, and once for y.
/// </summary>
internal readonly struct GainsKernel(DeviceCells cells) : IKernel
{
    public void Run(int group)
    {
        // GRA's runs go by the spins, since its number of elements depends on the other cells.
        int run = (Math.Max(cells.Points, cells.Elements) + Group.DimX - 1) / Group.DimX, first = Group.IdxX * run;
        int end = cells.Step(group).HasPulse ? Math.Min(first + run, cells.Elements) : 0;

        double growth = 0, overlap = 0;
        for (int position = first; position < end; position++)
        {
            var x = new RowGain(cells.SignalUnder(group, 0, 0, position), cells.List(group, CellList.Variance, position), 1);
            growth += x.Growth;
            overlap += x.Gives * cells.SignalUnder(group, 0, 1, position);
        }
        SumsBefore(ref growth, ref overlap);

        double alpha = 1 + growth;
        growth = 0;
        for (int position = first; position < end; position++)
        {
            RowGain x = Settle(group, position, 0, ref alpha);
            double signalY = cells.SignalUnder(group, 0, 1, position), carried = x.Carry(signalY, overlap);
            cells.SignalUnder(group, 0, 1, position) = carried;
            overlap += x.Gives * signalY;
            growth += new RowGain(carried, x.Variance, 1).Growth;
        }
        SumsBefore(ref growth, ref overlap);

        alpha = 1 + growth;
        for (int position = first; position < end; position++)
            Settle(group, position, 1, ref alpha);
    }

    /// <summary>Replaces two values with their sums over the threads before this one, by doubling the reach at each round.</summary>
    private static void SumsBefore(ref double one, ref double other)
    {
        ArrayView<double> ones = SharedMemory.Allocate<double>(IKernel.MaxGroup), others = SharedMemory.Allocate<double>(IKernel.MaxGroup);
        double ownOne = one, ownOther = other;
        one = other = 0;
        for (int reach = 1; reach < Group.DimX; reach += reach)
        {
            ones[Group.IdxX] = one + ownOne;
            others[Group.IdxX] = other + ownOther;
            Group.Barrier();
            if (Group.IdxX >= reach)
            {
                one += ones[Group.IdxX - reach];
                other += others[Group.IdxX - reach];
            }
            Group.Barrier();
        }
    }

    /// <summary>Stores what one row of the pulse does to a defect.</summary>
    private RowGain Settle(int cell, int position, int row, ref double alpha)
    {
        double signal = cells.SignalUnder(cell, 0, row, position);
        var gain = new RowGain(signal, cells.List(cell, CellList.Variance, position), alpha);
        cells.List(cell, CellList.Gains + 2 * row, position) = gain.Takes;
        cells.List(cell, CellList.Gains + 2 * row + 1, position) = gain.Gives;
        cells.List(cell, CellList.Variance, position) = gain.Variance;
        if (position >= cells.Settled)
        {
            GreedyStep step = cells.Step(cell);
            cells.History(cell, position, cells.HistoryEnd(step.EarlierShots) + row) = signal / Math.Sqrt(alpha);
            cells.List(cell, CellList.Mixing + cells.BacklogAfter(cell, step) + row, position) = gain.Takes;
        }
        alpha += gain.Growth;
        return gain;
    }
}

/// <summary>
/// <see cref="RowGain.Apply"/> on every defect in turn. A thread takes one spin, whose entries of g stay in its registers, so
/// there is no barrier. It reads four defects ahead, since memory takes far longer to answer than the arithmetic does.
/// </summary>
internal readonly struct SweepKernel(DeviceCells cells, int groupsPerCell) : IKernel
{
    private const int Ahead = 4, Warp = 32;

    public void Run(int group)
    {
        int cell = group / groupsPerCell, spin = IKernel.Thread(group % groupsPerCell);
        if (spin >= cells.MostWeights || !cells.Step(cell).HasPulse)
            return;

        // In the canonical basis the defects before a spin's own are zero there. A warp starts together, and so stays on one row.
        Scalar gx = default, gy = default;
        for (int position = cells.IsCanonical ? spin / Warp * Warp : 0; position < cells.Elements; position += Ahead)
        {
            // No branch and no write comes between the reads, so that all are under way at once.
            double a = Read(cell, position, spin), b = Read(cell, position + 1, spin);
            double c = Read(cell, position + 2, spin), d = Read(cell, position + 3, spin);
            a = Weight(position, spin, a);
            b = Weight(position + 1, spin, b);
            c = Weight(position + 2, spin, c);
            d = Weight(position + 3, spin, d);
            a = Updated(cell, position, a, ref gx, ref gy);
            b = Updated(cell, position + 1, b, ref gx, ref gy);
            c = Updated(cell, position + 2, c, ref gx, ref gy);
            d = Updated(cell, position + 3, d, ref gx, ref gy);
            Write(cell, position, spin, a);
            Write(cell, position + 1, spin, b);
            Write(cell, position + 2, spin, c);
            Write(cell, position + 3, spin, d);
        }
        cells.Defect(cell, cells.Elements, spin) = gx.Value;
        cells.Defect(cell, cells.Elements + 1, spin) = gy.Value;
    }

    private double Read(int cell, int position, int spin) => cells.Defect(cell, Math.Min(position, cells.Elements - 1), spin);

    /// <summary>What was read counts only where the defect has stored it.</summary>
    private double Weight(int position, int spin, double read) => spin < cells.Width(position) ? read : spin == position ? 1.0 : 0.0;

    private Scalar Gain(int cell, int position, int which) => new(cells.List(cell, CellList.Gains + which, position));

    /// <summary>Past the last element the gains are zero, and g stays as it is.</summary>
    private double Updated(int cell, int position, double weight, ref Scalar gx, ref Scalar gy)
    {
        Scalar afterX = RowGain.Apply(new Scalar(weight), ref gx, Gain(cell, position, 0), Gain(cell, position, 1));
        return RowGain.Apply(afterX, ref gy, Gain(cell, position, 2), Gain(cell, position, 3)).Value;
    }

    private void Write(int cell, int position, int spin, double weight)
    {
        if (position < cells.Elements && (!cells.IsCanonical || spin < position))
            cells.Defect(cell, position, spin) = weight;
    }
}
