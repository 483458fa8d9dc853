using System.Text.Json;

namespace Spired.Cli.Tests;

/// <summary>Scripts rely on the commands, flags, files, columns and fields in interface.txt. More may come, and none may go.</summary>
public sealed class InterfaceTests
{
    private static readonly string[] Session =
    [
        "init -o @p.toml",
        "design --grid 3x3 --segments 2 --shots 9 --t1-s 2 --t2-s 1 -o @design/design.json",
        "inspect @design/design.json",
        "simulate @design/design.json --continuous --noise 1e-3 -o @simulate/signals.csv",
        "reconstruct @design/design.json @simulate/signals.csv --truth gaussian -o @reconstruct",
        "run --grid 2x2 --method gra -o @run",
        "export @design/design.json -o @export/pulses.csv",
        "sweep --grid 2x2 --method gra -o @sweep",
        "devices --backend cpu --check",
        "nutation @curve.csv -o @nutation",
        "export @reconstruct --format members -o @members/members.csv",
        "export @design/design.json -o @pulseq/scan.seq",
        "export @design/design.json --format bruker --pulse90-s 10us --pulse90-w 20 -o @bruker",
    ];

    [Fact]
    public void Nothing_promised_is_gone()
    {
        using var scratch = new Scratch();
        NutationCommandTests.WriteCurve(scratch["curve.csv"]);
        HashSet<string> present =
            [.. Application.Verbs.SelectMany(verb => verb.Settings.SelectMany(Spellings).Select(flag => $"{verb.Name} {flag}"))];
        foreach (string line in Session)
            present.UnionWith(
                Fields(Outcome.Of(scratch, $"{line} --json").Succeeded().Json, "").Select(field => $"{line.Split(' ')[0]}:json {field}"));
        foreach (string path in Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories))
            present.UnionWith(Contents(path).Select(part => $"{Path.GetRelativePath(scratch.Folder, path).Replace('\\', '/')} {part}"));

        string[] promised = [.. File.ReadLines(Path.Combine(Repository.Root, "tests", "Spired.Cli.Tests", "interface.txt"))
            .Where(line => line is not ([] or ['#', ..])).Select(line => line.Split(' '))
            .SelectMany(words => words.Skip(1).Select(word => $"{words[0]} {word}"))];
        Assert.NotEmpty(promised);
        Assert.Empty(promised.Except(present));
    }

    /// <summary>A flag's spellings, and FLAG=WORD for each word that it takes.</summary>
    private static IEnumerable<string> Spellings(Setting setting) =>
    [
        setting.Flag, setting.Alias ?? setting.Flag,
        .. setting.Kind.Hint.Contains('|') ? setting.Kind.Hint.Replace(",...", "").Split('|').Select(word => $"{setting.Flag}={word}") : [],
    ];

    private static IEnumerable<string> Contents(string path) => Path.GetExtension(path) switch
    {
        ".json" => Fields(JsonElement.Parse(File.ReadAllText(path)), ""),
        ".csv" => File.ReadLines(path).First().Split(',').Select((column, place) => $"{place + 1}={column}"),
        _ => ["exists"],
    };

    private static IEnumerable<string> Fields(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(member => Fields(member.Value, $"{path}.{member.Name}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Fields(item, path)).Append(path),
        _ => [path],
    };
}
