using Spired.Kernels;

namespace Spired;

/// <summary>
/// Looks for signs of spins beyond a fit's grid. A spin's response a, set against the residuals, gives the score aᵀ·S⁻¹·z.
/// Draws of the residuals of a right model say how large that is by chance.
/// </summary>
internal static class OutsideProbe
{
    private const int NullDraws = 64;

    /// <summary>The probe reaches as far again as the grid on every side, or less where that would take more points than this.</summary>
    private const int MostPoints = 20_000;

    /// <summary>A score of this many standard deviations is a sign of spins. A false one costs only time.</summary>
    private const double Sign = 4.2;

    /// <summary>Where values are many, a false sign costs more time and a true one is stronger.</summary>
    private const double SharpSign = 5;

    /// <summary>Spins beyond one side raise the scores on the others too, up to about this share of their own.</summary>
    private const double Echo = 0.7;

    /// <summary>This share of the mass in an outer row of cells is a sign that the sample goes on.</summary>
    private const double EdgeMass = 0.02;

    /// <summary>A side is widened by at least this share of the design's range.</summary>
    private const double LeastShare = 0.4;

    /// <summary>The grid widened on each side that shows a sign of spins, or the same grid, and the χ² of the strongest spin.</summary>
    public static (FineGrid Grid, double ChiSquared) Widened(GaussNewton fit)
    {
        FineGrid fine = fit.Hypothesis.Observations.Fine;
        Grid own = fit.Measurement.Design.Problem.Grid;
        var (score, cellsBeyond) = StrongestSpins(fit);
        double[] edgeMass = fine.EdgeMasses(fit.Hypothesis.Mass);
        double threshold = Math.Max(fit.ScoresAreSharp ? SharpSign : Sign, Echo * score.Max());
        FineGrid wide = fine.Widened(side =>
        {
            int least = (int)Math.Ceiling(LeastShare * side.AxisOf(own).Length);
            return score[(int)side] > threshold ? Math.Max(least, cellsBeyond[(int)side] + least / 2)
                : edgeMass[(int)side] > EdgeMass && !fit.ScoresAreSharp ? least
                : 0;
        });
        return (wide, score.Max() * score.Max());
    }

    /// <summary>For each side, the highest score of a spin beyond it, and how many cells beyond it that spin lies.</summary>
    private static (double[] Score, int[] CellsBeyond) StrongestSpins(GaussNewton fit)
    {
        FineGrid fine = fit.Hypothesis.Observations.Fine, sparse = FineGrid.Sparsest(fit.Measurement.Measured, fine.Cells);
        FineGrid probe = Enumerable.Range(0, 8)
            .Select(halvings => sparse.Widened(side => Math.Max(1, side.AxisOf(fine.Cells).Length >> halvings)))
            .FirstOrDefault(wide => wide.Count <= MostPoints, sparse);
        double[] best = new double[4];
        int[] cellsBeyond = new int[4];
        if (probe.Count == sparse.Count)
            return (best, cellsBeyond);
        Grid points = probe.Points();
        double[] scores = Scores(fit, points);
        foreach (Side side in Enum.GetValues<Side>())
        {
            Func<double, int> beyond = side.CellsBeyond(fine.Cells);
            for (int point = 0; point < points.Count; point++)
            {
                if (scores[point] > best[(int)side]
                    && beyond(side.IsAlpha ? points.AlphaAt(point) : points.OffsetHzAt(point)) is > 0 and var cells)
                    (best[(int)side], cellsBeyond[(int)side]) = (scores[point], cells);
            }
        }
        return (best, cellsBeyond);
    }

    /// <summary>For moving a little mass from the fitted distribution to each point, in standard deviations.</summary>
    private static double[] Scores(GaussNewton fit, Grid points)
    {
        Hypothesis at = fit.Evidence.Model.Jacobian.Hypothesis;
        Matrix duals = fit.Evidence.DrawDuals(1 + NullDraws), pulls = new(points.Count, duals.Columns);
        Columns.Of(fit.Evidence.FullDual()).CopyTo(duals.ColumnRange(0, 1));
        at.Receiver.RecordTransposed(duals);
        new GridResponse(fit.Measurement, points, fit.Measurement.Instrument.Play(at.Observations.Terms)).TransposedTimes(duals, pulls);
        double[] levels = Columns.Dots(at.Mean, duals), scores = new double[points.Count];
        for (int point = 0; point < scores.Length; point++)
        {
            Span<double> pull = pulls.Row(point);
            Vectors.AddScaled(pull, -1, levels);
            scores[point] = pull[0] * Math.Sqrt(NullDraws) / Vectors.Norm(pull[1..]);
        }
        return scores;
    }
}
