using System.Text;

namespace Spired.Formats;

/// <summary>Writes a file whole or not at all: under a temporary name, flushed to the disk, then renamed.</summary>
public static class AtomicFile
{
    /// <summary>Creates missing folders. On any failure an older file stays as it was, and no temporary file remains.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        CheckTarget(path);
        string target = Path.GetFullPath(path);
        if (!IsDevice(target) && new FileInfo(target).LinkTarget is not null)
            target = File.ResolveLinkTarget(target, returnFinalTarget: true)!.FullName;
        if (IsDevice(target))
        {
            using var device = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            write(device);
            return;
        }
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string temporary = Path.Combine(folder, $".spired-{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, target, overwrite: true);
        }
        catch when (File.Exists(temporary))
        {
            File.Delete(temporary);
            throw;
        }
    }

    /// <summary>UTF-8 without a byte-order mark, with LF line ends on every system.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary>The same for a text that is at hand.</summary>
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>Refuses a path that no file can have. It touches nothing, so a command can call it before any work.</summary>
    public static void CheckTarget(string path)
    {
        InputException.ThrowIf(string.IsNullOrWhiteSpace(path), $"The output's name is empty.");
        InputException.ThrowIf(Directory.Exists(path) || Path.EndsInDirectorySeparator(path),
            $"{path}: This is a folder, where a file is to be written.");
        for (string? folder = Path.GetDirectoryName(Path.GetFullPath(path)); folder is not null; folder = Path.GetDirectoryName(folder))
            InputException.ThrowIf(File.Exists(folder), $"{path}: It cannot be written, since {folder} is a file and not a folder.");
    }

    // A rename would replace /dev/null or /dev/stdout itself.
    private static bool IsDevice(string fullPath) => Path.GetDirectoryName(fullPath) is "/dev" or "/dev/fd" or "/proc/self/fd";
}
