using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>What the descent goes down: the logarithm of the error, whose gradient does not depend on the error's scale.</summary>
internal sealed class ShotObjective(ShotSpace space, Criterion criterion, Action throwIfCancelled)
{
    public Evaluation Evaluate(double[] variables)
    {
        throwIfCancelled();
        SquaredError error = criterion.Of(space.Batch(variables));
        double[] Gradient()
        {
            double[] gradient = error.Gradient();
            space.Pullback(variables, gradient);
            Vectors.Scale(gradient, 1 / (2 * error.Value));
            return gradient;
        }
        return new Evaluation(Math.Log(error.Value) / 2, Gradient);
    }
}
