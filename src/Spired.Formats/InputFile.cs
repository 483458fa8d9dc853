namespace Spired.Formats;

/// <summary>Opens the files that users name, and puts the file's name on whatever is wrong with them.</summary>
internal static class InputFile
{
    /// <summary>Runs a reader, whose refusals then start with the file's name, once.</summary>
    public static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error) when (!error.Message.StartsWith(path, StringComparison.Ordinal))
        {
            throw new InputException($"{path}: {error.Message}", error) { Code = error.Code };
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: There is no such file.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: The file cannot be read. {error.Message}", error);
        }
    }

    /// <summary>Opens a file even while a spreadsheet or a spectrometer still has it open.</summary>
    public static FileStream Open(string path)
    {
        InputException.ThrowIf(string.IsNullOrWhiteSpace(path), $"A file's name is empty.");
        InputException.ThrowIf(Directory.Exists(path), $"This is a folder, where a file is needed.");
        return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
    }

    /// <summary>The whole file. A pipe or device does not say how long it is, so the limit also holds while reading.</summary>
    public static ArraySegment<byte> Bytes(string path, int maxBytes)
    {
        using FileStream file = Open(path);
        long length = file.CanSeek ? file.Length : 0;
        Limits.Check(length, maxBytes, "bytes in the file");
        var bytes = new MemoryStream((int)length);
        var block = new byte[1 << 16];
        for (int count; (count = file.Read(block)) > 0;)
        {
            InputException.ThrowIf(bytes.Length + count > maxBytes, $"The file is longer than the limit of {maxBytes:N0} bytes.");
            bytes.Write(block, 0, count);
        }
        InputException.ThrowIf(bytes.Length == 0, $"The file is empty.");
        return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
    }
}
