using System.Numerics;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

/// <summary>Arrays of FIDs, and formats that are refused by name.</summary>
public sealed class RawDataTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Arrays_from_NumPy_and_SciPy_hold_FIDs_once_their_dwell_time_is_given()
    {
        Python.Run(scratch, """
            fids = np.arange(1, 193).reshape(2, 3, 32) * (1 - 2j)
            np.save('coils.npy', fids.astype(np.complex64))
            np.save('fortran.npy', np.asfortranarray(fids))
            sio.savemat('coils.mat', {'fids': fids, 'other': 1})
            np.save('one.npy', fids[:, 2])
            np.save('flat.npy', fids[:, 2].ravel())
            np.save('turned.npy', fids[:, 2].T)
            np.save('real.npy', fids.real)
            """);
        var options = new RawDataOptions { DwellS = 1e-4, Design = Examples.Design };
        foreach (string name in (string[])["coils.npy", "fortran.npy", "coils.mat", "one.npy"])
        {
            Assert.True(RawData.IsAt(scratch[name], options) && !RawData.IsAt(scratch[name]));
            Fids fids = RawData.Read(scratch[name], options);
            Assert.Equal((2, 32, new Complex(166, -332)), (fids.Count, fids.Points, fids.PointsOf(1, fids.Coils - 1)[5]));
        }
        Fids flat = RawData.Read(scratch["flat.npy"],
            new() { Design = Examples.Design, Export = new("pulseq") { Adc = new(32, 1e-5, 4e-5) } });
        Assert.Equal((2, 1e-5, 4e-5), (flat.Count, flat.DwellS, flat.DeadTimeS));
        Refused(() => RawData.Read(scratch["turned.npy"], options), "Transpose");
        Refused(() => RawData.Read(scratch["real.npy"], options), "must be complex");
        Damage.IsReadOrRefused(scratch["one.npy"], () => RawData.Read(scratch["one.npy"], options), trials: 500);
    }

    [Theory]
    [InlineData("a.jdf", "JEOL.NMR\u0001", "JEOL")]
    [InlineData("a.tnt", "TNT1.005", "Tecmag")]
    [InlineData("data.1d", "SORPATAD1.1V", "Magritek")]
    [InlineData("acqu.par", "nrPnts = 16384", "Magritek")]
    [InlineData("acqp", "##TITLE=Parameter List, ParaVision", "ParaVision")]
    public void Other_vendors_are_refused_by_name_with_the_way_round(string name, string start, string vendor)
    {
        scratch.Write(vendor == "Magritek" ? "acqu.par" : "notes", "");
        foreach (string path in (string[])[scratch.Write(name, start), scratch.Folder])
        {
            Assert.True(RawData.IsAt(path));
            Refused(() => RawData.Read(path), vendor, ".npy");
        }
    }

    [Fact]
    public void ParaVision_is_named_even_where_it_left_TopSpins_parameters()
    {
        foreach (string name in (string[])["acqp", "method", "acqus", "fid"])
            scratch.Write(name, "##TITLE=Parameter List");
        Refused(() => RawData.Read(scratch.Folder), "ParaVision", ".npy");
    }

    [Theory]
    [InlineData(20, 40, null)]
    [InlineData(40, 20, "array_transposed")]
    public void An_array_with_more_FIDs_than_points_is_suspected_of_lying_the_other_way(int rows, int columns, string? code)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, rows * columns)];
        NpyFile.Write(scratch["f.npy"], new NumericArray("", [rows, columns], ones, ones));
        Assert.Equal(code, RawData.Read(scratch["f.npy"], new() { DwellS = 1e-4 }).Warnings.SingleOrDefault()?.Code);
    }
}
