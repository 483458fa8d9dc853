using System.Diagnostics;

namespace Spired.Formats.Tests;

/// <summary>Debian's Python, whose NumPy, SciPy and h5py are the independent readers and writers of array files.</summary>
internal static class Python
{
    private const string Program = "/usr/bin/python3";

    private static readonly Lazy<bool> IsPresent = new(() => File.Exists(Program) && Start(".", "import scipy, h5py").Code == 0);

    /// <summary>Runs a script in the scratch folder, with numpy as np and scipy.io as sio, and returns what it prints.</summary>
    public static string Run(Scratch scratch, string script)
    {
        Require.That(IsPresent.Value, $"{Program} with SciPy and h5py");
        var (code, output, error) = Start(scratch.Folder, $"import numpy as np, scipy.io as sio\n{script}");
        Assert.True(code == 0, error);
        return output;
    }

    private static (int Code, string Output, string Error) Start(string folder, string script)
    {
        using var process = Process.Start(
            new ProcessStartInfo(Program, ["-c", script])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true
            })!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, output, error.Result);
    }
}
