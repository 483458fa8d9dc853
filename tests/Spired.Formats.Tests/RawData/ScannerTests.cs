using System.Globalization;
using System.Numerics;
using static Spired.Formats.Tests.Examples;
using static Spired.Formats.Tests.Scanner;

namespace Spired.Formats.Tests;

/// <summary>Siemens twix and ISMRMRD.</summary>
public sealed class ScannerTests : IDisposable
{
    private const ulong Synchronous = 1 << 5, PhaseCorrection = 1 << 21, Noise = 1 << 25;
    private const string Signature = "0123456789abcdef0123456789abcdef";

    private static readonly Scan[] Mixed =
        [new(Synchronous, []), Numbered(1), Numbered(7, PhaseCorrection), Numbered(8, Noise), Numbered(2)];

    private static readonly ExportRecord Export = new("pulseq") { Adc = new(32, 3.125e-5, 1e-4), Signature = Signature };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Of_several_measurements_the_last_has_the_shots_and_any_may_have_noise()
    {
        Fids fids = RawData.Read(WriteTwix(scratch["meas.dat"],
            (Protocol(5000), [Numbered(9, Noise), Numbered(5)]), (Protocol(20000), Mixed)));
        AssertTwoShots(fids);
        // Samples a quarter as long have twice the noise.
        Assert.Equal([8, 9 / 2.0], fids.NoiseScans.Select(scan => scan[0][0].Real));
    }

    [Fact]
    public void Version_VB_is_read() => AssertTwoShots(RawData.Read(WriteTwixVb(scratch["meas.dat"], Protocol(20000), Mixed)));

    [Fact]
    public void After_Pulseq_the_timing_is_the_exports_and_the_signature_is_checked()
    {
        string path = WriteTwix(scratch["meas.dat"], (Protocol(10000, Signature), Mixed));
        Refused(() => RawData.Read(path), "does not hold its dwell time");
        Assert.Equal(2e-5, RawData.Read(path, new() { DwellS = 2e-5 }).DwellS);
        Fids fids = RawData.Read(path, new() { Export = Export });
        Assert.Equal((3.125e-5, 1e-4, 0), (fids.DwellS, fids.DeadTimeS, fids.Warnings.Length));
        Assert.Equal("other_design", Assert.Single(RawData.Read(path, new() { Export = Export with { Signature = "0" } }).Warnings).Code);
        Refused(() => RawData.Read(path, new() { Export = Export with { Adc = new(64, 1e-5, 0) } }), "64 samples", "have 32");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_twix_file_that_is_cut_anywhere_is_refused(bool vb)
    {
        string path = vb ? WriteTwixVb(scratch["meas.dat"], Protocol(1000), Mixed)
            : WriteTwix(scratch["meas.dat"], (Protocol(1000), Mixed));
        for (long length = new FileInfo(path).Length - 100; length > 16; length -= 97)
        {
            using (FileStream file = File.OpenWrite(path))
                file.SetLength(length);
            Refused(() => RawData.Read(path), "meas.dat", "cut short");
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Damaged_twix_files_are_read_or_refused_without_naming_the_patient(bool vb)
    {
        string path = vb ? WriteTwixVb(scratch["meas.dat"], Protocol(1000), Mixed)
            : WriteTwix(scratch["meas.dat"], (Protocol(5000), [Numbered(9, Noise)]), (Protocol(1000), Mixed));
        Damage.IsReadOrRefused(path, () => ReadAsTheProgramDoes(path), trials: 1000, secret: "Private");
    }

    [Fact]
    public void ISMRMRD_gives_what_h5py_reads_without_its_noise_and_navigator_scans()
    {
        string path = WriteIsmrmrd(scratch, 16, "head['flags'][3] = 1 << 22; head['discard_post'] = 2; head['sample_time_us'] = 2.6");
        double[] expected = [.. Python.Run(scratch, """
            import h5py
            rows = np.delete(h5py.File('scan.h5')['dataset/data'][:], [0, 3])
            print(*(float(v) for row in rows for v in row['data'].reshape(2, -1)[:, :-4].ravel()))
            """).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        Fids fids = RawData.Read(path);
        Assert.Equal((15, 2, 30, 2.6e-6), (fids.Count, fids.Coils, fids.Points, fids.DwellS));
        Assert.Equal(expected,
            fids.Rows.SelectMany(fid => fid.Coils).SelectMany(coil => coil).SelectMany(m => (double[])[m.Real, m.Imaginary]));
        Assert.Equal(2, Assert.Single(fids.NoiseScans).Length);
    }

    [Fact]
    public void Damaged_ISMRMRD_files_are_read_or_refused_without_naming_the_patient()
    {
        string path = WriteIsmrmrd(scratch, 4, "pass");
        byte[] whole = File.ReadAllBytes(path);
        // The HDF5 library reserves the length that a damaged record states, and only then finds that the file is shorter.
        Damage.IsReadOrRefused(path, () => ReadAsTheProgramDoes(path), trials: 600, secret: "Private", allowance: long.MaxValue);
        File.WriteAllBytes(path, whole[..^1]);
        Refused(() => RawData.Read(path), "cut short");
    }

    private static void ReadAsTheProgramDoes(string path) =>
        _ = RawData.IsAt(path) ? RawData.Read(path) : (object)SignalsFile.Read(path, Examples.Design);

    private static void AssertTwoShots(Fids fids)
    {
        Assert.Equal(2e-5, fids.DwellS);
        Assert.Equal<Complex[][]>([Numbered(1).Coils, Numbered(2).Coils], fids.Rows.Select(fid => fid.Coils));
    }
}
