using System.Globalization;
using System.Text.RegularExpressions;
using static Spired.Reports.Tests.Examples;

namespace Spired.Reports.Tests;

public class PageTests
{
    [Fact]
    public void A_reconstruction_leads_with_the_answer_and_needs_no_other_file()
    {
        Report report = Reconstruction(Problem(6, 7));

        Assert.Equal(["Reconstructed distribution", "Warnings", "Fit and residuals", "Pulses", "Singular values", "Settings"],
            report.Headings());
        Assert.Matches(@"</h1>\s*<p>The offset has median \d{3}\.\d+ Hz", report.Html);
        Assert.Contains("95% intervals", report.Html);
        Assert.All(["Offset Δ (Hz)", "RF scale error α", "Marginal"], label => Assert.Contains(label, report.Svg("distribution").Labels()));
        Assert.All(Regex.Matches(report.Html, "(?:href|src)=\"([^\"]*)"), link => Assert.Matches("^(#|data:)", link.Groups[1].Value));
        Assert.DoesNotContain("<script", report.Html);
    }

    [Fact]
    public void A_run_has_the_truth_and_each_methods_reconstruction_and_difference()
    {
        Report report = Run(Problem(5, 4));

        foreach (string figure in new[] { "comparison", "comparison-noisy" })
        {
            string[] labels = report.Svg(figure).Labels();
            Assert.All(["GRA", "OGRA", "Random", "Optimal"], method => Assert.Contains($"{method} − true", labels));
            // The truth, four reconstructions, four differences, and one colour bar for each row.
            Assert.Equal(11, report.Svg(figure).All("image").Length);
        }
    }

    [Theory]
    [InlineData(12, 1, "RF scale error α")]
    [InlineData(1, 12, "Offset Δ (Hz)")]
    [InlineData(1, 1, "RF scale error α")]
    public void A_single_row_or_column_is_a_curve(int alphaPoints, int offsetPoints, string axis)
    {
        foreach (Report report in new[] { Reconstruction(Problem(alphaPoints, offsetPoints)), Run(Problem(alphaPoints, offsetPoints)) })
        {
            Assert.Empty(report.Svg("distribution").All("image"));
            Assert.Contains(axis, report.Svg("distribution").Labels());
            Assert.DoesNotContain("NaN", Regex.Replace(report.Html, "base64,[^\"]*", ""));
        }
    }

    [Fact]
    public void A_users_text_stays_text()
    {
        const string Markup = "<img src=x onerror='alert(1)'>&\"a_b";
        var provenance = new Provenance(Markup, [(Markup, Markup)]);
        CellResult failed = new(Cell(DesignMethod.Gra, 3, 8, 0.1, 1, 5).Cell, CellStatus.Failed) { Error = Markup };

        foreach (Report report in new[] { Reconstruction(Problem(3, 3), provenance: provenance), SweepReport.Create([failed], provenance) })
        {
            Assert.DoesNotContain("<img", report.Html);
            Assert.Contains("<pre>&lt;img src=x onerror=&#39;alert(1)&#39;&gt;&amp;&quot;a_b</pre>", report.Html);
        }
    }

    [Fact]
    public void The_locale_changes_no_byte()
    {
        static byte[][] Files(string culture)
        {
            CultureInfo.CurrentCulture = new CultureInfo(culture);
            return [.. Run(Problem(3, 4)).Files.Concat(Sweep().Files).Select(file => file.Content)];
        }
        Assert.Equal(Files(""), Files("sv-SE"));
    }

    [Fact]
    public void Large_grids_designs_and_studies_give_small_pages()
    {
        Report[] reports =
        [
            Reconstruction(Problem(100, 100), Solver.Svd),
            Reconstruction(Problem(4, 4), Solver.Constrained, readout: new Readout(1000, 1e-3)),
            Sweep(values: 30),
        ];
        Assert.All(reports, report => Assert.InRange(report.Html.Length, 1, 600_000));
    }

    [Fact]
    public void A_study_shows_the_median_and_the_range_of_its_seeds()
    {
        double?[] conditions = [300, 100, null];
        Report report = SweepReport.Create([.. conditions.Select((value, i) => Cell(DesignMethod.Ogra, 10, 8, 0.1, i + 1, value))],
            Examples.Provenance);

        Assert.Contains("<td>52 (51 to 53)</td>", report.Html);
        Assert.Contains("<td>300 (100 to singular)</td>", report.Html);
        Assert.Equal(["Parameter study", "Shots", "Condition number", "Noise gain", "Settings"], report.Headings());
        Assert.Contains("Grid points K", report.Svg("shots-against-k").Labels());
    }

    [Theory]
    [InlineData(0, "0")]
    [InlineData(-0.012345, "−0.0123")]
    [InlineData(999.6, "1000")]
    [InlineData(9.996e5, "1×10⁶")]
    [InlineData(2.5e-17, "2.5×10⁻¹⁷")]
    public void Numbers_are_set_as_in_print(double value, string expected) => Assert.Equal(expected, Numbers.Short(value));
}
