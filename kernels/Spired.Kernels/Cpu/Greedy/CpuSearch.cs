using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>Some spins with a weight each. The arrays run on, with weights of zero, to a whole <see cref="Simd.Group"/>.</summary>
internal sealed class WeightedSpins(int count)
{
    public int Count => count;

    public double[] Scale { get; } = new double[Simd.Padded(count)];

    public double[] OffsetHz { get; } = new double[Simd.Padded(count)];

    public double[] Weights { get; } = new double[Simd.Padded(count)];
}

/// <summary>The discriminatory objective |Σ weight·m|² on the CPU, for pulses within one limit.</summary>
internal abstract class CpuSearch
{
    /// <summary>The operations of a candidate and of a climb, for each spin. They decide whether threads share the work.</summary>
    public const double CandidateFlops = 8, ClimbFlops = 1500;

    /// <summary>The first of the best among the candidates that are dealt to one of several climbs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Ranked BestCandidate(ReadOnlySpan<double> signals, int climb, int climbs)
    {
        int count = signals.Length / 2;
        Ranked best = Ranked.Nothing(0);
        for (int place = 0, number; (number = Candidates.Dealt(place, climb, climbs)) < count; place++)
        {
            double score = signals[number] * signals[number] + signals[count + number] * signals[count + number];
            if (score > best.Score)
                best = new Ranked(score, number);
        }
        return best;
    }

    /// <summary>The screen: Σ weight·m under every candidate.</summary>
    public abstract void Signals(Candidates candidates, WeightedSpins spins, Span<double> signals, Workers workers);

    /// <summary>The polish, by <see cref="Ascent"/>.</summary>
    public abstract Scored Climb(Pulse start, WeightedSpins spins);

    /// <summary>The two rows that a pulse adds to the response matrix. Spins and rows must be padded to a whole group.</summary>
    public abstract void Respond(Pulse pulse, double[] scale, double[] offsetHz, Matrix rows);
}

