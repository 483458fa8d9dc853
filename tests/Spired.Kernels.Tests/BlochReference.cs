using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Spired.Kernels.Tests;

/// <summary>The Bloch equation solved by the exponential of its 4 × 4 matrix. It shares no formula with the kernels.</summary>
internal static class BlochReference
{
    public static Complex Signal(Ensemble spins, int point, ReadOnlySpan<double> controls, double readoutS)
    {
        var m = MathNet.Numerics.LinearAlgebra.Vector<double>.Build.DenseOfArray([0, 0, 1, 1]);
        for (int i = 0; i < controls.Length; i += 3)
            m = Exponential(Generator(spins, point, controls[i], controls[i + 1]) * controls[i + 2]) * m;
        m = Exponential(Generator(spins, point, 0, 0) * readoutS) * m;
        return new Complex(m[0], m[1]);
    }

    /// <summary>The discriminatory objective.</summary>
    public static double Objective(Ensemble spins, ReadOnlySpan<double> weights, Pulse pulse)
    {
        Complex sum = 0;
        for (int point = 0; point < weights.Length; point++)
            sum += weights[point] * Signal(spins, point, [pulse.FieldHz, 0, pulse.DurationS], 0);
        return sum.Magnitude * sum.Magnitude;
    }

    private static Matrix<double> Generator(Ensemble spins, int point, double uxHz, double uyHz)
    {
        double x = Math.Tau * spins.Scale[point] * uxHz, y = Math.Tau * spins.Scale[point] * uyHz, z = Math.Tau * spins.OffsetHz[point];
        return Matrix<double>.Build.DenseOfRowArrays(
            [-spins.Rate2, -z, y, 0],
            [z, -spins.Rate2, -x, 0],
            [-y, x, -spins.Rate1, spins.Rate1],
            [0, 0, 0, 0]);
    }

    private static Matrix<double> Exponential(Matrix<double> a)
    {
        int squarings = (int)Math.Ceiling(Math.Log2(1 + a.InfinityNorm()));
        Matrix<double> small = a / Math.Pow(2, squarings), term = Matrix<double>.Build.DenseIdentity(4), sum = term;
        for (int k = 1; k <= 20; k++)
            sum += term = term * small / k;
        for (int i = 0; i < squarings; i++)
            sum *= sum;
        return sum;
    }
}
