using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

/// <summary>Studies of which release 1.0 ran the first of two shards.</summary>
public sealed class StoredStudyTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("half-study", "--grid 2x2,3x1 --max-duration-s 0.07 --method gra,ogra --tol1 1e-12", 4)]
    [InlineData("half-gra-study", "--grid 2x2 --seed 1,2 --method gra --tol2 0.1", 2)]
    public void A_half_finished_study_keeps_its_designs_and_gets_the_rest(string name, string flags, int cells)
    {
        string stored = Path.Combine(Repository.Root, "tests", "Spired.Cli.Tests", "Stored", "1.0", name);
        string[] files = [.. Directory.GetFiles(stored, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(stored, path))];
        foreach (string file in files)
            Formats.AtomicFile.WriteText(scratch[file], File.ReadAllText(Path.Combine(stored, file)));

        Outcome outcome = Outcome.Of(["sweep", .. flags.Split(' '), "--json", "-o", scratch.Folder]).Succeeded();

        Assert.Equal(cells / 2, outcome.Json.GetProperty("designed_now").GetInt32());
        Assert.Equal(cells, Results(scratch.Folder).Count(row => row["status"] == "done"));
        Assert.All(files, file => Assert.Equal(File.ReadAllText(Path.Combine(stored, file)), File.ReadAllText(scratch[file])));
    }
}
