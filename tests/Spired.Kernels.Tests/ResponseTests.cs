namespace Spired.Kernels.Tests;

public class ResponseTests
{
    public static TheoryData<string> Devices => TestDevices.Names;

    [Theory, MemberData(nameof(Devices))]
    public void Signals_agree_with_the_matrix_exponential(string name)
    {
        using IDevice device = TestDevices.Open(name);
        foreach (int points in new[] { 1, 3, 8, 13, 37 })
            CheckResponse(device, Samples.Spins(points), 1e-12);
    }

    [Theory, MemberData(nameof(Devices))]
    public void Relaxing_signals_agree_with_the_matrix_exponential(string name)
    {
        using IDevice device = TestDevices.Open(name);

        // Ordinary times, T2 alone, T1 = T2, T2 = 2·T1, a very fast decay, and critical damping of the spin on resonance.
        double critical = 1 + 2 * Math.Tau * double.Hypot(159, 159) * Samples.Spins(1).Scale[0];
        foreach (var (rate1, rate2) in new[] { (1, 10), (0, 25), (8, 8), (20, 10), (300, 1e5), (1, critical) })
            CheckResponse(device, Samples.Spins(11, rate1, rate2), 1e-10);
    }

    [Theory, MemberData(nameof(Devices))]
    public void A_field_along_x_takes_z_to_minus_y_and_an_offset_takes_x_to_y(string name)
    {
        using IDevice device = TestDevices.Open(name);
        using IEngine engine = device.Load(new Ensemble([1, 1], [0, 1e-3]));
        var response = new Matrix(6, 2);
        engine.Respond(new ShotBatch([new(0, 1, 0, 1), new(1, 2, 1, 3)], [250, 0, 0.001, 0, 250, 0.001], [0, 0, 250]), response);
        Near.Equal([0, -1, 1, 0], [response[0, 0], response[1, 0], response[2, 0], response[3, 0]], 1e-14);
        Near.Equal([0, 1], [response[4, 1], response[5, 1]], 1e-5);
    }

    [Theory, MemberData(nameof(Devices))]
    public void Gradients_agree_with_finite_differences(string name)
    {
        using IDevice device = TestDevices.Open(name);
        foreach (Ensemble spins in new[] { Samples.Spins(13), Samples.Spins(13, 2, 15) })
        {
            using IEngine engine = device.Load(spins);
            ShotBatch shots = Samples.Shots();
            Matrix weights = Samples.Entries(shots.Rows, spins.Points);
            var gradient = new double[shots.Controls.Length];
            engine.Pullback(shots, weights, gradient);

            double Weighted(int control, double shift)
            {
                double[] controls = [.. shots.Controls];
                controls[control] += shift;
                var response = new Matrix(shots.Rows, spins.Points);
                engine.Respond(shots with { Controls = controls }, response);
                return Products.Inner(weights, response);
            }
            for (int i = 0; i < gradient.Length; i++)
            {
                // A step that turns the spins by about 1e-5 rad.
                double step = i % 3 == 2 ? 1e-8 : 2e-5;
                Near.Equal((Weighted(i, step) - Weighted(i, -step)) / (2 * step), gradient[i], 1e-11 / step, $"control {i}");
            }
        }
    }

    [Theory, MemberData(nameof(Devices))]
    public void A_response_fills_its_block_and_nothing_around_it(string name)
    {
        using IDevice device = TestDevices.Open(name);
        using IEngine engine = device.Load(Samples.Spins(5));
        ShotBatch shots = Samples.Shots();
        Matrix alone = new(shots.Rows, 5), whole = Samples.Entries(shots.Rows + 2, 9), expected = whole.Copy();
        engine.Respond(shots, alone);
        engine.Respond(shots, whole.Block(1, 2, shots.Rows, 5));
        alone.CopyTo(expected.Block(1, 2, shots.Rows, 5));
        Assert.Equal(expected.Flat(), whole.Flat());
    }

    [Theory, MemberData(nameof(Devices))]
    public void W_accumulates_over_batches(string name)
    {
        using IDevice device = TestDevices.Open(name);
        foreach (var (rows, points) in new[] { (2, 1), (7, 13), (70, 41) })
        {
            Matrix a = Samples.Entries(rows, points), gram = new(points, points);
            device.AccumulateGram(a.RowRange(0, 1), gram);
            device.AccumulateGram(a.RowRange(1, rows - 1), gram);
            for (int i = 0; i < points; i++)
            {
                for (int j = i; j < points; j++)
                    Near.Equal(Enumerable.Range(0, rows).Sum(row => a[row, i] * a[row, j]), gram[i, j], 1e-12);
            }
        }
    }

    private static void CheckResponse(IDevice device, Ensemble spins, double tolerance)
    {
        using IEngine engine = device.Load(spins);
        ShotBatch shots = Samples.Shots();
        var response = new Matrix(shots.Rows, spins.Points);
        engine.Respond(shots, response);
        foreach (var (firstSegment, endSegment, firstReading, endReading) in shots.Shots)
        {
            for (int reading = firstReading; reading < endReading; reading++)
            {
                for (int point = 0; point < spins.Points; point++)
                {
                    var m = BlochReference.Signal(spins, point, shots.Controls.AsSpan((3 * firstSegment)..(3 * endSegment)),
                        shots.ReadoutS[reading]);
                    Near.Equal([m.Real, m.Imaginary], [response[2 * reading, point], response[2 * reading + 1, point]], tolerance);
                }
            }
        }
    }
}
