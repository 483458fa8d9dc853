using System.Diagnostics;
using System.Text;

namespace Spired.Kernels;

/// <summary>What a driver says of a kernel that this thread asks it to build. ILGPU passes it to <see cref="Trace"/> alone.</summary>
internal sealed class BuildLog : TraceListener
{
    private readonly int thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder text = new();

    public BuildLog() => Trace.Listeners.Add(this);

    public override void Write(string? message)
    {
        // ILGPU hands on the whole of CUDA's buffer, with whatever lies behind the log's end.
        if (Environment.CurrentManagedThreadId == thread)
            text.Append(message?.Split('\0')[0]);
    }

    public override void WriteLine(string? message)
    {
        Write(message);
        Write("\n");
    }

    public override string ToString() => text.ToString().Trim();

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
