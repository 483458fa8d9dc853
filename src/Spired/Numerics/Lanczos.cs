using Spired.Kernels;

namespace Spired.Numerics;

/// <summary>The largest singular value of a triangular matrix, from a few products with it and with its transpose.</summary>
internal static class Lanczos
{
    /// <summary>An isolated value takes ten steps, and the edge of an optimal design's tight cluster about a hundred.</summary>
    private const int MaxSteps = 400, StepsPerCheck = 4;

    /// <summary>The estimate only rises. It has settled once it gains less than this share from one check to the next.</summary>
    private const double Settled = 1e-12;

    /// <summary>
    /// Golub and Kahan's recurrence builds a bidiagonal matrix whose largest singular value tends to that of R. Its vectors
    /// drift from orthogonality, which only repeats values that have been found.
    /// </summary>
    public static double LargestSingularValue(Matrix upper)
    {
        var random = new SeededRandom(seed: 0);
        double[] left = new double[upper.Rows], right = [.. Enumerable.Range(0, upper.Rows).Select(_ => random.Normal())];
        Vectors.Scale(right, 1 / Vectors.Norm(right));
        List<double> band = [];
        double estimate = 0, coupling = 0;
        for (int step = 1; ; step++)
        {
            for (int i = 0; i < upper.Rows; i++)
                left[i] = Vectors.Dot(upper.Row(i)[i..], right.AsSpan(i)) - coupling * left[i];
            double diagonal = Normalize(left);
            band.Add(diagonal);

            Vectors.Scale(right, -diagonal);
            for (int i = 0; i < upper.Rows; i++)
                Vectors.AddScaled(right.AsSpan(i), left[i], upper.Row(i)[i..]);
            coupling = Normalize(right);

            if (step % StepsPerCheck == 0)
            {
                (double previous, estimate) = (estimate, Bidiagonal.SingularValues([.. band])[0]);
                if (estimate - previous <= Settled * estimate || step == MaxSteps)
                    return estimate;
            }
            band.Add(coupling);
        }
    }

    /// <summary>Scales a vector to length 1, unless it is zero, and returns the length that it had.</summary>
    private static double Normalize(double[] vector)
    {
        double length = Vectors.Norm(vector);
        Vectors.Scale(vector, length > 0 ? 1 / length : 0);
        return length;
    }
}
