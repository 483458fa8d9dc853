using Spired.Formats;

namespace Spired.Cli.Tests;

/// <summary>Stored/ holds, as each release wrote them, the files that users keep. They are never to be edited.</summary>
public sealed class StoredFilesTests : IDisposable
{
    private readonly Scratch scratch = new();

    public StoredFilesTests()
    {
        string stored = Path.Combine(Repository.Root, "tests", "Spired.Cli.Tests", "Stored", "1.0");
        foreach (string path in Directory.GetFiles(stored, "*", SearchOption.AllDirectories))
            AtomicFile.Write(scratch[Path.GetRelativePath(stored, path)], copy => copy.Write(File.ReadAllBytes(path)));
    }

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("csv"), InlineData("npy"), InlineData("mat")]
    public void The_design_and_its_signals_still_give_the_distribution(string extension)
    {
        var summary = Run($"reconstruct @design.json @signals.{extension} --solver svd --truth @distribution.{extension} -o @out").Json;
        Assert.InRange(summary.GetProperty("total_variation").GetDouble(), 0, 1e-10);
        Assert.Equal(8, summary.GetProperty("readings").GetInt32());
    }

    [Fact]
    public void The_problem_and_the_pulses_still_give_the_design()
    {
        Run("design @problem.toml --pulses @pulses.csv --readout 2:0.004 -o @again.json");
        var summary = Run("reconstruct @again.json @signals.csv --solver svd --truth @distribution.csv -o @out").Json;
        Assert.InRange(summary.GetProperty("total_variation").GetDouble(), 0, 1e-10);
    }

    [Fact]
    public void The_study_resumes_with_nothing_left_to_do()
    {
        string[] results = File.ReadAllLines(scratch["study/results.csv"]);
        File.Delete(scratch["study/results.csv"]);
        Assert.Equal(0, Run("sweep --grid 2x2 --method gra,random -o @study").Json.GetProperty("designed_now").GetInt32());

        // The table has gained a last column, which is empty for these designs.
        Assert.Equal(string.Concat(results.Select((line, row) => line + (row == 0 ? ",misplaced_mass\n" : ",\n"))),
            File.ReadAllText(scratch["study/results.csv"]));
    }

    [Fact]
    public void A_played_design_still_has_its_fingerprint_and_says_how_it_was_exported()
    {
        string path = Path.Combine(Repository.Root, "tests", "Spired.Cli.Tests", "Stored", "1.1", "scan.played.json");
        Assert.Equal("190f016f", ExportRecord.FingerprintOf(DesignFile.Read(path).Design.Shots));
        ExportRecord record = ExportRecord.Read(path)!;
        Assert.Equal(("pulseq", true, true), (record.Format, record.Conjugate, record.MirrorOffsets));
        Assert.Equal("0a386a5dab8f2287236d21f0f1da6e17", record.Signature);
        Assert.Equal(new AdcTiming(72, 8e-5, 1.4e-4), record.Adc);
    }

    private Outcome Run(string line) => Outcome.Of(scratch, $"{line} --json").Succeeded();
}
