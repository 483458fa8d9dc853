using System.Globalization;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public class ArrayTests
{
    /// <summary>Defines save73, which lays a file out as MATLAB's -v7.3 does.</summary>
    private const string Save73 = """
        import h5py, scipy.sparse
        def save73(path, variables, order=b'\0\2IM', **options):
            def stored(a):
                return np.rec.fromarrays([a.real, a.imag], names='real,imag') if a.dtype.kind == 'c' else a
            with h5py.File(path, 'w', userblock_size=512) as f:
                f.create_group('#refs#')
                for name, a in variables.items():
                    if isinstance(a, str):
                        item, kind = f.create_dataset(name, data=np.array([[ord(c)] for c in a], 'u2')), 'char'
                    elif scipy.sparse.issparse(a):
                        item, kind = f.create_group(name), 'double'
                        item['data'], item['ir'], item['jc'] = a.data, a.indices.astype('u8'), a.indptr.astype('u8')
                        item.attrs['MATLAB_sparse'] = np.uint64(a.shape[0])
                    else:
                        item = f.create_dataset(name, data=stored(a.T), **options)
                        kind = {'float64': 'double', 'float32': 'single'}.get(a.real.dtype.name, a.real.dtype.name)
                    item.attrs['MATLAB_class'] = np.bytes_(kind)
            with open(path, 'r+b') as f:
                f.write(b'MATLAB 7.3 MAT-file'.ljust(124) + order)

        """;

    private static readonly double[] Weights = [.. Enumerable.Range(1, 6).Select(weight => weight / 21.0)];

    [Theory]
    [InlineData("testmatrix_6.5.1_GLNX86.mat", null)]
    [InlineData("testmatrix_7.4_GLNX86.mat", null)]
    [InlineData("testmulti_7.4_GLNX86.mat", "a")]
    public void MATLABs_matrix_reads(string name, string? variable)
    {
        NumericArray array = Read(Require.Shared($"data/matlab/{name}"), variable);
        Assert.Equal([3, 5], array.Shape);
        Assert.Equal([1, 2, 3, 4, 5, 2, 0, 0, 0, 0, 3, 0, 0, 0, 0], array.Real);
    }

    [Theory]
    [InlineData("testmulti_7.4_GLNX86.mat", "theta")]
    [InlineData("testhdf5_7.4_GLNX86.mat", null)]
    public void MATLABs_vector_reads(string name, string? variable)
    {
        NumericArray array = Read(Require.Shared($"data/matlab/{name}"), variable);
        Assert.Equal([1, 9], array.Shape);
        Near.Equal([.. Enumerable.Range(0, 9).Select(i => i * Math.PI / 4)], array.Real, 1e-15);
    }

    [Fact]
    public void Every_numeric_variable_in_SciPys_MAT_files_reads_as_in_SciPy()
    {
        using var scratch = new Scratch();
        string[] lines = Python.Run(scratch, """
            import glob, os, scipy.sparse
            for path in sorted(glob.glob(os.path.dirname(sio.matlab.__file__) + '/tests/data/*.mat')):
                try:
                    variables = sio.loadmat(path) if sio.matlab.matfile_version(path)[0] == 1 else {}
                except Exception:
                    continue
                for name, a in variables.items():
                    a = a.toarray() if scipy.sparse.issparse(a) else np.asarray(a)
                    if a.dtype.kind in 'fiubc' and not name.startswith('__'):
                        values = a.astype(complex).ravel()
                        print(path, name, 'x'.join(map(str, a.shape)), *map(repr, map(float, [*values.real, *values.imag])), sep='\t')
            """).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Require.That(lines.Length > 30, "SciPy's test data");
        Assert.Contains(lines, line => line.Contains("SOL2"));
        Assert.All(lines.Select(line => line.Split('\t')), cells =>
        {
            NumericArray array = Read(cells[0], cells[1]);
            Assert.Equal(cells[2], string.Join('x', array.Shape));
            Assert.Equal(cells[3..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)),
                [.. array.Real, .. array.Imaginary ?? new double[array.Real.Length]]);
        });
    }

    [Fact]
    public void A_truth_reads_the_same_in_every_type_order_and_format()
    {
        using var scratch = new Scratch();
        Python.Run(scratch, Save73 + """
            P = np.arange(1, 7).reshape(2, 3)
            for kind in 'f8 f4 i1 u1 i2 u2 i4 u4 i8 u8 c16 c8'.split():
                for layout, a in {'c': P, 'f': np.asfortranarray(P), 'column': P.reshape(6, 1, order='F'),
                    'row': P.reshape(1, 6, order='F')}.items():
                    a, name = a.astype(kind), kind + layout
                    np.save(name + '.npy', a)
                    np.save(name + 'big.npy', a.astype('>' + kind))
                    sio.savemat(name + '.mat', {'other': P.T, 'P_star': a, 'note': 'text', 's': {'a': 1}})
                    sio.savemat(name + 'z.mat', {'note': 'text', 'only': a}, do_compression=True)
                    save73(name + '73.mat', {'other': P.T, 'P_star': a})
                    save73(name + '73big.mat', {'only': a.astype('>' + kind), 'note': 'text'}, b'\2\0MI', compression='gzip')
            np.save('flat.npy', P.ravel('F').astype('f2'))
            for version in 2, 3:
                with open(f'version{version}.npy', 'wb') as f:
                    np.lib.format.write_array(f, P, version=(version, 0))
            sio.savemat('sparse.mat', {'P_star': scipy.sparse.csc_matrix(P * 1.0)})
            save73('sparse73.mat', {'P_star': scipy.sparse.csc_matrix(P * 1.0)})
            """);
        string[] files = Directory.GetFiles(scratch.Folder);
        Assert.Equal(293, files.Length);
        Assert.All(files, path => Assert.Equal(21, Read(path, null).Real.Sum()));
        Assert.All(files, path => Assert.Equal(Weights, TruthFile.Read(path, Examples.Grid).OnGrid(Examples.Grid).Probability));
    }

    [Fact]
    public void Signals_and_bases_read_from_arrays()
    {
        using var scratch = new Scratch();
        Python.Run(scratch, Save73 + """
            m = np.array([1 + 2j, 3 + 4j, 5 + 6j])
            np.save('s1.npy', m); np.save('s2.npy', np.c_[m.real, m.imag]); np.save('s3.npy', np.array([m.real, m.imag]))
            sio.savemat('s4.mat', {'signals': m, 't': m.real}); save73('s5.mat', {'m': m[:, None]})
            B = np.arange(12.).reshape(2, 3, 2)
            np.save('b1.npy', B); sio.savemat('b2.mat', {'B': B.reshape(6, 2, order='F')}); np.save('b3.npy', B.reshape(6, 2, order='F').T)
            np.save('ravel.npy', np.arange(1, 7))
            """);
        Assert.All(["s1.npy", "s2.npy", "s3.npy", "s4.mat", "s5.mat"], name => Assert.Equal(
            [new(0, 0, new(1, 2)), new(1, 0, new(3, 4)), new Reading(1, 1, new(5, 6))],
            SignalsFile.Read(scratch[name], Examples.Design).Readings));
        Assert.All(["b1.npy", "b2.mat", "b3.npy"], name =>
            Assert.Equal([1, 3, 5, 7, 9, 11], BasisFile.Read(scratch[name], Examples.Grid).Functions(6, seed: 0).Row(1).ToArray()));
        Assert.Equal(Weights,
            TruthFile.Read(scratch["ravel.npy"], Examples.Grid, new(Order: VectorOrder.OffsetFirst)).OnGrid(Examples.Grid).Probability);
    }

    [Fact]
    public void An_array_that_cannot_be_meant_is_refused_with_the_cause()
    {
        using var scratch = new Scratch();
        Python.Run(scratch, Save73 + """
            P = np.ones((2, 3))
            save73('swapped.mat', {'P_star': P.astype('>f8')})
            sio.savemat('two.mat', {'a': P, 'b': P, 'note': 'text'}); sio.savemat('text.mat', {'P_star': 'text'})
            sio.savemat('v4.mat', {'P_star': P}, format='4')
            np.save('turned.npy', P.T); np.save('nan.npy', P * np.nan); np.save('negative.npy', -P); np.save('complex.npy', 1j * P)
            np.save('pickle.npy', np.array([{}])); np.savez('archive.npz', P)
            sio.savemat('sum.mat', {'P_star': P}, do_compression=True)
            whole = open('sum.mat', 'rb').read()
            open('sum.mat', 'wb').write(whole[:-1] + bytes([whole[-1] ^ 1])); open('short.mat', 'wb').write(whole[:-9])
            """);
        (string Name, string Cause)[] cases =
        [
            ("two.mat", "The file holds \"a\", \"b\"."), ("text.mat", "not an array of numbers"), ("v4.mat", "-v7"),
            ("turned.npy", "Transpose"),
            ("nan.npy", "NaN"), ("negative.npy", "probability"), ("complex.npy", "must be real"), ("pickle.npy", "plain numbers"),
            ("archive.npz", "numpy.save"), ("sum.mat", "damaged"), ("short.mat", "cut short"), ("absent.mat", "no such file"),
            ("swapped.mat", "version 7.3"),
        ];
        Assert.All(cases, each => Refused(() => TruthFile.Read(scratch[each.Name], Examples.Grid), each.Name, each.Cause));
    }

    [Fact]
    public void NumPy_and_SciPy_open_what_is_written()
    {
        using var scratch = new Scratch();
        Distribution Times(double factor) => new(Examples.Grid, Enumerable.Range(1, 6).Select(i => i / 21.0 * factor));
        foreach (string extension in (string[])["npy", "mat"])
        {
            DistributionFile.Write(scratch[$"d.{extension}"], Times(1), Times(0.5), Times(2));
            SignalsFile.Write(scratch[$"s.{extension}"], new Signals([new(0, 0, new(1, 2)), new(1, 0, new(3, -4))]));
        }
        Python.Run(scratch, """
            from numpy.testing import assert_array_equal as same
            P, d = np.arange(1, 7).reshape(2, 3) / 21, sio.loadmat('d.mat')
            same(np.load('d.npy'), P); same(d['probability'], P); same(d['lower'], P / 2); same(d['upper'], P * 2)
            same(d['alpha'], [[-0.1], [0.1]]); same(d['offset_hz'], [[180, 200, 220]])
            same(np.load('s.npy'), [1 + 2j, 3 - 4j]); same(sio.loadmat('s.mat')['signals'], [[1 + 2j], [3 - 4j]])
            """);
    }

    private static NumericArray Read(string path, string? variable) =>
        ArrayFile.Parse(File.ReadAllBytes(path), new WantedArray(variable, "P_star"))!;
}
