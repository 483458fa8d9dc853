using System.Runtime.InteropServices;
using PureHDF;

namespace Spired.Formats;

/// <summary>Reads MAT-files of version 7.3, which are HDF5 files with each variable at the root and its dimensions reversed.</summary>
internal sealed class Mat73Reader(bool bigEndian, WantedArray wanted)
{
    public NumericArray Read(ArraySegment<byte> bytes)
    {
        try
        {
            using var file = H5File.Open(new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false));
            return wanted.From(file.Children().Select(child => new MatVariable(child.Name, Reader(child))));
        }
        catch (Exception error) when (error is not InputException)
        {
            // PureHDF has no exception type of its own.
            throw new InputException(
                "The MAT-file of version 7.3 is damaged, or uses HDF5 features that cannot be read. Save it with -v7.", error);
        }
    }

    private Func<NumericArray>? Reader(IH5Object variable)
    {
        if (variable is IH5UnresolvedLink || !variable.AttributeExists("MATLAB_class")
            || variable.Attribute("MATLAB_class").Read<string>().TrimEnd('\0') is not ("double" or "single" or "logical"
                or "int8" or "int16" or "int32" or "int64" or "uint8" or "uint16" or "uint32" or "uint64"))
        {
            return null;
        }
        return variable switch
        {
            // An empty array stores its dimensions in place of values.
            _ when variable.AttributeExists("MATLAB_empty") => () => new NumericArray(variable.Name, [0, 0], []),
            IH5Dataset dataset => () => Stored(dataset).Transposed(),
            IH5Group group => () => Sparse(group).Transposed(),
            _ => null,
        };
    }

    private NumericArray Sparse(IH5Group group)
    {
        NumericArray Part(string name) => group.LinkExists(name) ? Stored(group.Dataset(name)) : new(name, [0], []);
        double[] columnStarts = Part("jc").Real, shape = [group.Attribute("MATLAB_sparse").Read<ulong>(), columnStarts.Length - 1];
        NumericArray.CountOf(shape, wanted.MaxValues);
        NumericArray data = Part("data");
        double[] Dense(double[] values) => SparseColumns.ToDense(shape, Part("ir").Real, columnStarts, values);
        return new NumericArray(group.Name, [(int)shape[1], (int)shape[0]], Dense(data.Real),
            data.Imaginary is null ? null : Dense(data.Imaginary));
    }

    private NumericArray Stored(IH5Dataset dataset)
    {
        double[] shape = Array.ConvertAll(dataset.Space.Dimensions, extent => (double)extent);
        NumericArray.CountOf(shape, wanted.MaxValues);
        if (dataset.Layout.Class == H5DataLayoutClass.Chunked)
            NumericArray.CountOf(Array.ConvertAll(dataset.Layout.Chunks, extent => (double)extent), wanted.MaxValues);
        bool complex = dataset.Type.Class == H5DataTypeClass.Compound;
        IH5DataType type = complex ? dataset.Type.Compound.Members[0].Type : dataset.Type;
        char kind = type.Class == H5DataTypeClass.FloatingPoint ? 'f' : type.FixedPoint.IsSigned ? 'i' : 'u';
        var numbers = new BinaryNumbers(kind, type.Size, bigEndian);
        if (!numbers.IsKnown || dataset.Type.Size != type.Size * (complex ? 2 : 1)
            || (complex && dataset.Type.Compound.Members is not [{ Name: "real", Offset: 0 }, { Name: "imag" }]))
        {
            throw new InputException($"The variable {TypedText.Quote(dataset.Name)} does not hold plain numbers of up to 64 bits.");
        }
        // PureHDF neither tells nor converts a byte order, so the header's holds. Only a typed read checks that it is the machine's.
        ReadOnlySpan<byte> bytes = (bigEndian || complex ? 1 : type.Size) switch
        {
            2 => MemoryMarshal.AsBytes<ushort>(dataset.Read<ushort[]>()),
            4 => MemoryMarshal.AsBytes<uint>(dataset.Read<uint[]>()),
            8 => MemoryMarshal.AsBytes<ulong>(dataset.Read<ulong[]>()),
            _ => dataset.Read<byte[]>(),
        };
        return NumericArray.Interleaved(dataset.Name, shape, numbers.ReadAll(bytes), complex);
    }
}
