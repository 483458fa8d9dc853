using System.Text.Json;
using Spired.Formats;
using Spired.Reports;

namespace Spired.Cli;

/// <summary>The folder that a command's results go to. It keeps a list of what it writes, for the summary.</summary>
internal sealed class ResultFolder(Invocation call, string folder)
{
    private const string SummaryName = "summary.json", ReportName = "report.html";

    private readonly string[] formats = ReconstructionSettings.Formats(call.Arguments);
    private readonly List<string> written = [];

    public string ReportPath => this[ReportName];

    /// <summary>The path of a file, from its name in the folder with forward slashes.</summary>
    public string this[string name] => Path.Combine([folder, .. name.Split('/')]);

    /// <summary>Refuses the folder if these files, the summary or the report could not be written or would replace an input.</summary>
    public void Check(IEnumerable<string> names, params IEnumerable<string?> inputs) =>
        Outputs.CheckFolder(folder, [.. names, SummaryName, ReportName, "figures/distribution.svg"], inputs);

    /// <summary>A name with the extension of each format that was asked for.</summary>
    public IEnumerable<string> InEachFormat(string stem) => formats.Select(format => $"{stem}.{format}");

    public void Add(string name, Action<string> write)
    {
        write(this[name]);
        written.Add(name);
    }

    public void AddInEachFormat(string stem, Action<string> write)
    {
        foreach (string name in InEachFormat(stem))
            Add(name, write);
    }

    /// <summary>The mass per cell under this stem, and the fine distribution, where there is one, under STEM_fine.</summary>
    public void AddDistributions(string stem, ReconstructionResult result)
    {
        AddInEachFormat(stem, path => DistributionFile.Write(path, result.Distribution, result.Lower, result.Upper));
        if (result.Fine is { } fine)
            AddInEachFormat(stem + "_fine", path => DistributionFile.Write(path, fine));
    }

    /// <summary>Writes the report and then the summary, whose presence shows that the folder is complete, and prints the outcome.</summary>
    public void Finish(Engine engine, Func<Provenance, Report> report, Action<Utf8JsonWriter> members, Action<TextWriter> text)
    {
        Arguments arguments = call.Arguments;
        var provenance = new Provenance(arguments.CommandLine,
            [.. arguments.File.Values.Select(given => (given.Place, given.Text)), ("Back end", engine.Name)]);
        written.AddRange(report(provenance).Save(folder));

        void Summary(Utf8JsonWriter json)
        {
            json.WriteString("format", $"spired-{arguments.Verb.Name}-summary");
            json.WriteNumber("version", 1);
            members(json);
            call.WriteWarnings(json);
            json.WriteString("command", arguments.CommandLine);
            json.WriteString("backend", engine.Name);
            json.WriteString("program_version", DesignSummary.ProgramVersion);
            json.WriteStrings("files", written);
        }
        JsonOutput.Write(this[SummaryName], Summary);
        call.Print(Summary, output =>
        {
            text(output);
            output.WriteLine($"\nReport: {ReportPath}");
        });
    }
}
