using System.Text.Json;

namespace Spired.Cli.Tests;

/// <summary>What a run of the program left on its streams.</summary>
internal sealed record Outcome(int Code, string Out, string Error)
{
    /// <summary>Standard output, which must be one JSON value and nothing else.</summary>
    public JsonElement Json => JsonElement.Parse(Out);

    /// <summary>Runs the program inside the test's process. Paths must be absolute, as tests share a working directory.</summary>
    public static Outcome Of(params string[] words) => Of(words, CancellationToken.None);

    public static Outcome Of(string[] words, CancellationToken cancellation)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int code = Application.Run(words, new Terminal(output, TextWriter.Synchronized(error)), cancellation);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    /// <summary>The same from one line, split at spaces, in which "@name" is that file of the scratch folder.</summary>
    public static Outcome Of(Scratch scratch, string line) => Of(Words(scratch, line));

    public static string[] Words(Scratch scratch, string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.StartsWith('@') ? scratch[word[1..]] : word)];

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit code {Code}: {Error}");
        return this;
    }

    /// <summary>Checks for exit code 2, nothing on standard output, and a message with these words and no stack trace.</summary>
    public void Refused(params string[] causes)
    {
        Assert.True(Code == 2, $"Exit code {Code}: {Error}");
        Assert.Empty(Out);
        Assert.DoesNotContain("   at ", Error);
        Assert.All(causes, cause => Assert.Contains(cause, Error));
    }
}
