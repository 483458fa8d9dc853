namespace Spired.Formats;

/// <summary>A file or folder that may hold raw data, and the little by which readers recognize it.</summary>
internal sealed class RawDataPath
{
    private const int HeadBytes = 128;

    private readonly byte[] head = [];

    public RawDataPath(string path)
    {
        (Given, IsFolder) = (path, Directory.Exists(path));
        Folder = IsFolder ? path : Path.GetDirectoryName(path) is { Length: > 0 } parent ? parent : ".";
        // A pipe has no length, and looking into it would take bytes from the reader of tables.
        if (new FileInfo(File.Exists(path) ? path : Folder) is not { Exists: true } info
            || (info.ResolveLinkTarget(returnFinalTarget: true) ?? info) is not FileInfo { Exists: true, Length: > 0 })
            return;
        using FileStream file = InputFile.Open(path);
        head = new byte[HeadBytes];
        Array.Resize(ref head, file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
    }

    /// <summary>As the user gave it.</summary>
    public string Given { get; }

    public bool IsFolder { get; }

    /// <summary>The folder itself, or the one that the file is in.</summary>
    public string Folder { get; }

    /// <summary>The file's first bytes. A folder has none.</summary>
    public ReadOnlySpan<byte> Head => head;

    /// <summary>The path of a file in <see cref="Folder"/>.</summary>
    public string this[params ReadOnlySpan<string> names] => Path.Combine([Folder, .. names]);

    public bool Has(string name) => File.Exists(this[name]);

    /// <summary>Whether it is a folder, or a file of one of these names.</summary>
    public bool IsFolderOr(params ReadOnlySpan<string> names) => IsFolder || names.Contains(Path.GetFileName(Given));
}
