using System.Text.RegularExpressions;

namespace Spired.Cli.Tests;

/// <summary>
/// Runs the manual's examples, a page at a time in one folder. A block with title="NAME" is saved under that name, and each
/// line of an sh block that starts with spired must succeed. So must the tutorial's Python. Other blocks are not run.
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
            else if (block.Groups["language"].Value == "python" && page.EndsWith("tutorial.md", StringComparison.Ordinal))
                RunPython(body, scratch);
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

    [Fact]
    public void The_manual_lists_exactly_the_warning_codes_of_the_source()
    {
        IEnumerable<string> files = Directory.EnumerateFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories);
        string[] inSource =
            [.. files.SelectMany(file => WarningCode().Matches(File.ReadAllText(file))).Select(code => code.Groups["code"].Value)];
        string[] listed = [.. Text("docs/warnings.md").Split('\n').Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(row => row.Split('|')[1].Split(',')).Select(code => code.Trim(' ', '`'))];
        Assert.Equal(inSource.Distinct().Order(), listed.Order());
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void The_links_lead_somewhere(string page) => Assert.All(Link().Matches(Text(page)), link =>
    {
        string target = link.Groups["file"].Value is [_, ..] file ? Path.Combine(Path.GetDirectoryName(page)!, file) : page;
        Assert.True(Path.Exists(Path.Combine(Repository.Root, target)), link.Value);
        if (link.Groups["heading"].Success)
            Assert.Contains(link.Groups["heading"].Value, Text(target).Split('\n').Where(line => line.StartsWith('#')).Select(Anchor));
    });

    private static void RunPython(string script, Scratch scratch)
    {
        const string Python = "/usr/bin/python3";
        Require.That(Directory.Exists("/usr/lib/python3/dist-packages/numpy"), $"{Python} with NumPy");
        File.CreateSymbolicLink(scratch["spired"], Studies.Executable);
        Assert.NotEmpty(Tool.Run(Python, ["-c", script], [("PATH", scratch.Folder)], scratch.Folder).Out);
    }

    private static string Anchor(string heading) => string.Concat(heading.TrimStart('#', ' ').ToLowerInvariant()
        .Where(letter => char.IsLetterOrDigit(letter) || letter is ' ' or '-' or '_')).Replace(' ', '-');

    private static string Text(string page) => File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n");

    internal static IEnumerable<string[]> Commands(string script) => script.Replace("\\\n", " ").Split('\n')
        .Where(line => line == "spired" || line.StartsWith("spired ", StringComparison.Ordinal))
        .Select(line => Word().Matches(line).Skip(1).Select(word => word.Value).TakeWhile(word => word[0] is not ('#' or '|' or '>' or '&'))
            .Select(word => word[0] is '\'' or '"' ? word[1..^1] : word).ToArray());

    [GeneratedRegex("""^```(?<language>\w*)(?: title="(?<title>[^"]+)")?[^\n]*\n(?<body>.*?)^```""",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<heading>[^)]+))?\)")]
    private static partial Regex Link();

    // Where the type is left out, a code is told from the name of a flag or a column by its underscore and the sentence after it.
    [GeneratedRegex("""new Warning\(\s*"(?<code>\w+)"|new\("(?<code>[a-z]+_\w+)",\s*[\w.]*\(?\$?"[A-Z{]""")]
    private static partial Regex WarningCode();

    [GeneratedRegex("""'[^']*'|"[^"]*"|\S+""")]
    private static partial Regex Word();
}
