using System.Text.RegularExpressions;
using static Spired.Reports.Tests.Examples;

namespace Spired.Reports.Tests;

/// <summary>The files as other people's programs show them: Chromium, and Poppler for PDF.</summary>
public sealed class ViewerTests : IDisposable
{
    /// <summary>
    /// Lists what a reader would find broken: images that do not load, lost letters, and labels that are cut off or collide.
    /// </summary>
    private const string Inspection = """
        <script>onload = async () => {
          const faults = [], svgs = [...document.querySelectorAll('svg')];
          if (document.documentElement.scrollWidth > innerWidth) faults.push('the page scrolls sideways');
          for (const entry of performance.getEntriesByType('resource')) faults.push('fetched ' + entry.name);
          for (const image of document.querySelectorAll('image'))
            await new Promise(done => Object.assign(new Image(),
              { src: image.href.baseVal, onload: done, onerror: () => done(faults.push('a broken image')) }));
          for (const use of document.querySelectorAll('use'))
            if (use.getBBox().width == 0 || /^#[br]0$/.test(use.href.baseVal))
              faults.push('no letter in ' + use.closest('g[fill]').textContent);
          for (const svg of svgs) {
            const sheet = svg.getBoundingClientRect();
            const labels = [...svg.querySelectorAll('text')].flatMap(text =>
              [...text.parentNode.querySelectorAll('g')].filter(run => run.firstChild).map(run => [text, run.getBoundingClientRect()]));
            for (const [text, a] of labels) {
              if (a.left < sheet.left || a.right > sheet.right || a.top < sheet.top || a.bottom > sheet.bottom)
                faults.push('cut off: ' + text.textContent);
              for (const [other, b] of labels)
                if (other != text && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
                  faults.push(text.textContent + ' hits ' + other.textContent);
            }
          }
          document.title = `${svgs.length} figures; ${faults.join('; ')}`;
        }</script>
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("reconstruction")]
    [InlineData("run")]
    [InlineData("row")]
    [InlineData("sweep")]
    public void Chromium_shows_every_figure_whole_with_no_network(string kind)
    {
        Report report = kind switch
        {
            "run" => Run(Problem(5, 6)),
            "row" => Run(Problem(9, 1)),
            "sweep" => Sweep(),
            _ => Reconstruction(Problem(6, 6)),
        };

        string page = Chromium(scratch.Write("report.html", report.Html + Inspection), "--dump-dom", withFonts: true);

        Assert.Equal($"{report.Files.Count() / 2} figures; ", Regex.Match(page, "<title>(.*)</title>").Groups[1].Value.TrimEnd() + " ");
    }

    [Fact]
    public void A_saved_svg_looks_the_same_on_a_machine_with_no_fonts()
    {
        Reconstruction(Problem(4, 4)).Save(scratch);
        string figure = scratch["figures/distribution.svg"];
        byte[] Screenshot(string path, bool withFonts)
        {
            Chromium(path, $"--screenshot={scratch["shot.png"]}", withFonts);
            return File.ReadAllBytes(scratch["shot.png"]);
        }

        byte[] without = Screenshot(figure, withFonts: false);

        Assert.Equal(Screenshot(figure, withFonts: true), without);
        Assert.NotEqual(
            Screenshot(scratch.Write("bare.svg", Regex.Replace(File.ReadAllText(figure), "<use [^>]*>", "")), withFonts: false), without);
    }

    [Fact]
    public void A_saved_pdf_embeds_its_fonts_and_its_text_can_be_read_back()
    {
        Run(Problem(4, 4)).Save(scratch);

        foreach (string pdf in Directory.GetFiles(scratch["figures"], "*.pdf"))
        {
            string[] fonts = Tool.Run(Require.Program("pdffonts"), [pdf]).Out.Split('\n', StringSplitOptions.RemoveEmptyEntries)[2..];
            Assert.NotEmpty(fonts);
            Assert.All(fonts, font => Assert.Matches(@"^[A-Z]{6}\+Inter.* yes yes yes ", font));
            Assert.Empty(Tool.Run(Require.Program("pdftoppm"), ["-r", "30", pdf, scratch["page"]]).Error);
        }
        string text = Tool.Run(Require.Program("pdftotext"), ["-enc", "UTF-8", scratch["figures/comparison.pdf"], "-"]).Out;
        Assert.All(["Offset Δ (Hz)", "RF scale error α", "OGRA − true"], label => Assert.Contains(label, text));
    }

    private string Chromium(string file, string action, bool withFonts) => Tool.Run(Require.Program("chromium"),
    [
        "--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--disable-component-update",
        "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={scratch["profile"]}", "--window-size=1130,700",
        "--virtual-time-budget=10000", action, new Uri(file).AbsoluteUri,
    ], withFonts ? [] : [("FONTCONFIG_FILE", scratch.Write("fonts.conf", "<fontconfig/>"))]).Out;
}
