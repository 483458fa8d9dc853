using Spired.Kernels;
using static Spired.Kernels.ProductMode;

namespace Spired;

/// <summary>
/// W = AᵀA for a plan's new shots, from their pulses' responses M alone. Reading j is m·e^{(2πiΔ − 1/T2)·τj}, so
/// W[p, q] = Re(Σ conj m(p)·m(q) · D[p, q]), where D sums the readings' factors and depends on the two offsets only. With N the
/// rows of i·m, that is W = MᵀM ⊙ Re D + MᵀN ⊙ Im D, at a cost that does not grow with the readings.
/// </summary>
internal sealed class ShotGram
{
    private readonly IAlgebra algebra;
    private readonly IResident pulses, slopes;

    /// <summary>Null where each shot is read once, as its pulse ends, so that D is 1.</summary>
    private readonly ReadoutParts? readout;

    /// <summary>The diagonal of D.</summary>
    private readonly double readoutPower = 1;

    public ShotGram(IAlgebra algebra, ShotPlan plan, Grid grid)
    {
        int rows = 2 * plan.NewShots;
        (this.algebra, pulses, slopes) = (algebra, algebra.Allocate(rows, grid.Count), algebra.Allocate(rows, grid.Count));
        if (plan.ReadoutS is [0])
            return;
        var (real, imaginary) = ReadoutSums(plan, grid);
        readoutPower = real[0, 0];
        readout = new ReadoutParts(algebra.Upload(real), algebra.Upload(imaginary), algebra.Upload(QuarterTurns(rows)),
            algebra.Allocate(rows, grid.Count), algebra.Allocate(grid.Count, grid.Count));
    }

    /// <summary>trace(W) for the latest shots.</summary>
    public double Trace => readoutPower * algebra.SquaredNorm(pulses);

    /// <summary>Puts the upper triangle of W in the target, or adds it.</summary>
    public void Accumulate(ShotBatch shots, IResident target, ProductMode mode)
    {
        algebra.Respond(shots.WithoutReadout(), pulses);
        if (readout is not var (real, imaginary, timesI, turned, work))
        {
            algebra.Multiply(pulses.Transposed, pulses, target, mode | Upper);
            return;
        }
        algebra.Multiply(timesI, pulses, turned, Replace);
        algebra.Multiply(pulses.Transposed, pulses, work, Upper);
        algebra.MultiplyByTile(work, real, target, mode | Upper);
        algebra.Multiply(pulses.Transposed, turned, work, Upper);
        algebra.MultiplyByTile(work, imaginary, target, AddUpper);
    }

    /// <summary>
    /// The gradient of Σ E ⊙ W in the controls of the latest shots, for a symmetric E. In M it is 2·M·(E ⊙ Re D) − 2·N·(E ⊙ Im D).
    /// </summary>
    public double[] Pullback(ShotBatch shots, IResident e)
    {
        if (readout is var (real, imaginary, _, turned, work))
        {
            algebra.MultiplyByTile(e, real, work, Replace);
            algebra.Multiply(pulses, work, slopes, Replace);
            algebra.MultiplyByTile(e, imaginary, work, Replace);
            algebra.Multiply(turned, work, slopes, Subtract);
        }
        else
        {
            algebra.Multiply(pulses, e, slopes, Replace);
        }
        double[] gradient = algebra.Pullback(shots.WithoutReadout(), slopes);
        Vectors.Scale(gradient, 2);
        return gradient;
    }

    /// <summary>D for each pair of offsets.</summary>
    private static (Matrix Real, Matrix Imaginary) ReadoutSums(ShotPlan plan, Grid grid)
    {
        int offsets = grid.OffsetHz.Length, readings = plan.ReadoutS.Length;
        var factors = new Matrix(2 * readings, offsets);
        for (int reading = 0; reading < readings; reading++)
        {
            double timeS = plan.ReadoutS[reading], decay = Math.Exp(-timeS / plan.Problem.Relaxation?.T2S ?? 0);
            for (int offset = 0; offset < offsets; offset++)
            {
                var (sine, cosine) = double.SinCosPi(2 * grid.OffsetHz[offset] * timeS);
                (factors[reading, offset], factors[readings + reading, offset]) = (decay * cosine, decay * sine);
            }
        }
        Matrix x = factors.RowRange(0, readings), y = factors.RowRange(readings, readings);
        Matrix imaginary = Products.Of(x.Transposed, y, Workers.Single);
        Products.Add(-1, y.Transposed, x, imaginary, Workers.Single);
        return (Products.WithTranspose(factors.Transposed, Workers.Single), imaginary);
    }

    /// <summary>The matrix that takes each pair of rows (x, y) to (−y, x).</summary>
    private static Matrix QuarterTurns(int rows)
    {
        var turns = new Matrix(rows, rows);
        for (int x = 0; x < rows; x += 2)
            (turns[x, x + 1], turns[x + 1, x]) = (-1, 1);
        return turns;
    }

    private sealed record ReadoutParts(IResident Real, IResident Imaginary, IResident TimesI, IResident Turned, IResident Work);
}
