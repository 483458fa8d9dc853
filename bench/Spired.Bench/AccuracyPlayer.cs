using System.Numerics;

namespace Spired.Bench;

/// <summary>
/// An instrument that plays a design by code of its own, which shares nothing with the kernels or with the effects that are fitted.
/// </summary>
internal sealed record AccuracyPlayer
{
    /// <summary>A segment with relaxation is this many doublings of a short step, whose splitting error is then below 1e-5.</summary>
    private const int Doublings = 12;

    public double T1S { get; init; } = double.PositiveInfinity;

    public double T2S { get; init; } = double.PositiveInfinity;

    /// <summary>The amplifier's gain for a field, given as a share of the design's strongest.</summary>
    public Func<double, double> Amplifier { get; init; } = _ => 1;

    /// <summary>What is added to every offset, in Hz, from 0 at the first shot to 1 at the last.</summary>
    public Func<double, double> DriftHz { get; init; } = _ => 0;

    /// <summary>The time that every pulse loses at its start.</summary>
    public double DelayS { get; init; }

    /// <summary>A tanh amplifier that loses this share of the strongest field.</summary>
    public static Func<double, double> Tanh(double loss)
    {
        double drive = Math.Sqrt(3 * loss);
        for (int step = 0; step < 20; step++)
            drive *= Math.Sqrt(loss / (1 - Math.Tanh(drive) / drive));
        return share => share == 0 ? 1 : Math.Tanh(drive * share) / (drive * share);
    }

    /// <summary>A drift that settles with the experiment's length for its time constant, and is zero in the middle.</summary>
    public static Func<double, double> Settling(double totalHz) =>
        time => totalHz * (Math.Exp(-0.5) - Math.Exp(-time)) / (1 - Math.Exp(-1));

    public Signals Record(Design design, Sample sample, Complex gain, double noise, SeededRandom random)
    {
        double topHz = design.Shots.SelectMany(shot => shot.Segments).Max(segment => double.Hypot(segment.UxHz, segment.UyHz));
        List<Reading> readings = [];
        foreach (var (index, shot) in design.Shots.Index())
        {
            Segment[] played = [.. Play(shot, topHz)];
            double shiftHz = DriftHz(index / (design.Shots.Length - 1.0));
            var sums = new Complex[shot.ReadoutS.Length];
            foreach (Spin spin in sample.Spins)
            {
                Complex m = spin.Probability * Excite(played, 1 + spin.Alpha, spin.OffsetHz + shiftHz);
                for (int j = 0; j < sums.Length; j++)
                    sums[j] += m * Complex.Exp(new Complex(-1 / T2S, Math.Tau * (spin.OffsetHz + shiftHz)) * shot.ReadoutS[j]);
            }
            readings.AddRange(sums.Select((sum, j) =>
                new Reading(index, j, gain * (sum + noise * new Complex(random.Normal(), random.Normal())))));
        }
        return new Signals(readings);
    }

    /// <summary>Overwrites c with a after b, for affine maps held as three rows of four.</summary>
    private static void Compose(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> c)
    {
        for (int i = 0; i < 12; i += 4)
        {
            for (int j = 0; j < 4; j++)
                c[i + j] = a[i] * b[j] + a[i + 1] * b[4 + j] + a[i + 2] * b[8 + j];
            c[i + 3] += a[i + 3];
        }
    }

    /// <summary>Rodrigues' right-handed rotation about a field in Hz.</summary>
    private static void Rotation(double x, double y, double z, double durationS, Span<double> map)
    {
        double length = Math.Sqrt(x * x + y * y + z * z) + double.Epsilon;
        var (s, c) = Math.SinCos(Math.Tau * length * durationS);
        (x, y, z, double k) = (x / length, y / length, z / length, 1 - c);
        ((ReadOnlySpan<double>)[
            c + k * x * x, k * x * y - s * z, k * x * z + s * y, 0,
            k * x * y + s * z, c + k * y * y, k * y * z - s * x, 0,
            k * x * z - s * y, k * y * z + s * x, c + k * z * z, 0]).CopyTo(map);
    }

    private IEnumerable<Segment> Play(Shot shot, double topHz)
    {
        double endS = 0, riseS = double.PositiveInfinity;
        foreach (var (uxHz, uyHz, durationS) in shot.Segments)
        {
            double fieldHz = double.Hypot(uxHz, uyHz), gain = Amplifier(fieldHz / topHz), startS = endS;
            riseS = fieldHz > 0 && durationS > 0 ? Math.Min(riseS, startS + DelayS) : riseS;
            endS += durationS;
            yield return new Segment(gain * uxHz, gain * uyHz, Math.Clamp(endS - riseS, 0, durationS));
        }
    }

    private Complex Excite(Segment[] segments, double scale, double offsetHz)
    {
        Span<double> map = stackalloc double[12], other = stackalloc double[12];
        int doublings = double.IsFinite(T2S) ? Doublings : 0;
        (double x, double y, double z) = (0, 0, 1);
        foreach (var (uxHz, uyHz, durationS) in segments)
        {
            double stepS = Math.ScaleB(durationS, -doublings);
            Rotation(scale * uxHz, scale * uyHz, offsetHz, stepS, map);
            if (doublings > 0)
            {
                (double e1, double e2) = (Math.Exp(-stepS / 2 / T1S), Math.Exp(-stepS / 2 / T2S));
                ReadOnlySpan<double> halfDecay = [e2, 0, 0, 0, 0, e2, 0, 0, 0, 0, e1, 1 - e1];
                Compose(map, halfDecay, other);
                Compose(halfDecay, other, map);
            }
            for (int done = 0; done < doublings; done += 2)
            {
                Compose(map, map, other);
                Compose(other, other, map);
            }
            (x, y, z) = (map[0] * x + map[1] * y + map[2] * z + map[3], map[4] * x + map[5] * y + map[6] * z + map[7],
                map[8] * x + map[9] * y + map[10] * z + map[11]);
        }
        return new Complex(x, y);
    }
}
