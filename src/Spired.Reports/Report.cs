using System.Text;
using Spired.Formats;

namespace Spired.Reports;

/// <summary>A file of a report.</summary>
/// <param name="Path">Where it goes below the output folder, with forward slashes.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record ReportFile(string Path, byte[] Content);

/// <summary>How a result came about. A report shows all of it as plain text.</summary>
/// <param name="Command">The command line or the program that reproduces the result.</param>
/// <param name="Settings">What else it depends on, such as input files, the seed and the back end.</param>
public sealed record Provenance(string Command, IReadOnlyList<(string Name, string Value)> Settings);

/// <summary>A finished report: one self-contained page, and each of its figures as SVG and PDF.</summary>
public sealed class Report
{
    private readonly IReadOnlyList<Svg> figures;

    internal Report(string html, IReadOnlyList<Svg> figures) => (Html, this.figures) = (html, figures);

    /// <summary>The page. It holds its figures, has no scripts, and opens offline.</summary>
    public string Html { get; }

    internal IEnumerable<ReportFile> Files => figures
        .SelectMany(svg => new ReportFile[]
        {
            new($"figures/{svg.Drawing.Name}.svg", Encoding.UTF8.GetBytes(svg.Text([]))),
            new($"figures/{svg.Drawing.Name}.pdf", Pdf.Encode(svg.Drawing)),
        })
        .Append(new ReportFile("report.html", Encoding.UTF8.GetBytes(Html)));

    /// <summary>Writes figures/NAME.svg and figures/NAME.pdf for each figure, then report.html, each whole or not at all.</summary>
    /// <returns>The files' names below the folder, with forward slashes.</returns>
    public IReadOnlyList<string> Save(string folder)
    {
        List<string> names = [];
        foreach (var (name, content) in Files)
        {
            AtomicFile.Write(Path.Combine([folder, .. name.Split('/')]), stream => stream.Write(content));
            names.Add(name);
        }
        return names;
    }
}
