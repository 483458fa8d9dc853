using System.Text.RegularExpressions;

namespace Spired.Cli.Tests;

/// <summary>A study's folder as a user's script would read it, and the program as a process that can be killed.</summary>
internal static class Studies
{
    /// <summary>16 quick cells.</summary>
    public const string Small = "sweep --grid 3x4,5x5 --tf 8,16 --method gra,ogra,random,optimal";

    public static string Executable { get; } = Path.Combine(
        AppContext.BaseDirectory, "Spired.Cli" + (OperatingSystem.IsWindows() ? ".exe" : ""));

    public static Dictionary<string, string>[] Rows(string csv)
    {
        string[][] lines = [.. File.ReadLines(csv).Where(line => !line.StartsWith('#'))
            .Select(line => Regex.Split(line, ",(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)"))];
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static Dictionary<string, string>[] Results(string folder) => Rows(Path.Combine(folder, "results.csv"));

    /// <summary>The cells' files of this name.</summary>
    public static string[] Files(string folder, string name) => Directory.Exists(Path.Combine(folder, "cells"))
        ? [.. Directory.GetDirectories(Path.Combine(folder, "cells")).Select(cell => Path.Combine(cell, name)).Where(File.Exists).Order()]
        : [];

    /// <summary>Checks that two studies have the same results and, byte for byte, the same designs. Only the seconds may differ.</summary>
    public static void AssertSame(string expected, string actual)
    {
        static IEnumerable<string> Content(string folder) => Results(folder).Select(row =>
            string.Join(' ', row.Where(cell => cell.Key != "seconds")) + File.ReadAllText(Path.Combine(folder, row["design"])));
        Assert.NotEmpty(Content(expected));
        Assert.Equal(Content(expected), Content(actual));
    }
}
