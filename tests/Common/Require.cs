namespace Spired.Testing;

/// <summary>What a test needs from the machine. Without it the test is skipped, except in CI, where it fails.</summary>
internal static class Require
{
    public static void That(bool present, string what)
    {
        if (present)
            return;
        if (Environment.GetEnvironmentVariable("SPIRED_NO_SKIPS") == "1")
            Assert.Fail($"This run may not skip tests, but it lacks {what}.");
        Assert.Skip($"Needs {what}.");
    }

    /// <summary>A file or folder of the reference material that may lie beside the repository. Even CI may lack all of it.</summary>
    public static string Shared(string relativePath)
    {
        string shared = Path.GetFullPath(Path.Combine(Repository.Root, "..", "shared")), path = Path.Combine(shared, relativePath);
        Assert.SkipUnless(Directory.Exists(shared),
            $"Needs {relativePath} from the folder ../shared, and there is none beside this checkout.");
        That(Path.Exists(path), $"../shared/{relativePath}");
        return path;
    }

    /// <summary>The full path of a program on PATH.</summary>
    public static string Program(string name)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        That(path is not null, $"the program {name}");
        return path!;
    }
}
