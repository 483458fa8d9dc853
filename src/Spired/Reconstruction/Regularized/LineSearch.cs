using Spired.Kernels;

namespace Spired;

/// <summary>Halves a Gauss–Newton step until it lowers the cost.</summary>
internal sealed class LineSearch(Evidence evidence)
{
    private const double Shortest = 1e-3;

    /// <summary>The most that one step may move a term of the instrument, in units of its scale.</summary>
    private const double LongestTermStep = 0.25;

    /// <summary>The corrections that one try may have, and the least fall in the cost that makes one worth keeping.</summary>
    private const int MostCorrections = 3;
    private const double LeastGain = 0.01;

    private readonly Linearization model = evidence.Model;
    private readonly Variances variances = evidence.Variances;

    /// <summary>The better hypothesis and the fall in the cost, or the same one and zero.</summary>
    public (Hypothesis Next, double Fall) Run(double firstLength)
    {
        Hypothesis start = model.Jacobian.Hypothesis;
        Coefficients direction = model.StepTo(evidence.Dual, variances);
        double startCost = Cost(start), longest = Math.Min(firstLength, LongestTermStep / Vectors.MaxMagnitude(direction.Terms));
        for (double length = longest; length > Shortest * longest; length /= 2)
        {
            var (next, cost) = Corrected(start.Moved(length, direction, model.Jacobian.Slopes), Promised(length));
            if (cost < startCost)
                return (next, startCost - cost);
        }
        return (start, 0);
    }

    /// <summary>The residuals that the linear model expects this far along the step.</summary>
    private double[] Promised(double length) =>
        [.. model.Residuals.Zip(evidence.Dual, (now, dual) => double.Lerp(now, variances.Noise * dual, length))];

    /// <summary>
    /// Precise data make the valley narrow and the exponential bends it, so a try is pulled back towards the promised residuals.
    /// That needs no new factorization.
    /// </summary>
    private (Hypothesis Next, double Cost) Corrected(Hypothesis next, double[] promised)
    {
        double cost = Cost(next);
        for (int correction = 0; correction < MostCorrections && double.IsFinite(cost); correction++)
        {
            double[] excess = model.Reduce(next.Residuals);
            Vectors.AddScaled(excess, -1, promised);
            double[] dual = evidence.Solve(excess);
            Hypothesis pulled = next.Nudged(model.Explain(dual, variances), model.Jacobian.Slopes);
            double lower = Cost(pulled);
            if (!(lower < cost - LeastGain))
                break;
            (next, cost) = (pulled, lower);
            Vectors.AddScaled(promised, variances.Noise, dual);
        }
        return (next, cost);
    }

    private double Cost(Hypothesis hypothesis) => model.Jacobian.Cost(hypothesis, variances) + model.GainCost(hypothesis);
}
