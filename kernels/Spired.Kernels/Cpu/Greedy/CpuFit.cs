namespace Spired.Kernels;

/// <summary>
/// The fitting step on the CPU: a defect for each element, as a weight per spin. Elements go by their position, the chosen ones
/// first. In a sparse fit, the spins change places along with their elements. A remaining defect then has weights on the chosen
/// spins alone, and a 1 on its own, which is not stored.
/// </summary>
internal abstract class CpuFit
{
    protected CpuFit(Ensemble spins, int elements, bool isSparse)
    {
        (Points, Elements, IsSparse) = (spins.Points, elements, isSparse);
        double[] padding = new double[Simd.Padded(Points) - Points];
        (Scale, OffsetHz) = ([.. spins.Scale, .. padding], [.. spins.OffsetHz, .. padding]);
        Defects = DefectKernels.Aligned(elements + elements % 2, Points);
        Residuals = new double[elements];
    }

    public int Points { get; }

    public int Elements { get; }

    public bool IsSparse { get; }

    public int Chosen { get; protected set; }

    public double[] Scale { get; }

    public double[] OffsetHz { get; }

    /// <summary>A row per position, and a row of zeros to make their number even.</summary>
    public Matrix Defects { get; }

    /// <summary>The squared signal of each remaining defect under the pulses so far: the paper's f_ℓ. Only OGRA needs them.</summary>
    public double[] Residuals { get; }

    /// <summary>The stored weights of the remaining defects.</summary>
    public Matrix Remaining => Defects.Block(Chosen, 0, Elements - Chosen, IsSparse ? Chosen : Points);

    /// <summary>How the defects have moved since OGRA's screen last followed them, for a fit that moves them by little.</summary>
    public virtual DefectMoves? Moves => null;

    /// <summary>Takes the two rows of a new pulse, with the spins in their present order. A choice always follows.</summary>
    public abstract void Add(Matrix response);

    /// <summary>Makes the step's element the next chosen one.</summary>
    public abstract void Choose(GreedyStep step);

    /// <summary>See <see cref="IGreedyBatch.InverseFactor"/>.</summary>
    public virtual Matrix? InverseFactor() => null;

    /// <summary>The defect of a remaining element.</summary>
    public WeightedSpins Defect(int position) => Weigh(Remaining.Row(position - Chosen), IsSparse ? position : null);

    /// <summary>The leading spins with these weights, and perhaps one more with a weight of 1.</summary>
    public WeightedSpins Weigh(ReadOnlySpan<double> weights, int? ownSpin)
    {
        int count = weights.Length;
        var spins = new WeightedSpins(ownSpin is null ? count : count + 1);
        weights.CopyTo(spins.Weights);
        Scale.AsSpan(0, count).CopyTo(spins.Scale);
        OffsetHz.AsSpan(0, count).CopyTo(spins.OffsetHz);
        if (ownSpin is int own)
            (spins.Weights[count], spins.Scale[count], spins.OffsetHz[count]) = (1, Scale[own], OffsetHz[own]);
        return spins;
    }

    /// <summary>The signals of the remaining defects under other pulses: a row per defect, and a column per row of the response.</summary>
    public Matrix Signals(Matrix response, Workers workers)
    {
        Matrix remaining = Remaining;
        Matrix signals = IsSparse ? response.ColumnRange(Chosen, remaining.Rows).Transposed.Copy() : new(remaining.Rows, response.Rows);
        Products.Add(1, remaining, response.ColumnRange(0, remaining.Columns).Transposed, signals, workers);
        return signals;
    }
}

/// <summary>
/// A change of low rank in the remaining defects. Each has gained <see cref="Mixing"/>'s first two entries times the two
/// <see cref="Directions"/> of a pulse, and then a further entry times each defect that was chosen, as it stood at the time.
/// </summary>
internal sealed record DefectMoves(Matrix Directions, Matrix Mixing);
