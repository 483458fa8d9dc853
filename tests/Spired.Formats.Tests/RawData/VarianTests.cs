using System.Buffers.Binary;
using System.Numerics;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public sealed class VarianTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_real_FID_has_the_values_that_nmrglue_reads()
    {
        Fids fids = RawData.Read(Require.Shared("data/varian-proton"));
        Assert.Equal((1, 2048, 2e-5, 4e-5), (fids.Count, fids.Points, fids.DwellS, fids.DeadTimeS));
        Assert.Equal(new Complex(665310, -1039965), fids.PointsOf(0)[0]);
        Assert.Equal(new Complex(-588633, 1837957), fids.PointsOf(0).ToArray().Aggregate(Complex.Add));
    }

    [Theory]
    [InlineData("p1", true)]
    [InlineData("(d2,p1)", true)]
    [InlineData("d2", false)]
    [InlineData("d2,p1", false)]
    public void An_arrayed_pulse_width_gives_the_lengths_and_blocks_share_one_scale(string array, bool hasLengths)
    {
        Fids fids = RawData.Read(Write(array));
        Assert.Equal(hasLengths ? [2e-6, 4e-6, 6.5e-6] : new double?[3], fids.Rows.Select(fid => fid.PulseS));
        Assert.All(fids.Rows, fid => Assert.Equal(new Complex(-48, 60), fid.Coils[0][2]));
    }

    [Theory]
    [InlineData(0, 4, "cut short")]
    [InlineData(0, 2_000_000, "the limit")]
    [InlineData(2, 1 << 30, "the limit")]
    [InlineData(3, 8, "do not add up")]
    public void A_header_that_does_not_fit_the_file_is_refused(int word, int value, string cause)
    {
        byte[] file = File.ReadAllBytes(Path.Combine(Write("p1"), "fid"));
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(4 * word), value);
        File.WriteAllBytes(scratch["fid"], file);
        Refused(() => RawData.Read(scratch["fid"]), scratch["fid"], cause);
    }

    [Theory]
    [InlineData("fid")]
    [InlineData("procpar")]
    public void Damaged_copies_are_read_or_refused(string name)
    {
        Write("p1");
        Damage.IsReadOrRefused(scratch[name], () => RawData.Read(scratch.Folder), trials: 1000);
    }

    /// <summary>Three FIDs of 16-bit numbers: one scan, two scans, and four scans that were halved once.</summary>
    private string Write(string array)
    {
        static string Parameter(string name, int type, string values) => $"{name} {type} 1 1e9 0 0 2 1 0 1 64\n{values}\n0\n";
        scratch.Write("procpar", Parameter("array", 2, $"1 \"{array}\"") + Parameter("p1", 6, "3 2 4 6.5") + Parameter("d2", 3, "3 1 2 3")
            + Parameter("sw", 1, "1 5000") + Parameter("np", 7, "1 8"));
        static IEnumerable<byte> Shorts(params IEnumerable<int> values) =>
            values.SelectMany(value => (byte[])[(byte)(value >> 8), (byte)value]);
        static IEnumerable<byte> Block(int halvings, int scans) => Shorts(
            [halvings, 1, 1, 0, 0, scans, .. new int[8],
                .. Enumerable.Range(0, 8).Select(i => (i % 2 == 0 ? -12 : 12) * i * scans >> halvings)]);
        File.WriteAllBytes(scratch["fid"],
            [.. Shorts(0, 3, 0, 1, 0, 8, 0, 2, 0, 16, 0, 44, 0, 1, 0, 1), .. Block(0, 1), .. Block(0, 2), .. Block(1, 4)]);
        return scratch.Folder;
    }
}
