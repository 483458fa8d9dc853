using System.Text;

namespace Spired.Formats;

/// <summary>Writes MAT-files of version 5, uncompressed, with every variable a matrix of doubles.</summary>
internal static class MatWriter
{
    public static void Write(string path, IEnumerable<NumericArray> arrays) => AtomicFile.Write(path, stream =>
    {
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(Encoding.ASCII.GetBytes($"MATLAB 5.0 MAT-file, written by Spired {DesignSummary.ProgramVersion}".PadRight(116)));
        writer.Write(0L);
        writer.Write([0, 1, (byte)'I', (byte)'M']);
        foreach (NumericArray array in arrays)
            Element(writer, Mat5.Matrix, content => Variable(content, array));
    });

    private static void Variable(BinaryWriter writer, NumericArray array)
    {
        NumericArray stored = array.Transposed();
        Element(writer, Mat5.UInt32, content => content.Write((long)(Mat5.DoubleClass | (array.Imaginary is null ? 0 : Mat5.ComplexFlag))));
        Element(writer, Mat5.Int32, content => Array.ForEach(array.Shape.Length < 2 ? [array.Real.Length, 1] : array.Shape, content.Write));
        Element(writer, Mat5.Int8, content => content.Write(Encoding.ASCII.GetBytes(array.Name)));
        Element(writer, Mat5.Double, content => Array.ForEach(stored.Real, content.Write));
        if (stored.Imaginary is not null)
            Element(writer, Mat5.Double, content => Array.ForEach(stored.Imaginary, content.Write));
    }

    /// <summary>A type, a length, and the content padded to eight bytes.</summary>
    private static void Element(BinaryWriter writer, int type, Action<BinaryWriter> write)
    {
        var content = new MemoryStream();
        write(new BinaryWriter(content));
        writer.Write(type);
        writer.Write((int)content.Length);
        writer.Write(content.GetBuffer(), 0, (int)content.Length);
        writer.Write(new byte[-content.Length & 7]);
    }
}