/// <summary>At one vector width and for one kind of motion.</summary>
internal sealed unsafe class CpuSearch<T, TMotion, TLine>(Pulse limit, Damping damping) : CpuSearch
    where T : unmanaged, ISimd<T> where TMotion : struct, IMotion<T, TMotion> where TLine : unmanaged, ILine<T, TLine>
{
    /// <summary>The spins whose lines are started before any is run, so that their square roots and sines overlap.</summary>
    private const int SpinsAtOnce = 16;

    private readonly TMotion motion = TMotion.With(damping);

    /// <remarks>Lanes hold lines, so each sums over the spins in the same order at every width.</remarks>
    public override void Signals(Candidates candidates, WeightedSpins spins, Span<double> signals, Workers workers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signals.Length, 2 * candidates.Count);
        fixed (double* pinned = signals)
        {
            double* row = pinned;
            workers.For(candidates.Lines / T.Count, CandidateFlops * spins.Count * candidates.Count,
                task => SumLines(candidates, task * T.Count, spins, row));
        }
    }

    /// <remarks>Lanes hold spins. Narrow vectors make several passes, so that the partial sums are those of the widest.</remarks>
    [MethodImpl(Jit.VectorLoop)]
    public override Scored Climb(Pulse start, WeightedSpins spins)
    {
        // The signal's x and y, and their slopes in the field and in the duration.
        const int Sums = 6;
        double* sum = stackalloc double[Sums];
        var climb = new Ascent(start, limit);
        while (!climb.IsOver)
        {
            new Span<double>(sum, Sums).Clear();
            for (int first = 0; first < Simd.Group; first += T.Count)
            {
                TipSlopes<T> partial = SumSlopes(climb.Probe, spins, first);
                for (int i = 0; i < Sums * T.Count; i++)
                    sum[i / T.Count] += ((double*)&partial)[i];
            }
            climb.Observe(*(TipSlopes<Scalar>*)sum);
        }
        return climb.Best;
    }

    [MethodImpl(Jit.VectorLoop)]
    public override void Respond(Pulse pulse, double[] scale, double[] offsetHz, Matrix rows)
    {
        rows.CheckShape(2, Simd.Padded(scale.Length));
        fixed (double* spinScale = scale, spinOffset = offsetHz, x = rows.Row(0), y = rows.Row(1))
        {
            for (int spin = 0; spin < scale.Length; spin += T.Count)
            {
                T field = T.Load(spinScale + spin) * T.Of(pulse.FieldHz);
                Transverse<T> m = motion.Tip(field, T.Load(spinOffset + spin), T.Of(pulse.DurationS));
                m.X.Store(x + spin);
                m.Y.Store(y + spin);
            }
        }
    }

    /// <summary>Two spins run abreast, which keeps the multipliers busy and halves the traffic of the sums.</summary>
    [MethodImpl(Jit.VectorLoop)]
    private static void RunLines(TLine* lines, int count, double* sums)
    {
        for (TLine* pair = lines; pair < lines + count; pair += 2)
        {
            TLine one = pair[0], other = pair[1];
            double* rest = sums + 2 * Candidates.Durations * T.Count;
            (T.Load(rest) + (one.Rest + other.Rest)).Store(rest);
            for (double* sum = sums; sum < rest; sum += 4 * T.Count)
            {
                Add(one.Signal, other.Signal, sum);
                Add(one.NextSignal, other.NextSignal, sum + 2 * T.Count);
                one.AdvanceTwice();
                other.AdvanceTwice();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(Transverse<T> one, Transverse<T> other, double* sum)
    {
        (one.X + other.X + T.Load(sum)).Store(sum);
        (one.Y + other.Y + T.Load(sum + T.Count)).Store(sum + T.Count);
    }

    /// <summary>Screens one vector of lines. Its sums are x and y at each duration, and then the part of x that all share.</summary>
    [SkipLocalsInit]
    [MethodImpl(Jit.VectorLoop)]
    private void SumLines(Candidates candidates, int firstLine, WeightedSpins spins, double* signals)
    {
        const int Sums = 2 * Candidates.Durations + 1, CacheLine = 64;
        byte* space = stackalloc byte[Sums * sizeof(T) + SpinsAtOnce * sizeof(TLine) + CacheLine];
        var sums = (double*)(((nint)space + CacheLine - 1) & -CacheLine);
        var lines = (TLine*)(sums + Sums * T.Count);
        new Span<double>(sums, Sums * T.Count).Clear();

        candidates.Line(T.Indices + T.Of(firstLine), out T field, out T firstS, out T stepS);
        for (int first = 0; first < spins.Count; first += SpinsAtOnce)
        {
            // An odd spin at the end is paired with one of the padding, whose weight is zero.
            int count = Math.Min(SpinsAtOnce, spins.Count + spins.Count % 2 - first);
            StartLines(spins, first, count, field, firstS, stepS, lines);
            RunLines(lines, count, sums);
        }

        T rest = T.Load(sums + (Sums - 1) * T.Count);
        for (int duration = 0; duration < Candidates.Durations; duration++, sums += 2 * T.Count)
        {
            (T.Load(sums) + rest).Store(signals + duration * candidates.Lines + firstLine);
            T.Load(sums + T.Count).Store(signals + candidates.Count + duration * candidates.Lines + firstLine);
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private void StartLines(WeightedSpins spins, int first, int count, T field, T firstS, T stepS, TLine* lines)
    {
        fixed (double* scale = &spins.Scale[first], offset = &spins.OffsetHz[first], weight = &spins.Weights[first])
        {
            for (nint i = 0; i < count; i++)
                lines[i] = TLine.Start(damping, T.Of(weight[i]), T.Of(scale[i]) * field, T.Of(offset[i]), firstS, stepS);
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private TipSlopes<T> SumSlopes(Pulse pulse, WeightedSpins spins, int first)
    {
        TipSlopes<T> sum = default;
        fixed (double* scale = spins.Scale, offset = spins.OffsetHz, weight = spins.Weights)
        {
            for (nint spin = first, count = spins.Count; spin < count; spin += Simd.Group)
            {
                T spinScale = T.Load(scale + spin);
                sum = sum.Plus(T.Load(weight + spin), spinScale,
                    motion.TipWithSlopes(spinScale * T.Of(pulse.FieldHz), T.Load(offset + spin), T.Of(pulse.DurationS)));
            }
        }
        return sum;
    }
}
