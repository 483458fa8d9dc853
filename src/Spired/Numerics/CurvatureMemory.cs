using System.Runtime.CompilerServices;
using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>L-BFGS's estimate of the curvature: a metric, corrected by how the gradient changed over the latest steps.</summary>
internal sealed class CurvatureMemory
{
    /// <summary>More steps than this gained under a percent in a design's error, and each costs two passes over the variables.</summary>
    private const int Steps = 20;

    /// <summary>A step and its change of gradient that are this near to a right angle show no curvature beyond rounding.</summary>
    private const double LeastCosine = 1e-10;

    private readonly List<(double[] Step, double[] Change, double Curvature)> history = [];

    public bool IsEmpty => history.Count == 0;

    public void Forget() => history.Clear();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remember(double[] step, double[] change)
    {
        // A variable that did not move says nothing about the curvature along the step.
        for (int i = 0; i < step.Length; i++)
            change[i] = step[i] == 0 ? 0 : change[i];
        double curvature = Vectors.Dot(step, change);
        if (!(curvature > LeastCosine * Vectors.Norm(step) * Vectors.Norm(change)))
            return;
        if (history.Count == Steps)
            history.RemoveAt(0);
        history.Add((step, change, curvature));
    }

    /// <summary>The quasi-Newton step in the variables that are not held, by the two-loop recursion.</summary>
    public double[] Direction(double[] gradient, bool[] held, BlockMetric metric)
    {
        double[] direction = [.. gradient], shares = new double[history.Count];
        Vectors.Scale(direction, -1);
        BlockMetric.Zero(held, direction);
        for (int k = history.Count - 1; k >= 0; k--)
        {
            shares[k] = Vectors.Dot(history[k].Step, direction) / history[k].Curvature;
            Vectors.AddScaled(direction, -shares[k], history[k].Change);
        }
        metric.Solve(held, direction);
        Vectors.Scale(direction, Scale(direction, held, metric));
        for (int k = 0; k < history.Count; k++)
            Vectors.AddScaled(direction, shares[k] - Vectors.Dot(history[k].Change, direction) / history[k].Curvature, history[k].Step);
        BlockMetric.Zero(held, direction);
        return direction;
    }

    /// <summary>The metric's size is fitted to the latest step. Before any, it is such that no variable moves by more than 1.</summary>
    private double Scale(double[] direction, bool[] held, BlockMetric metric)
    {
        if (history is [.., var (_, change, curvature)])
        {
            double[] solved = [.. change];
            metric.Solve(held, solved);
            if (Vectors.Dot(change, solved) is > 0 and double squared)
                return curvature / squared;
        }
        return Vectors.MaxMagnitude(direction) is > 1e-300 and double largest ? 1 / largest : 0;
    }
}
