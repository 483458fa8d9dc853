namespace Spired.Formats;

/// <summary>Tells arrays from tables by their content, whatever the file is called, and picks the variable.</summary>
internal static class ArrayFile
{
    /// <summary>Hands the file to the reader for its kind.</summary>
    /// <param name="path">The file.</param>
    /// <param name="wanted">The array to take from it.</param>
    /// <param name="fromArray">Reads a .mat or .npy file's array.</param>
    /// <param name="fromText">Reads any other file's text.</param>
    public static T Read<T>(string path, WantedArray wanted, Func<NumericArray, T> fromArray, Func<string, T> fromText) =>
        InputFile.Reading(path, () =>
        {
            string extension = Path.GetExtension(path).ToLowerInvariant();
            ArraySegment<byte> bytes = InputFile.Bytes(path, extension is ".mat" or ".npy" ? Limits.ArrayBytes : Limits.TextBytes);
            if (Parse(bytes, wanted) is { } array)
                return fromArray(array);
            InputException.ThrowIf(extension == ".npz", $"A .npz archive cannot be read. Save the one array with numpy.save.");
            InputException.ThrowIf(extension == ".npy", $"This is not a NumPy .npy file.");
            InputException.ThrowIf(extension == ".mat",
                $"This is not a MAT-file of version 5 to 7.3. Save it in MATLAB or Octave with -v7.");
            return fromText(TextFile.Decode(bytes));
        });

    /// <summary>Whether a file with these first 128 bytes is a .mat or a .npy file.</summary>
    public static bool StartsAsOne(ReadOnlySpan<byte> head) => head.StartsWith(NpyFile.Magic)
        || (head.Length == Mat5.HeaderBytes && head is [.., 0, 1 or 2, (byte)'I', (byte)'M'] or [.., 1 or 2, 0, (byte)'M', (byte)'I']);

    /// <summary>The wanted array, or null where the bytes are neither a .mat nor a .npy file.</summary>
    public static NumericArray? Parse(ArraySegment<byte> bytes, WantedArray wanted)
    {
        if (bytes.AsSpan().StartsWith(NpyFile.Magic))
            return NpyFile.Parse(bytes, wanted.MaxValues);
        return bytes.Count < Mat5.HeaderBytes ? null : bytes.AsSpan(Mat5.HeaderBytes - 4, 4) switch
        {
            [0, 1, (byte)'I', (byte)'M'] => Mat5Reader.Read(bytes, bigEndian: false, wanted),
            [1, 0, (byte)'M', (byte)'I'] => Mat5Reader.Read(bytes, bigEndian: true, wanted),
            [0, 2, (byte)'I', (byte)'M'] => new Mat73Reader(bigEndian: false, wanted).Read(bytes),
            [2, 0, (byte)'M', (byte)'I'] => new Mat73Reader(bigEndian: true, wanted).Read(bytes),
            _ => null,
        };
    }

    /// <summary>Writes the first array as .npy or all of them as .mat, as the extension says. False for any other extension.</summary>
    public static bool TryWrite(string path, params NumericArray[] arrays)
    {
        switch (Path.GetExtension(path).ToLowerInvariant())
        {
            case ".npy":
                NpyFile.Write(path, arrays[0]);
                return true;
            case ".mat":
                MatWriter.Write(path, arrays);
                return true;
            default:
                return false;
        }
    }
}
