using System.Runtime.CompilerServices;

namespace Spired.Numerics;

/// <summary>The singular values of a bidiagonal matrix.</summary>
internal static class Bidiagonal
{
    /// <summary>An entry below this share of the largest is rounding, which no step can be relied on to shrink.</summary>
    private const double Epsilon = 1.1e-16;

    /// <summary>
    /// A value takes two or three steps. After this many, what counts as negligible doubles with each, so the steps must end.
    /// </summary>
    private const int PatientSteps = 30;

    /// <summary>
    /// Takes the diagonal and superdiagonal interleaved. As the off-diagonal of a symmetric tridiagonal matrix with zero
    /// diagonal they give eigenvalues ±σ, which QL steps with Wilkinson's shift find without squaring anything.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] SingularValues(double[] band)
    {
        int size = band.Length + 1;
        double[] diagonal = new double[size], off = [.. band, 0];
        double rounding = Epsilon * Kernels.Vectors.MaxMagnitude(band);
        for (int top = 0; top < size; top++)
        {
            for (int step = 0; ; step++)
            {
                double negligible = Math.ScaleB(rounding, Math.Max(0, step - PatientSteps));
                int bottom = top;
                while (Math.Abs(off[bottom]) > negligible)
                    bottom++;
                if (bottom == top)
                    break;
                Step(diagonal, off, top, bottom);
            }
        }
        Array.Sort(diagonal);
        var values = new double[size / 2];
        for (int i = 0; i < values.Length; i++)
            values[i] = (diagonal[size - 1 - i] - diagonal[i]) / 2;
        return values;
    }

    /// <summary>One implicit QL step on an unreduced block: a rotation at the bottom, whose bulge is chased to the top.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Step(double[] diagonal, double[] off, int top, int bottom)
    {
        double gap = (diagonal[top + 1] - diagonal[top]) / 2;
        double shift = diagonal[top] - off[top] * off[top] / (gap + Math.CopySign(Math.Sqrt(gap * gap + off[top] * off[top]), gap));
        double kept = diagonal[bottom] - shift, bulge = off[bottom - 1];
        for (int i = bottom - 1; i >= top; i--)
        {
            double length = Math.Sqrt(kept * kept + bulge * bulge);
            (double c, double s) = length > 1e-150 ? (kept / length, bulge / length) : (1, 0);
            if (i + 1 < bottom)
                off[i + 1] = c * kept + s * bulge;

            // The 2 × 2 block at (i, i + 1) turns by the same rotation from both sides, which keeps its trace.
            double turned = s * (diagonal[i] - diagonal[i + 1]) + 2 * c * off[i];
            diagonal[i] -= s * turned;
            diagonal[i + 1] += s * turned;
            kept = off[i] = c * turned - off[i];
            if (i > top)
            {
                bulge = s * off[i - 1];
                off[i - 1] *= c;
            }
        }
    }
}
