using System.Numerics;
using System.Runtime.InteropServices;
using Spired.Kernels;

namespace Spired;

/// <summary>An instrument's two signs.</summary>
internal readonly record struct Signs(bool Conjugate, bool MirrorOffsets);

/// <summary>
/// Signals as the solvers take them: the readings that are present, conjugated on request, weighted so that all have
/// the noise of a typical one, and, where the gain is to be fitted, brought to a scale that does not depend on it.
/// </summary>
internal sealed class Measurement
{
    private readonly double typicalSigma;
    private readonly int[] firstRows;

    public Measurement(Design design, Signals signals, ReconstructionOptions options, Engine engine)
        : this(design, signals, options, engine, whole: null)
    {
    }

    /// <summary>A part of a <paramref name="whole"/> keeps its units.</summary>
    private Measurement(Design design, Signals signals, ReconstructionOptions options, Engine engine, Measurement? whole)
    {
        (Design, Signals, Options, Engine) = (design, signals, options, engine);
        var shots = signals.Readings.GroupBy(reading => reading.ShotIndex, reading => reading.ReadingIndex).ToArray();
        ShotIndexes = Array.ConvertAll(shots, shot => shot.Key);
        Measured = new Design(design.Problem, shots.Select(shot =>
            new Shot(design.Shots[shot.Key].Segments, shot.Select(reading => design.Shots[shot.Key].ReadoutS[reading]))));
        firstRows = new int[shots.Length + 1];
        for (int shot = 0; shot < shots.Length; shot++)
            firstRows[shot + 1] = firstRows[shot] + 2 * Measured.Shots[shot].ReadoutS.Length;
        Instrument = new InstrumentTerms(design, options.MirrorOffsets);

        double[] sigmas = [.. signals.Readings.Select(reading => options.Noise ?? reading.Sigma ?? 1)];
        typicalSigma = whole?.typicalSigma ?? sigmas.Order().ElementAt(sigmas.Length / 2);
        Largest = whole?.Largest ?? signals.Readings.Max(reading => Sense(reading.Value).Magnitude);
        InputException.ThrowIf(options.Calibrate && Largest == 0, $"Every signal is zero, so there is no gain to calibrate.");
        InputException.ThrowIf(!options.Calibrate && Largest > 1e100,
            $"A signal is {Largest:G3}, and the model's are at most 1. Calibrate the gain.");
        InputException.ThrowIf(sigmas.Max() / sigmas.Min() > 1e30,
            $"The sigmas run from {sigmas.Min():G3} to {sigmas.Max():G3}, too wide a range.");
        Weights = Array.ConvertAll(sigmas, sigma => typicalSigma / sigma);
        Values = new double[2 * Weights.Length];
        for (int i = 0; i < Weights.Length; i++)
            AsComplex(Values)[i] = Sense(signals.Readings[i].Value) / Unit * Weights[i];
    }

    public Design Design { get; }

    /// <summary>The design without its missing readings.</summary>
    public Design Measured { get; }

    /// <summary>The place in <see cref="Design"/> of each shot of <see cref="Measured"/>.</summary>
    public int[] ShotIndexes { get; }

    public InstrumentTerms Instrument { get; }

    public Signals Signals { get; }

    public ReconstructionOptions Options { get; }

    public Engine Engine { get; }

    public Workers Workers => Engine.Workers;

    /// <summary>x and y of each reading in turn. A y that was not recorded is zero.</summary>
    public double[] Values { get; }

    /// <summary>How many of <see cref="Values"/> were recorded.</summary>
    public int Count => Signals.RealOnly ? Weights.Length : Values.Length;

    public double Rms => Vectors.Norm(Values) / Math.Sqrt(Count);

    /// <summary>The factor that each reading has in <see cref="Values"/>.</summary>
    public double[] Weights { get; }

    /// <summary>The size of the largest reading, in the signals' own units.</summary>
    public double Largest { get; }

    /// <summary>What 1 in <see cref="Values"/> is in the signals' own units.</summary>
    public double Unit => Options.Calibrate ? Largest : 1;

