using System.Text.RegularExpressions;

namespace Spired.Cli.Tests;

/// <summary>
/// Runs the manual's examples, a page at a time in one folder. A block with title="NAME" is saved under that name, and each
/// line of an sh block that starts with spired must succeed. Other blocks are not run.
/// </summary>
public sealed partial class DocsTests
{
    public static TheoryData<string> Pages => [.. Directory.GetFiles(Repository.Root, "README.md")
        .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"))
        .Select(path => Path.GetRelativePath(Repository.Root, path)).Order()];

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_examples_run(string page)
    {
        using var scratch = new Scratch();
        foreach (Match block in Block().Matches(Text(page)))
        {
            string body = block.Groups["body"].Value;
            if (block.Groups["title"].Success)
                scratch.Write(block.Groups["title"].Value, body);
            else if (block.Groups["language"].Value == "sh")
                Commands(body).ToList().ForEach(words => Tool.Run(Studies.Executable, words, folder: scratch.Folder));
        }
    }

    [Fact]
    public void Commands_are_split_as_a_shell_would()
    {
        string[][] commands =
            [.. Commands("cd x\nspired run -o 'a b' \\\n  --tf \"8\"   # why\nspired inspect d.json --json | jq .rank\n")];
        Assert.Equal([["run", "-o", "a b", "--tf", "8"], ["inspect", "d.json", "--json"]], commands);
    }

    [Fact]
    public void The_manual_names_every_flag()
    {
        string manual = string.Concat(Pages.Select(page => Text(page.Data)));
        Assert.All(Application.Verbs.SelectMany(verb => verb.Settings), setting => Assert.Matches($"{setting.Flag}[ `]", manual));
    }

    private static string Text(string page) => File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");

    internal static IEnumerable<string[]> Commands(string script) => script.Replace("\\\n", " ").Split('\n')
        .Where(line => line == "spired" || line.StartsWith("spired ", StringComparison.Ordinal))
        .Select(line => Word().Matches(line).Skip(1).Select(word => word.Value).TakeWhile(word => word[0] is not ('#' or '|' or '>' or '&'))
            .Select(word => word[0] is '\'' or '"' ? word[1..^1] : word).ToArray());

    [GeneratedRegex("""^```(?<language>\w*)(?: title="(?<title>[^"]+)")?[^\n]*\n(?<body>.*?)^```""",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("""'[^']*'|"[^"]*"|\S+""")]
    private static partial Regex Word();
}
