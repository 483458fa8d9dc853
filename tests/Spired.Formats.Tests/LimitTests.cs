using System.IO.Compression;
using System.Numerics;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

/// <summary>Damaged and oversized files are refused, at a cost that their size on disk accounts for.</summary>
public sealed class LimitTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("design.json")]
    [InlineData("signals.csv")]
    [InlineData("pulses.csv")]
    [InlineData("truth.csv")]
    [InlineData("basis.csv")]
    [InlineData("truth.npy")]
    [InlineData("truth.mat")]
    [InlineData("signals.mat")]
    [InlineData("truth.compressed.mat")]
    [InlineData("truth.sparse.mat")]
    [InlineData("acqus")]
    [InlineData("acqu2s")]
    [InlineData("ser")]
    public void Mutations_are_read_or_refused(string name)
    {
        Action read = Write(scratch[name]);
        Damage.IsReadOrRefused(scratch[name], read, trials: name.Contains('.') ? 1500 : 150);
    }

    [Fact]
    public void Sizes_past_the_limits_are_refused_before_the_memory_is_taken()
    {
        void Check(string name, Action<string> make, string cause)
        {
            make(scratch[name]);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Refused(() => TruthFile.Read(scratch[name], Examples.Grid), cause);
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Damage.Allowance);
        }
        static Action<string> Sized(long bytes) => path =>
        {
            using FileStream file = File.Create(path);
            file.SetLength(bytes);
        };
        static Action<string> Matrix(int rows, int columns, int bytes) => path =>
            File.WriteAllBytes(path,
                Compressed([.. MatHeader, .. Words(14, bytes + 48, 6, 8, 6, 0, 5, 8, rows, columns, 0x10001, 'P', 9, bytes)]));
        Check("long.csv", Sized(Limits.TextBytes + 1L), "the limit is 268,435,456");
        Check("long.npy", Sized(Limits.ArrayBytes + 1L), "the limit is 1,073,741,824");
        Check("wide.csv", path => File.WriteAllText(path, new string(',', 100_000) + "x"), "columns in a line");
        Check("inflated.mat", Matrix(16_000, 16_000, 2_048_000_000), "once decompressed");
        Check("large.mat", Matrix(10_000, 10_000, 800_000_000), "100,000,000 values in the array");
        Check("hollow.mat", Matrix(500, 500, 2_000_000), "cut short");
        Check("many.mat", path =>
            File.WriteAllBytes(path, [.. MatHeader, .. Enumerable.Repeat(Words(14, 0), 20_000).SelectMany(bytes => bytes)]), "variables");
        Check("large.npy", path => NpyFile.Write(path, new NumericArray("", [100_000, 100_000], [])), "values in the array");
    }

    private static byte[] MatHeader => [.. new byte[124], 0, 1, (byte)'I', (byte)'M'];

    private static byte[] Words(params int[] words) => [.. words.SelectMany(BitConverter.GetBytes)];

    /// <summary>A MAT-file of one variable, as MATLAB's -v7 stores it.</summary>
    private static byte[] Compressed(byte[] file)
    {
        var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            zlib.Write(file.AsSpan(128));
        return [.. MatHeader, .. Words(15, (int)packed.Length), .. packed.ToArray()];
    }

    /// <summary>Writes a sound file of the kind that the name says, and returns how to read it.</summary>
    private Action Write(string path)
    {
        var distribution = new Distribution(Examples.Grid, [1, 2, 3, 4, 5, 6]);
        switch (Path.GetFileName(path).Split('.'))
        {
            case ["design", _]:
                File.Copy(Examples.Sample("design-1.json"), path);
                return () => DesignFile.Read(path);
            case ["signals", _]:
                SignalsFile.Write(path, Simulator.Run(Examples.Design, Spired.Sample.From(distribution)));
                return () => SignalsFile.Read(path, Examples.Design);
            case ["pulses", _]:
                new CsvExport().Prepare(Examples.Design, path).Write();
                return () => PulsesFile.Read(path);
            case ["basis", _]:
                File.WriteAllText(path, "1;0,5\n2;0\n3;0\n4;0\n5;0\n6;1\n");
                return () => BasisFile.Read(path, Examples.Grid);
            case ["truth", "sparse", _]:
                File.WriteAllBytes(path,
                    [.. MatHeader, .. Words(14, 88, 6, 8, 5, 2, 5, 8, 2, 3, 0x10001, 'P', 5, 8, 1, 0, 5, 16, 0, 1, 1, 2, 0x20002, 0x0201)]);
                break;
            case ["truth", "csv"]:
                DistributionFile.Write(path, distribution);
                break;
            case ["truth", .. var kind]:
                ArrayFile.TryWrite(path, new NumericArray("P_star", [2, 3], [.. distribution.Probability]));
                if (kind is ["compressed", _])
                    File.WriteAllBytes(path, Compressed(File.ReadAllBytes(path)));
                break;
            default:
                new Spectrometer { Points = 64, RateHz = 2000, Delay = 4.5, Floats = true }.Record(scratch.Folder,
                    [_ => Complex.One, time => time]);
                return () => FidReducer.Reduce(RawData.Read(scratch.Folder), Examples.Design);
        }
        return () => TruthFile.Read(path, Examples.Grid);
    }
}
