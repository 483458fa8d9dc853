using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>A value, infinite where there is none, and a way to get the gradient there before the next point is tried.</summary>
internal readonly record struct Evaluation(double Value, Func<double[]> Gradient);

/// <summary>
/// Projected L-BFGS within a box: variables that a bound holds are left out of the quasi-Newton step, and the step is
/// clipped to the box. MathNet's bounded BFGS keeps a dense Hessian, which thousands of variables rule out.
/// </summary>
/// <param name="objective">What to minimize.</param>
/// <param name="lower">Each variable's least value.</param>
/// <param name="upper">Each variable's greatest value.</param>
/// <param name="metricAt">The shape of its curvature at a point, as far as it is known beforehand.</param>
internal sealed class BoundedDescent(
    Func<double[], Evaluation> objective, double[] lower, double[] upper, Func<double[], BlockMetric>? metricAt = null)
{
    /// <summary>The metric changes slowly, and on a small grid it costs as much as a step.</summary>
    private const int StepsPerMetric = 10;

    /// <summary>
    /// Armijo's usual share of the promised decrease. Each backtrack at least halves the step, so the last is below 1e-7 of it.
    /// </summary>
    private const double SufficientDecrease = 1e-4;
    private const int MaxBacktracks = 25;

    /// <summary>What a backtrack may leave of the step, whatever its parabola says.</summary>
    private const double LeastCut = 0.1, MostCut = 0.5;

    /// <summary>Takes up to this many steps, and fewer where no step downhill is left.</summary>
    public (double[] Point, double Value) Run(double[] start, int steps, Action<int, double>? observe = null)
    {
        double[] x = start;
        Evaluation here = objective(x);
        if (!double.IsFinite(here.Value))
            return (x, here.Value);
        double[] gradient = here.Gradient();
        var (memory, metric) = (new CurvatureMemory(), new BlockMetric([]));
        for (int step = 1; step <= steps; step++)
        {
            if (metricAt is not null && step % StepsPerMetric == 1)
                metric = metricAt(x);
            if (Search(x, here.Value, gradient, memory.Direction(gradient, Held(x, gradient), metric)) is not var (next, there))
            {
                if (memory.IsEmpty)
                    break;
                memory.Forget();
                continue;
            }
            double[] nextGradient = there.Gradient();
            memory.Remember(Difference(next, x), Difference(nextGradient, gradient));
            (x, here, gradient) = (next, there, nextGradient);
            observe?.Invoke(step, here.Value);
        }
        return (x, here.Value);
    }

    private static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Vectors.AddScaled(difference, -1, b);
        return difference;
    }

    /// <summary>The variables that lie on a bound and would go downhill beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool[] Held(double[] x, double[] gradient)
    {
        var held = new bool[x.Length];
        for (int i = 0; i < x.Length; i++)
            held[i] = (x[i] <= lower[i] && gradient[i] >= 0) || (x[i] >= upper[i] && gradient[i] <= 0);
        return held;
    }

    /// <summary>Backtracks along the clipped path to a point that passes Armijo's test.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Point, Evaluation There)? Search(double[] x, double value, double[] gradient, double[] direction)
    {
        double length = 1;
        for (int backtrack = 0; backtrack < MaxBacktracks; backtrack++)
        {
            var next = new double[x.Length];
            for (int i = 0; i < x.Length; i++)
                next[i] = Math.Clamp(x[i] + length * direction[i], lower[i], upper[i]);
            double slope = Vectors.Dot(gradient, Difference(next, x)), cut = MostCut;
            if (slope < 0)
            {
                Evaluation there = objective(next);
                if (there.Value < value && there.Value <= value + SufficientDecrease * slope)
                    return (next, there);

                // The minimum of the parabola through the two values and the slope.
                cut = double.IsFinite(there.Value) ? Math.Clamp(-slope / (2 * (there.Value - value - slope)), LeastCut, MostCut) : LeastCut;
            }
            length *= cut;
        }
        return null;
    }
}
