using System.Numerics;
using System.Runtime.InteropServices;
using Spired.Kernels;

namespace Spired;

/// <summary>
/// Signals as the solvers take them: the readings that are present, conjugated on request, weighted so that all have
/// the noise of a typical one, and, where the gain is to be fitted, brought to a scale that does not depend on it.
/// </summary>
internal sealed class Measurement
{
    private readonly double[] weights;

    public Measurement(Design design, Signals signals, ReconstructionOptions options, Engine engine)
    {
        (Design, Signals, Options, Engine) = (design, signals, options, engine);
        Measured = new Design(design.Problem, signals.Readings.GroupBy(reading => reading.ShotIndex, (index, readings) => new Shot(
            design.Shots[index].Segments, readings.Select(reading => design.Shots[index].ReadoutS[reading.ReadingIndex]))));
        double[] sigmas = [.. signals.Readings.Select(reading => options.Noise ?? reading.Sigma ?? 1)];
        double typical = sigmas.Order().ElementAt(sigmas.Length / 2), largest = signals.Readings.Max(reading => reading.Value.Magnitude);
        InputException.ThrowIf(options.Calibrate && largest == 0, $"Every signal is zero, so there is no gain to calibrate.");
        InputException.ThrowIf(!options.Calibrate && largest > 1e100,
            $"A signal is {largest:G3}, and the model's are at most 1. Calibrate the gain.");
        InputException.ThrowIf(sigmas.Max() / sigmas.Min() > 1e30,
            $"The sigmas run from {sigmas.Min():G3} to {sigmas.Max():G3}, too wide a range.");
        weights = Array.ConvertAll(sigmas, sigma => typical / sigma);
        Unit = options.Calibrate ? largest : 1;
        StatedNoise = options.Noise is null && signals.Readings[0].Sigma is null ? null : typical / Unit;
        Values = new double[2 * weights.Length];
        for (int i = 0; i < weights.Length; i++)
            AsComplex(Values)[i] = Sense(signals.Readings[i].Value) / Unit * weights[i];
    }

    public Design Design { get; }

    /// <summary>The design without its missing readings.</summary>
    public Design Measured { get; }

    public Signals Signals { get; }

    public ReconstructionOptions Options { get; }

    public Engine Engine { get; }

    public Workers Workers => Engine.Workers;

    /// <summary>x and y of each reading in turn.</summary>
    public double[] Values { get; }

    /// <summary>What 1 in <see cref="Values"/> is in the signals' own units.</summary>
    public double Unit { get; }

    /// <summary>The noise on each of <see cref="Values"/>, where the user stated it.</summary>
    public double? StatedNoise { get; }

    /// <summary>Rows x and y as the complex readings that they are.</summary>
    public static Span<Complex> AsComplex(Span<double> values) => MemoryMarshal.Cast<double, Complex>(values);

    public static double[] Times(Complex factor, double[] values)
    {
        double[] product = [.. values];
        foreach (ref Complex value in AsComplex(product))
            value *= factor;
        return product;
    }

    public static double[] Conjugated(double[] values) => [.. values.Select((value, i) => i % 2 == 0 ? value : -value)];

    /// <summary>The rows of the response matrix that belong to <see cref="Values"/>, with the same weights.</summary>
    public Matrix ResponseOn(Grid grid)
    {
        Matrix response = Response.Of(Measured, grid, Engine);
        for (int row = 0; row < response.Rows; row++)
            Vectors.Scale(response.Row(row), weights[row / 2]);
        return response;
    }

    /// <summary>Values like <see cref="Values"/>, back in the user's units and sense of rotation.</summary>
    public Signals Restore(double[] values) => new(Signals.Readings.Select(
        (reading, i) => reading with { Value = Sense(AsComplex(values)[i]) / weights[i] * Unit }));

    private Complex Sense(Complex value) => Options.Conjugate ? Complex.Conjugate(value) : value;
}
