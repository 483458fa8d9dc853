using Spired.Formats;
using static Spired.Reports.Wording;

namespace Spired.Reports;

/// <summary>The report of a parameter study.</summary>
public static class SweepReport
{
    private const int MostRows = 500;

    /// <summary>
    /// Tables and heat maps of the cells' shots, condition numbers and noise gains. It names the cells that are not done.
    /// </summary>
    public static Report Create(StudyResult study) => Create(study.Cells, new Provenance(study.Command,
    [
        .. study.Settings.Select(setting => (setting.Key, setting.Value)),
        ("back end", string.Join("; ", study.Cells.Select(result => result.Backend).OfType<string>().Distinct())),
        ("program version", DesignSummary.ProgramVersion),
    ]));

    internal static Report Create(IReadOnlyList<CellResult> results, Provenance provenance)
    {
        int done = results.Count(result => result.Status == CellStatus.Done);
        int seeds = results.DistinctBy(result => result.Cell.Seed).Count();
        var page = new Page("Parameter study",
            $"{Numbers.Whole(done)} of {Counted(results.Count, "design")} done. " +
            (seeds > 1 ? $"Values are medians over {Counted(seeds, "seed")}, with the range in brackets. " : "") +
            "t_f is the longest pulse, u_m the largest amplitude and Δ_1 half the offset range.", done < results.Count);
        if (done < results.Count)
            page.Warnings([.. results.Where(result => result.Status != CellStatus.Done).Select(result => $"{result}").Take(MostRows)]);
        if (results.Where(result => result.MisplacedMass is not null).ToList() is [_, ..] forRealSamples)
        {
            Show(page, SweepQuantity.MisplacedMass, forRealSamples);
            page.Paragraph("This is the share of a typical field map's mass to expect in wrong cells. It is the figure to choose these "
                + "designs by, since the condition number and the noise gain hold only for spins on the grid points.");
        }
        foreach (var quantity in SweepQuantity.All)
            Show(page, quantity, results);
        return page.Finish(provenance, []);
    }

    private static void Show(Page page, SweepQuantity quantity, IReadOnlyList<CellResult> results)
    {
        page.Section(quantity.Title);
        foreach (var figure in SweepFigures.HeatMaps(quantity, results))
            page.Figure(figure);
        if (quantity == SweepQuantity.Shots)
            page.Figure(SweepFigures.ShotsAgainstPoints(results));
        Tabulate(page, quantity, results);
    }

    /// <summary>A row per problem and a column per kind of design.</summary>
    private static void Tabulate(Page page, SweepQuantity quantity, IReadOnlyList<CellResult> results)
    {
        SweepAxis[] axes = [SweepAxis.Grid, SweepAxis.Um, SweepAxis.Delta1, SweepAxis.Tf];
        string[] variants = [.. results.Select(result => SweepAxis.Variant(result.Cell)).Distinct()];
        var problems = results
            .OrderBy(result => (result.Cell.Points, result.Cell.AlphaPoints, result.Cell.Um, result.Cell.Delta1, result.Cell.Tf))
            .GroupBy(result => string.Join('|', axes.Select(axis => axis.Label(result.Cell))));
        page.Table([.. axes.Select(axis => axis.Title), .. variants], problems.Take(MostRows).Select(problem =>
        {
            var seeds = problem.ToLookup(result => SweepAxis.Variant(result.Cell));
            return problem.Key.Split('|').Concat(variants.Select(variant => quantity.MedianAndRange(seeds[variant])));
        }));
        if (problems.Skip(MostRows).Any())
            page.Paragraph($"These are the first {Numbers.Whole(MostRows)} rows; results.csv has every cell.");
    }
}
