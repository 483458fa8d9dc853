using System.Runtime.CompilerServices;

namespace Spired.Kernels;

/// <summary>The screen on the CPU. A row of <paramref name="spinSignals"/> holds one spin's x for all candidates, then its y.</summary>
internal sealed class CpuDefectScreen<T>(Candidates candidates, Matrix spinSignals, int defects, Workers workers) : IDefectScreen
    where T : unmanaged, ISimd<T>
{
    private readonly Matrix signals = new(defects, spinSignals.Columns);

    public void Reset(Matrix defects)
    {
        Matrix leading = signals.RowRange(0, defects.Rows);
        leading.Clear();
        MatrixProduct<T>.Add(1, defects, spinSignals, leading, workers);
    }

    public void Update(Matrix directions, Matrix mixing)
    {
        var changes = new Matrix(directions.Rows, signals.Columns);
        MatrixProduct<T>.Add(1, directions, spinSignals, changes, workers);
        MatrixProduct<T>.Add(1, mixing.Transposed, changes, signals.RowRange(0, mixing.Columns), workers);
    }

    public void Best(Span<Scored> best)
    {
        var found = new Scored[best.Length];
        workers.For(found.Length, 4.0 * found.Length * signals.Columns, defect => found[defect] = Best(signals.Row(defect)));
        found.CopyTo(best);
    }

    public void Dispose()
    {
    }

    [SkipLocalsInit]
    [MethodImpl(Jit.VectorLoop)]
    private unsafe Scored Best(ReadOnlySpan<double> row)
    {
        double* score = stackalloc double[Candidates.Granule];
        (int Number, double Value) best = (0, -1);
        fixed (double* x = row, y = row[candidates.Count..])
        {
            for (int first = 0; first < candidates.Count; first += Candidates.Granule)
            {
                for (int i = 0; i < Candidates.Granule; i += T.Count)
                {
                    var signal = new Transverse<T>(T.Load(x + first + i), T.Load(y + first + i));
                    signal.Dot(signal).Store(score + i);
                }
                int top = CpuCandidates<T>.IndexOfMax(new ReadOnlySpan<double>(score, Candidates.Granule));
                best = score[top] > best.Value ? (first + top, score[top]) : best;
            }
        }
        return new Scored(CpuCandidates<T>.At(candidates, best.Number), best.Value);
    }
}