    /// <summary>The noise on each of <see cref="Values"/>, where the user stated it.</summary>
    public double? StatedNoise => Options.Noise is null && Signals.Readings[0].Sigma is null ? null : typicalSigma / Unit;

    /// <summary>
    /// What the gain may be without calibration. Spins that turn the other way give −m(ux, uy, −Δ), but offsets that are
    /// merely counted the other way give +m(ux, uy, −Δ).
    /// </summary>
    public Complex[] KnownGains => Options.MirrorOffsets ? [-1, 1] : [1];

    /// <summary>Rows x and y as the complex readings that they are.</summary>
    public static Span<Complex> AsComplex(Span<double> values) => MemoryMarshal.Cast<double, Complex>(values);

    public static double[] Times(Complex factor, double[] values)
    {
        double[] product = [.. values];
        foreach (ref Complex value in AsComplex(product))
            value *= factor;
        return product;
    }

    /// <summary>The angle of the line in the x–y plane that these readings lie nearest to.</summary>
    public static double AxisOf(double[] values)
    {
        Complex squares = 0;
        foreach (Complex value in AsComplex(values))
            squares += value * value;
        return squares.Phase / 2;
    }

    /// <summary>The rows that belong to one shot of <see cref="Measured"/>, of a matrix with a row for each value.</summary>
    public Matrix RowsOf(int shot, Matrix matrix) => matrix.RowRange(firstRows[shot], firstRows[shot + 1] - firstRows[shot]);

    /// <summary>The response matrix on an ideal instrument, with the weights of <see cref="Values"/>.</summary>
    public Matrix ResponseOn(Grid grid) =>
        new GridResponse(this, grid, Playback.Of(Design, Options.MirrorOffsets)).Transposed.Transposed.Copy();

    /// <summary>The measured design, for the offsets that the spins have in the model's sense.</summary>
    public Design AsModelled()
    {
        var (grid, limits, relaxation) = (Design.Problem.Grid, Design.Problem.Limits, Design.Problem.Relaxation);
        return !Options.MirrorOffsets ? Measured
            : new Design(new Problem(new Grid(grid.Alpha, grid.OffsetHz.Reverse().Select(offsetHz => -offsetHz)),
                limits, relaxation), Measured.Shots);
    }

    /// <summary>The other conventions, nearest first. Conjugation does nothing to a real part, nor the mirror to a centred range.</summary>
    public IEnumerable<Signs> OtherSigns(bool mirrorToo)
    {
        var (conjugate, mirror, offsets) = (Options.Conjugate, Options.MirrorOffsets, Design.Problem.Grid.OffsetHz);
        Signs[] others = [new(!conjugate, mirror), new(conjugate, !mirror), new(!conjugate, !mirror)];
        mirrorToo &= offsets[0] != -offsets[^1] || !Options.Calibrate;
        return others.Where(signs => (signs.Conjugate == conjugate || !Signals.RealOnly) && (signs.MirrorOffsets == mirror || mirrorToo));
    }

    public Measurement With(Signs signs) =>
        new(Design, Signals, Options with { Conjugate = signs.Conjugate, MirrorOffsets = signs.MirrorOffsets }, Engine, this);

    /// <summary>
    /// About this many of the readings, or all where they are not many more. The choice is random, since even steps would alias.
    /// </summary>
    public Measurement Thinned(int readings)
    {
        if (Weights.Length <= 1.3 * readings)
            return this;
        var random = new SeededRandom(seed: 1, RandomStream.Thinning);
        var some = new Signals(Signals.Readings.OrderBy(_ => random.Uniform()).Take(readings)) { RealOnly = Signals.RealOnly };
        return new(Design, some, Options, Engine, this);
    }

    /// <summary>Values like <see cref="Values"/>, back in the user's units and sense of rotation.</summary>
    public Signals Restore(double[] values) =>
        new(Signals.Readings.Select((reading, i) => reading with { Value = Sense(AsComplex(values)[i]) / Weights[i] * Unit }))
        {
            RealOnly = Signals.RealOnly,
        };

    private Complex Sense(Complex value) => Signals.RealOnly ? value.Real : Options.Conjugate ? Complex.Conjugate(value) : value;
}
