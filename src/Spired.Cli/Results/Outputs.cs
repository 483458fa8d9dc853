using Spired.Formats;

namespace Spired.Cli;

/// <summary>Refuses, before any work, an output that could not be written or would destroy an input.</summary>
internal static class Outputs
{
    public static string CheckFile(string path, params IEnumerable<string?> inputs)
    {
        AtomicFile.CheckTarget(path);
        foreach (string input in inputs.OfType<string>().Where(File.Exists))
            InputException.ThrowIf(SameFile(path, input), $"{path}: The output would overwrite an input. Give it another name.");
        if (!Path.GetFullPath(path).StartsWith("/dev/", StringComparison.Ordinal))
            CheckWritable(path);
        return path;
    }

    /// <summary>Checks a folder, which need not exist yet, and these files in it.</summary>
    public static string CheckFolder(string folder, IEnumerable<string> files, params IEnumerable<string?> inputs)
    {
        InputException.ThrowIf(File.Exists(folder), $"{folder}: This is a file, where a folder is to be written.");
        foreach (string file in files)
            CheckFile(Path.Combine(folder, file), inputs);
        return folder;
    }

    public static bool SameFile(string one, string other)
    {
        static string Resolved(string path) =>
            (new FileInfo(path).LinkTarget is null ? null : File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName)
                ?? Path.GetFullPath(path);
        return string.Equals(Resolved(one), Resolved(other),
            OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);
    }

    // Permissions, mounts and quotas all have a say, so the one sure test is to try.
    private static void CheckWritable(string path)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        while (folder is not null && !Directory.Exists(folder))
            folder = Path.GetDirectoryName(folder);
        InputException.ThrowIf(folder is null, $"{path}: There is no such drive.");
        try
        {
            File.OpenHandle(Path.Combine(folder, $".spired-{Path.GetRandomFileName()}.tmp"), FileMode.CreateNew, FileAccess.Write,
                options: FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException)
        {
            throw new InputException($"{path}: It cannot be written, since the folder {folder} takes no new files.", error);
        }
    }
}
