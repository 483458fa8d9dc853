using System.Numerics;

namespace Spired.Formats.Tests;

/// <summary>How the step at the start of an FID comes out of the receiver.</summary>
public enum Edge
{
    /// <summary>Zeros, then the signal.</summary>
    Sharp,

    /// <summary>Through a windowed-sinc decimation filter as long as twice its delay, which rings as a real one does.</summary>
    Filtered,
}

/// <summary>Records FIDs the way TopSpin stores them.</summary>
internal sealed record Spectrometer
{
    public int Points { get; init; } = 1500;

    public double RateHz { get; init; } = 5000;

    public double Delay { get; init; } = 67.9862;

    public Edge Edge { get; init; } = Edge.Filtered;

    public bool BigEndian { get; init; }

    public bool Floats { get; init; } = true;

    public double Gain { get; init; } = 1;

    public double Noise { get; init; }

    /// <summary>The lines of acqus that tell the delay, or null to state it as GRPDLY.</summary>
    public string? DelayParameters { get; init; }

    public int RowBytes => (Points * (Floats ? 16 : 8) + 1023) / 1024 * 1024;

    /// <summary>Writes an experiment with a row for each signal, a function of the time since the acquisition began.</summary>
    public string Record(string folder, IReadOnlyList<Func<double, Complex>> signals)
    {
        File.WriteAllText(Path.Combine(folder, "acqus"), FormattableString.Invariant($"""
            ##TITLE= Parameter file
            ##$AQ_mod= 3
            ##$BYTORDA= {(BigEndian ? 1 : 0)}
            ##$D= (0..3)
            0 5 0 0
            ##$DTYPA= {(Floats ? 2 : 0)}
            {DelayParameters ?? FormattableString.Invariant($"##$GRPDLY= {Delay}")}
            ##$SW_h= {RateHz}
            ##$TD= {2 * Points} $$ real and imaginary
            ##END=
            """));
        if (signals.Count > 1)
            File.WriteAllText(Path.Combine(folder, "acqu2s"), $"##$TD= {signals.Count}\n##END=\n");
        var random = new SeededRandom(7);
        var file = new byte[signals.Count * RowBytes];
        for (int row = 0; row < signals.Count; row++)
        {
            Sample(signals[row])
                .Select(point => Gain * (point + Noise * new Complex(random.Normal(), random.Normal())))
                .SelectMany(point => Bytes(point.Real).Concat(Bytes(point.Imaginary))).ToArray().CopyTo(file, row * RowBytes);
        }
        File.WriteAllBytes(Path.Combine(folder, signals.Count > 1 ? "ser" : "fid"), file);
        return folder;
    }

    private IEnumerable<Complex> Sample(Func<double, Complex> signal)
    {
        const int Oversampling = 8;
        double Tap(double lag) =>
            (lag == 0 ? 1 : double.SinPi(lag) / (Math.PI * lag)) * Math.Exp(-12 * Math.Pow(lag / Delay, 2)) / Oversampling;
        Complex[] fine = Edge == Edge.Sharp ? [] :
            [.. Enumerable.Range(0, (int)(3 * Delay * Oversampling)).Select(i => signal((i + 0.5) / Oversampling / RateHz))];
        return Enumerable.Range(0, Points).Select(n => n - Delay).Select(time => Edge == Edge.Filtered && time < Delay
            ? fine.Select((value, i) => value * Tap(time - (i + 0.5) / Oversampling)).Aggregate(Complex.Add)
            : time < 0 ? 0 : signal(time / RateHz));
    }

    private IEnumerable<byte> Bytes(double value)
    {
        byte[] bytes = Floats ? BitConverter.GetBytes(value) : BitConverter.GetBytes((int)Math.Round(value));
        return BigEndian ? Enumerable.Reverse(bytes) : bytes;
    }
}
