using MathNet.Numerics.LinearAlgebra;

namespace Spired.Kernels.Tests;

public class DenseTests
{
    public static TheoryData<int> Widths => [512, 256, 128];

    [Theory, MemberData(nameof(Widths))]
    public void Products_of_any_shape_and_layout_agree_with_MathNet(int bits)
    {
        foreach (var (m, k, n) in new[] { (1, 1, 1), (5, 3, 7), (6, 8, 32), (13, 300, 33), (400, 17, 200), (3, 0, 4) })
        {
            foreach (bool transposed in new[] { false, true })
            {
                Matrix a = transposed ? Samples.Entries(k, m).Transposed : Samples.Entries(m, k);
                Matrix b = transposed ? Samples.Entries(n, k, seed: 5).Transposed : Samples.Entries(k, n, seed: 5);
                Matrix c = Samples.Entries(m + 1, n + 3, seed: 6).Block(1, 2, m, n);
                Matrix<double> expected = k == 0 ? Of(c) : Of(c) - 2 * Of(a) * Of(b);
                Simd.OfWidth(bits).MultiplyAdd(-2, a, b, c, new Workers(3), upperOnly: false);
                Near.Equal(expected.ToRowMajorArray(), c.Flat(), 1e-12);
            }
        }
    }

    [Theory, MemberData(nameof(Widths))]
    public void W_larger_than_a_block_agrees_with_MathNet(int bits)
    {
        Matrix a = Samples.Entries(30, 421), gram = new(421, 421);
        TestDevices.Cpu(bits).AccumulateGram(a, gram);
        gram.MirrorUpper();
        Near.Equal(Of(a).TransposeThisAndMultiply(Of(a)).ToRowMajorArray(), gram.Flat(), 1e-12);
    }

    [Theory, MemberData(nameof(Widths))]
    public void Vector_operations_agree_with_plain_loops_at_every_length(int bits)
    {
        Simd simd = Simd.OfWidth(bits);
        for (int length = 0; length < 70; length++)
        {
            double[] x = Samples.Values(length), y = Samples.Values(length, seed: 9), p = [.. x], q = [.. y], sum = [.. y];
            simd.Rotate(p, q, 0.6, 0.8);
            simd.AddScaled(sum, 3, x);
            Near.Equal(x.Zip(y, (a, b) => a * b).Sum(), simd.Dot(x, y), 1e-13);
            Near.Equal([.. x.Zip(y, (a, b) => 3 * a + b)], sum, 1e-15);
            Near.Equal([.. x.Zip(y, (a, b) => 0.6 * a + 0.8 * b), .. x.Zip(y, (a, b) => 0.6 * b - 0.8 * a)], [.. p, .. q], 1e-15);
        }
    }

    [Fact]
    public void The_CPU_gives_the_same_bits_at_any_thread_count()
    {
        static double[] Everything(int threads)
        {
            using IDevice device = TestDevices.Cpu(Simd.Native.Bits, threads);
            using IEngine engine = device.Load(Samples.Spins(1203));
            ShotBatch shots = Samples.Shots();
            Matrix response = new(shots.Rows, 1203), gram = new(1203, 1203);
            var gradient = new double[shots.Controls.Length];
            engine.Respond(shots, response);
            engine.Pullback(shots, response, gradient);
            device.AccumulateGram(response, gram);
            gram.MirrorUpper();
            return [.. gradient, .. gram.Row(700)];
        }
        Assert.Equal(Everything(1), Everything(5));
    }

    private static Matrix<double> Of(Matrix a) => Matrix<double>.Build.Dense(a.Rows, a.Columns, (i, j) => a[i, j]);
}
