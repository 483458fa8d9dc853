using System.Text;

namespace Spired.Reports;

/// <summary>A file of a report.</summary>
/// <param name="Path">Where it goes below the output folder, with forward slashes.</param>
/// <param name="Content">Its bytes.</param>
internal sealed record ReportFile(string Path, byte[] Content);

/// <summary>How a result came about. All of it is shown as plain text.</summary>
/// <param name="Command">The command line that reproduces the result.</param>
/// <param name="Settings">What else it depends on: input files, seed, back end.</param>
internal sealed record Provenance(string Command, IReadOnlyList<(string Name, string Value)> Settings);

/// <summary>A finished report: one self-contained page, and each of its figures as SVG and PDF.</summary>
internal sealed class Report(string html, IReadOnlyList<Svg> figures)
{
    public string Html => html;

    /// <summary>figures/NAME.svg and figures/NAME.pdf for each figure, then report.html.</summary>
    public IEnumerable<ReportFile> Files => figures
        .SelectMany(svg => new ReportFile[]
        {
            new($"figures/{svg.Drawing.Name}.svg", Encoding.UTF8.GetBytes(svg.Text([]))),
            new($"figures/{svg.Drawing.Name}.pdf", Pdf.Encode(svg.Drawing)),
        })
        .Append(new ReportFile("report.html", Encoding.UTF8.GetBytes(html)));
}
