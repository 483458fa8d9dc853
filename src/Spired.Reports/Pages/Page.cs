using System.Net;
using System.Text;

namespace Spired.Reports;

/// <summary>Builds a report's HTML. Every method takes plain text and escapes it, so no caller can emit markup.</summary>
internal sealed class Page
{
    private const string Style = """
        body { font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; color: #22262b; background: #fff; max-width: 1080px;
               margin: 0 auto; padding: 24px 24px 64px; overflow-wrap: break-word }
        h1 { font-size: 26px; margin: 0 0 4px }
        h2 { font-size: 19px; margin: 36px 0 12px; padding-bottom: 4px; border-bottom: 1px solid #d5d9de }
        figure { margin: 20px 0; break-inside: avoid }
        svg { max-width: 100%; height: auto }
        h1 + p { font-size: 17px; margin-top: 8px }
        figcaption { color: #59616b; font-size: 13.5px }
        cite { color: #80868e; font-style: normal; white-space: nowrap }
        .scroll { overflow-x: auto; margin: 12px 0 }
        table { border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
        th, td { padding: 4px 11px; text-align: right; border-bottom: 1px solid #e7eaee }
        td { white-space: pre; vertical-align: top }
        th { background: #f3f5f7; vertical-align: bottom }
        th:first-child, td:first-child { text-align: left; white-space: normal }
        sup, sub { line-height: 0 }
        dl { display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: 2px 24px; font-size: 14px }
        dt { color: #59616b }
        dd { margin: 0 }
        pre { background: #f3f5f7; padding: 10px 14px; white-space: pre-wrap; font-size: 13px }
        .warning { background: #fff6e5; border-left: 4px solid #e69f00; padding: 8px 14px; margin: 8px 0 }
        summary { cursor: pointer; color: #0072b2 }
        """;

    private readonly StringBuilder html = new();
    private readonly List<Svg> figures = [];
    private readonly HashSet<string> letters = [];
    private readonly string title;

    public Page(string title, string lead, bool isInDoubt)
    {
        this.title = title;
        Add(Tag("h1", Verbatim(title))).Add(Tag("p", Typeset(lead)));
        if (isInDoubt)
            Add("<p class=\"warning\">Read the <a href=\"#warnings\">warnings</a> before relying on this.</p>\n");
    }

    public Page Section(string heading) => Add(Tag("h2", Verbatim(heading)));

    public Page Paragraph(string text) => Add(Tag("p", Typeset(text)));

    public Page Figure(Figure figure)
    {
        Drawing drawing = figure.Draw();
        figures.Add(new Svg(drawing));
        return Add(Tag("figure",
            figures[^1].Text(letters) + Tag("figcaption", $"{Typeset(drawing.Caption)} <cite>figures/{drawing.Name}.svg, .pdf</cite>")));
    }

    public Page Table(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        static string Row(string tag, IEnumerable<string> cells) =>
            Tag("tr", string.Concat(cells.Select(cell => $"<{tag}>{Typeset(cell)}</{tag}>")));
        return Add($"<div class=\"scroll\">{Tag("table", Row("th", header) + string.Concat(rows.Select(row => Row("td", row))))}</div>\n");
    }

    /// <summary>A table that stays folded until it is asked for.</summary>
    public Page Folded(string summary, IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        Add($"<details>{Tag("summary", Typeset(summary))}").Table(header, rows).Add("</details>\n");

    public Page Facts(IEnumerable<(string Name, string Value)> facts) =>
        Add(Tag("dl", string.Concat(facts.Select(fact => Tag("dt", Verbatim(fact.Name)) + Tag("dd", Verbatim(fact.Value))))));

    public Page Warnings(IReadOnlyCollection<string> warnings) => Add("<h2 id=\"warnings\">Warnings</h2>\n").Add(warnings.Count == 0
        ? Tag("p", "None.")
        : string.Concat(warnings.Select(warning => $"<p class=\"warning\">{Verbatim(warning)}</p>\n")));

    /// <summary>Closes the page with the settings that reproduce it.</summary>
    public Report Finish(Provenance provenance, IEnumerable<(string, string)> settings)
    {
        Section("Settings").Add(Tag("pre", Verbatim(provenance.Command))).Facts([.. settings, .. provenance.Settings]);
        return new Report($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <link rel="icon" href="data:,">
            <title>{Verbatim(title)} · Spired</title>
            <style>
            {Style}
            </style>
            </head>
            {Tag("body", html.ToString())}</html>

            """, figures);
    }

    private static string Tag(string name, string markup) => $"<{name}>{markup}</{name}>\n";

    private static string Verbatim(string text) => WebUtility.HtmlEncode(text);

    /// <summary>For our own wording, with raised and lowered letters as in a figure. A user's underscores must stay as they are.</summary>
    private static string Typeset(string text) => string.Concat(Lettering.Runs(text).Select(run => run.Level switch
    {
        0 => Verbatim(run.Text),
        > 0 => $"<sup>{Verbatim(run.Text)}</sup>",
        _ => $"<sub>{Verbatim(run.Text)}</sub>",
    }));

    private Page Add(string markup)
    {
        html.Append(markup);
        return this;
    }
}
