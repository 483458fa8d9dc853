using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Spired.Formats;

/// <summary>
/// A design's journal in a file beside its output. The file holds a mark, the job's key, then for each step a count, that
/// many doubles and a hash of everything so far. Reading stops at the first step that is cut short or fails its hash.
/// </summary>
internal sealed class DesignCheckpoint : IDesignJournal, IDisposable
{
    private static readonly TimeSpan UsualInterval = TimeSpan.FromSeconds(1);

    private readonly string path;
    private readonly Func<Fingerprint> key;
    private readonly TimeSpan interval;
    private readonly List<double[]> recorded = [], pending = [];
    private long lastSaved = Stopwatch.GetTimestamp();
    private FileStream? file;
    private Fingerprint hash;
    private bool isOff;

    /// <summary>Opens the checkpoint of this output. One that another job left is not replayed, and will be replaced.</summary>
    /// <param name="output">The design's file.</param>
    /// <param name="problem">The problem.</param>
    /// <param name="options">The options.</param>
    /// <param name="backend">The engine's name, as back ends differ in their rounding.</param>
    /// <param name="interval">The time between saves, so that a shorter design never touches the disk.</param>
    public DesignCheckpoint(string output, Problem problem, DesignOptions options, string backend, TimeSpan? interval = null)
    {
        (path, this.interval) = (PathFor(output), interval ?? UsualInterval);
        key = () => Fingerprint.Of(problem, options, backend);
        if (File.Exists(path))
            Attempt(Load);
    }

    public IReadOnlyList<double[]> Recorded => recorded;

    /// <summary>Whether the file holds steps of this job.</summary>
    public bool IsSaved => file?.Position > Mark.Length + sizeof(ulong);

    private static ReadOnlySpan<byte> Mark => "spired-checkpoint\n"u8;

    public static string PathFor(string output) => output + ".checkpoint";

    public void Append(double[] outcome)
    {
        if (isOff)
            return;
        pending.Add([.. outcome]);
        if (Stopwatch.GetElapsedTime(lastSaved) >= interval)
            Attempt(Save);
    }

    /// <summary>Removes the checkpoint. Call it once the design is safely written.</summary>
    public void Complete()
    {
        isOff = true;
        if (file is null)
            return;
        file.Dispose();
        file = null;
        File.Delete(path);
    }

    /// <summary>Saves the latest steps of a design that has run long enough to have a file.</summary>
    public void Dispose()
    {
        if (IsSaved && !isOff)
            Attempt(Save);
        file?.Dispose();
    }

    // A full disk, or a second process on the same output, costs the checkpoint and not the design.
    private void Attempt(Action access)
    {
        try
        {
            access();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            isOff = true;
        }
    }

    private FileStream Open(FileMode mode) => new(path, mode, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);

    private void Load()
    {
        file = Open(FileMode.Open);
        var reader = new BinaryReader(new BufferedStream(file));
        if (!Mark.StartsWith(reader.ReadBytes(Mark.Length)))
        {
            file.Dispose();
            (file, isOff) = (null, true);
            return;
        }
        hash = key();
        long length = file.Length, sound = 0;
        if (length >= Mark.Length + sizeof(ulong) && reader.ReadUInt64() == hash.Value)
        {
            do
                sound = reader.BaseStream.Position;
            while (ReadStep(reader, length - sound));
        }
        file.Position = sound;
    }

    private bool ReadStep(BinaryReader reader, long left)
    {
        const int Framing = sizeof(int) + sizeof(ulong);
        int count = left < Framing ? -1 : reader.ReadInt32();
        if (count < 0 || count > Math.Min(Limits.BasisValues, (left - Framing) / sizeof(double)))
            return false;
        var outcome = new double[count];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(outcome.AsSpan()));
        Fingerprint next = hash.With(outcome);
        if (reader.ReadUInt64() != next.Value)
            return false;
        hash = next;
        recorded.Add(outcome);
        return true;
    }

    private void Save()
    {
        if (file is null)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            (file, hash) = (Open(FileMode.CreateNew), key());
        }
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        if (file.Position == 0)
        {
            writer.Write(Mark);
            writer.Write(hash.Value);
        }
        foreach (double[] outcome in pending)
        {
            writer.Write(outcome.Length);
            writer.Write(MemoryMarshal.AsBytes(outcome.AsSpan()));
            writer.Write((hash = hash.With(outcome)).Value);
        }
        file.SetLength(file.Position);
        bytes.WriteTo(file);
        pending.Clear();
        lastSaved = Stopwatch.GetTimestamp();
    }
}
