using System.Numerics;
using System.Text;
using Spired.Formats;
using Spired.Formats.Tests;
using static Spired.Cli.Tests.RawDataTests;

namespace Spired.Cli.Tests;

/// <summary>A Pulseq export, played by independent code into two coils, and stored as a scanner stores it.</summary>
public sealed class ScannerRoundTripTests : IDisposable
{
    private const int Shots = 20;
    private const ulong TwixNoise = 1 << 25;

    /// <summary>The protocol's dwell time, which a Pulseq sequence does not use.</summary>
    private const int StaleDwellNs = 5000;

    private static readonly Complex[] Sensitivities = [new(2e-4, -1e-4), new(-5e-5, 1.5e-4)];

    /// <summary>What a real receiver's filter did to the first samples.</summary>
    private static readonly double[] Settling = [0.9, 1.04, 0.98];

    private readonly Scratch scratch = new();
    private readonly SeededRandom random = new(2);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("meas.dat", "--readout 4:0.006")]
    [InlineData("meas.dat", "")]
    [InlineData("scan.h5", "--readout 4:0.006")]
    public void The_raw_file_gives_the_sample_with_no_flag_for_its_timing_and_no_output_names_the_patient(string file, string readout)
    {
        Record(file, readout);
        Outcome outcome = Reconstruct("s.played.json", file);
        Assert.Empty(Codes(outcome.Json));
        Assert.InRange(Phantom.OnGrid.ErrorOf(scratch["out"]), 0, 0.01);
        Design played = DesignFile.Read(scratch["s.played.json"]).Design;
        var errors = SignalsFile.Read(scratch["out/residuals.csv"], played).Readings
            .Zip(SignalsFile.Read(scratch["out/readings.csv"], played).Readings, (left, read) => left.Value.Magnitude / read.Sigma!.Value);
        Assert.InRange(Math.Sqrt(errors.Average(error => error * error) / 2), 0.5, 1.4);

        var written = Directory.GetFiles(scratch["out"], "*", SearchOption.AllDirectories).Select(File.ReadAllBytes);
        Assert.All([outcome.Out, outcome.Error, .. written.Select(Encoding.Latin1.GetString)],
            text => Assert.DoesNotContain("Private", text));
    }

    [Fact]
    public void A_twix_file_of_another_export_is_noticed()
    {
        Record("meas.dat", "");
        Run("export @d.json --raster-s 1e-5 --recovery-s 7 -o @other.seq");
        Assert.Equal(["other_design"], Codes(Reconstruct("other.played.json", "meas.dat").Json));
    }

    private void Record(string file, string readout)
    {
        Run($"design {Phantom.Problem} --method random --segments 3 --shots {Shots} {readout} -o @d.json");
        Run("export @d.json --raster-s 1e-5 -o @s.seq");
        Scan[] shots = [.. new PulseqPlayer().Play(scratch["s.seq"])
            .Select(read => Received(0, [.. read.Shot.ReadoutS.Select(Phantom.OnGrid.After(read.Shot.Segments))]))];
        Scan noise = Received(TwixNoise, new Complex[shots[0].Coils[0].Length]);
        if (file.EndsWith(".h5", StringComparison.Ordinal))
        {
            WriteIsmrmrd([noise, .. shots]);
            return;
        }
        string signature = File.ReadLines(scratch["s.seq"]).Last().Split(' ')[1];
        Scanner.WriteTwix(scratch[file],
            (Scanner.Protocol(StaleDwellNs), [Scanner.Numbered(1)]), (Scanner.Protocol(StaleDwellNs, signature), [noise, .. shots]));
    }

    private Scan Received(ulong flags, Complex[] signal) => new(flags, Array.ConvertAll(Sensitivities, sensitivity => signal
        .Select((value, n) => sensitivity * value * (n < Settling.Length ? Settling[n] : 1))
        .Select(value => value + 2e-7 * new Complex(random.Normal(), random.Normal())).ToArray()));

    /// <summary>The generator's first row is a noise scan, and so is the first of these.</summary>
    private void WriteIsmrmrd(Scan[] scans)
    {
        File.WriteAllBytes(scratch["samples"], [.. scans.SelectMany(scan => scan.Coils).SelectMany(coil => coil)
            .SelectMany(point => (float[])[(float)point.Real, (float)point.Imaginary]).SelectMany(BitConverter.GetBytes)]);
        Scanner.WriteIsmrmrd(scratch, Shots, $"head['number_of_samples'] = {scans[0].Coils[0].Length}; "
            + $"head['sample_time_us'] = {StaleDwellNs / 1000}; "
            + "[rows['data'].__setitem__(*row) for row in enumerate(np.fromfile('samples', 'f4').reshape(len(rows), -1))]");
    }

    /// <summary>The sample's spins lie on the grid, which is what the paper's solver assumes.</summary>
    private Outcome Reconstruct(string design, string file) =>
        Run($"reconstruct @{design} @{file} --solver constrained --calibrate --json -o @out");

    private Outcome Run(string line) => Outcome.Of(scratch, line).Succeeded();
}
