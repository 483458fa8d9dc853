using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>A value, infinite where there is none, and a way to get the gradient there before the next point is tried.</summary>
internal readonly record struct Evaluation(double Value, Func<double[]> Gradient);

/// <summary>
/// Projected L-BFGS within a box: variables that a bound holds are left out of the quasi-Newton step, and the step is
/// clipped to the box. MathNet's bounded BFGS keeps a dense Hessian, which thousands of variables rule out.
/// </summary>
internal sealed class BoundedDescent(Func<double[], Evaluation> objective, double[] lower, double[] upper)
{
    private const int Memory = 12, MaxBacktracks = 25;
    private const double SufficientDecrease = 1e-4;

    private readonly List<(double[] Step, double[] Change, double Curvature)> history = [];

    /// <summary>
    /// Takes up to this many steps, and fewer where no step downhill is left. The first moves no variable by more than 1.
    /// </summary>
    public (double[] Point, double Value) Run(double[] start, int steps, Action<int, double>? observe = null)
    {
        double[] x = start;
        Evaluation here = objective(x);
        if (!double.IsFinite(here.Value))
            return (x, here.Value);
        double[] gradient = here.Gradient();
        for (int step = 0; step < steps; step++)
        {
            if (Search(x, here.Value, gradient, Direction(x, gradient)) is not var (next, there))
            {
                if (history.Count == 0)
                    break;
                history.Clear();
                continue;
            }
            double[] nextGradient = there.Gradient();
            Remember(Difference(next, x), Difference(nextGradient, gradient));
            (x, here, gradient) = (next, there, nextGradient);
            observe?.Invoke(step + 1, here.Value);
        }
        return (x, here.Value);
    }

    private static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Vectors.AddScaled(difference, -1, b);
        return difference;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remember(double[] step, double[] change)
    {
        // A variable that did not move says nothing about the curvature along the step.
        for (int i = 0; i < step.Length; i++)
            change[i] = step[i] == 0 ? 0 : change[i];
        double curvature = Vectors.Dot(step, change);
        if (!(curvature > 1e-10 * Vectors.Norm(step) * Vectors.Norm(change)))
            return;
        if (history.Count == Memory)
            history.RemoveAt(0);
        history.Add((step, change, curvature));
    }

    /// <summary>The two-loop recursion, for the gradient in the free variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Direction(double[] x, double[] gradient)
    {
        double[] direction = new double[x.Length], shares = new double[history.Count];
        for (int i = 0; i < x.Length; i++)
            direction[i] = IsHeld(i, x[i], gradient[i]) ? 0 : -gradient[i];
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(history[k].Step, direction) / history[k].Curvature;
            Vectors.AddScaled(direction, -shares[k], history[k].Change);
        }
        Vectors.Scale(direction, history is [.., var last]
            ? last.Curvature / Vectors.Dot(last.Change, last.Change)
            : 1 / Math.Max(Vectors.MaxMagnitude(direction), 1e-300));
        for (int k = 0; k < history.Count; k++)
            Vectors.AddScaled(direction, shares[k] - Vectors.Dot(history[k].Change, direction) / history[k].Curvature, history[k].Step);
        for (int i = 0; i < x.Length; i++)
            direction[i] = IsHeld(i, x[i], gradient[i]) ? 0 : direction[i];
        return direction;
    }

    private bool IsHeld(int i, double position, double slope) =>
        (position <= lower[i] && slope >= 0) || (position >= upper[i] && slope <= 0);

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
            double slope = Vectors.Dot(gradient, Difference(next, x)), cut = 0.5;
            if (slope < 0)
            {
                Evaluation there = objective(next);
                if (there.Value < value && there.Value <= value + SufficientDecrease * slope)
                    return (next, there);

                // The minimum of the parabola through the two values and the slope.
                cut = there.Value < double.PositiveInfinity ? Math.Clamp(-slope / (2 * (there.Value - value - slope)), 0.1, 0.5) : 0.1;
            }
            length *= cut;
        }
        return null;
    }
}
