using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>The discriminatory objective on the CPU. Lanes hold pulses, so each sums over the spins in the same order.</summary>
internal sealed unsafe class CpuObjective<T, TMotion>(Ensemble ensemble, Workers workers)
    where T : unmanaged, ISimd<T> where TMotion : struct, IMotion<T>
{
    private const int FlopsPerRotation = 50, CandidatesPerTask = 64;

    public void Score(TMotion motion, Candidates candidates, ReadOnlySpan<double> weights, Span<double> scores)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Length, ensemble.Points);
        ArgumentOutOfRangeException.ThrowIfLessThan(scores.Length, candidates.Count);
        fixed (double* pinnedWeights = weights, pinnedScores = scores)
        {
            double* weight = pinnedWeights, score = pinnedScores;
            int points = weights.Length;
            workers.For(candidates.Count / CandidatesPerTask, (double)FlopsPerRotation * points * candidates.Count,
                task => Score(motion, candidates, task * CandidatesPerTask, weight, points, score));
        }
    }

    /// <summary>A row per spin: its x under every candidate, and then its y.</summary>
    public Matrix Signals(TMotion motion, Candidates candidates)
    {
        var signals = new Matrix(ensemble.Points, 2 * candidates.Count);
        workers.For(signals.Rows, (double)FlopsPerRotation * signals.Rows * candidates.Count,
            point => Signals(motion, candidates, point, signals.Row(point)));
        return signals;
    }

    public Scored[] Polish(TMotion motion, ReadOnlySpan<Pulse> starts, Matrix weights, Pulse limit)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Columns, ensemble.Points);
        var results = new Scored[starts.Length];
        var laneWeights = new Matrix(weights.Columns, T.Count);
        var climbs = new Ascent[T.Count];
        for (int first = 0; first < starts.Length; first += T.Count)
        {
            int lanes = Math.Min(T.Count, starts.Length - first);
            weights.RowRange(first, lanes).Transposed.CopyTo(laneWeights.Block(0, 0, weights.Columns, lanes));
            for (int lane = 0; lane < T.Count; lane++)
                climbs[lane] = new Ascent(starts[first + lane % lanes], limit);
            Climb(motion, climbs, laneWeights);
            for (int lane = 0; lane < lanes; lane++)
                results[first + lane] = climbs[lane].Best;
        }
        return results;
    }

    [MethodImpl(Jit.VectorLoop)]
    private void Score(TMotion motion, Candidates candidates, int first, double* weight, int points, double* score)
    {
        fixed (double* scale = ensemble.Scale, offset = ensemble.OffsetHz)
        {
            for (int number = first; number < first + CandidatesPerTask; number += T.Count)
            {
                candidates.At(T.Indices + T.Of(number), out T field, out T duration);
                Transverse<T> sum = default;
                for (nint point = 0; point < points; point++)
                    sum = sum.Plus(T.Of(weight[point]), motion.Tip(T.Of(scale[point]) * field, T.Of(offset[point]), duration));
                sum.Dot(sum).Store(score + number);
            }
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private void Signals(TMotion motion, Candidates candidates, int point, Span<double> row)
    {
        T scale = T.Of(ensemble.Scale[point]), offset = T.Of(ensemble.OffsetHz[point]);
        fixed (double* signal = row)
        {
            for (int number = 0; number < candidates.Count; number += T.Count)
            {
                candidates.At(T.Indices + T.Of(number), out T field, out T duration);
                Transverse<T> m = motion.Tip(scale * field, offset, duration);
                m.X.Store(signal + number);
                m.Y.Store(signal + candidates.Count + number);
            }
        }
    }

    [MethodImpl(Jit.VectorLoop)]
    private void Climb(TMotion motion, Ascent[] climbs, Matrix laneWeights)
    {
        double* field = stackalloc double[5 * Simd.Group];
        double* duration = field + T.Count, value = duration + T.Count, byField = value + T.Count, byDuration = byField + T.Count;
        fixed (double* scale = ensemble.Scale, offset = ensemble.OffsetHz, weight = laneWeights)
        {
            for (int evaluation = 0; evaluation < Ascent.Evaluations; evaluation++)
            {
                for (int lane = 0; lane < T.Count; lane++)
                    (field[lane], duration[lane]) = climbs[lane].Trial;

                TipSlopes<T> sum = default;
                for (nint point = 0; point < laneWeights.Rows; point++)
                {
                    T spinScale = T.Of(scale[point]);
                    sum = sum.Plus(T.Load(weight + point * T.Count), spinScale,
                        motion.TipWithSlopes(spinScale * T.Load(field), T.Of(offset[point]), T.Load(duration)));
                }
                sum.Signal.Dot(sum.Signal).Store(value);
                sum.Signal.Dot(sum.Field).Store(byField);
                sum.Signal.Dot(sum.Duration).Store(byDuration);

                for (int lane = 0; lane < T.Count; lane++)
                    climbs[lane].Observe(value[lane], 2 * byField[lane], 2 * byDuration[lane]);
            }
        }
    }
}
