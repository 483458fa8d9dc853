using System.Globalization;
using static Spired.Cli.Tests.Studies;

namespace Spired.Cli.Tests;

public class PaperTablesTests
{
    private static readonly string Folder = Path.Combine(Repository.Root, "studies");

    [Fact]
    public void The_tables_for_100_points_are_as_good_as_the_papers()
    {
        using var scratch = new Scratch();
        Outcome.Of("sweep", Path.Combine(Folder, "paper.toml"), "--grid", "10x10", "-o", scratch.Folder).Succeeded();
        var ours = Results(scratch.Folder).ToDictionary(row => (row["method"], row["delta1"], row["tf"]));
        var paper = Rows(Path.Combine(Folder, "paper-tables.csv")).Where(row => row["K"] == "100").ToList();
        static double Number(string text) => text == "" ? double.PositiveInfinity : double.Parse(text, CultureInfo.InvariantCulture);
        double Ours(string method, Dictionary<string, string> row, string column) =>
            Number(ours[(method, row["delta1"], row["tf"])][column]);
        IEnumerable<Dictionary<string, string>> Regular(string method) => paper.Where(row => Number(row[$"{method}_condition"]) < 1e15);
        double MeanRatio(string method) =>
            Math.Exp(Regular(method).Average(row => Math.Log(Ours(method, row, "condition_number") / Number(row[$"{method}_condition"]))));

        Assert.Equal((80, 19), (ours.Count, Regular("ogra").Count()));
        Assert.InRange(MeanRatio("gra"), 0, 0.6);
        Assert.InRange(MeanRatio("ogra"), 0, 1);
        Assert.All(Regular("ogra"), row =>
            Assert.InRange(Ours("ogra", row, "shots"), 50, Math.Max(Number(row["ogra_shots"]) + 2, 1.03 * Number(row["ogra_shots"]))));
        Assert.All(paper,
            row => Assert.Equal((100, 100, 50), (Ours("gra", row, "shots"), Ours("random", row, "shots"), Ours("optimal", row, "shots"))));

        // The script that writes docs/validation.md must find the same.
        string page =
            Tool.Run(Require.Program("python3"), [Path.Combine(Folder, "validate.py"), scratch["results.csv"]], [("PYTHONUTF8", "1")]).Out;
        Assert.Contains(FormattableString.Invariant($"| 19 | {MeanRatio("gra"):G2} | at most 0.6 | yes |"), page);
    }
}
