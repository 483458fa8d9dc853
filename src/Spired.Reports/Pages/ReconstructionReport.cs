namespace Spired.Reports;

/// <summary>The report of one reconstruction.</summary>
internal static class ReconstructionReport
{
    /// <summary>A known truth, as its mass on the design's grid, adds the paper's comparison.</summary>
    public static Report Create(Design design, DesignQuality quality, ReconstructionResult result, Provenance provenance, Distribution? truth = null)
    {
        var page = new Page("Reconstructed distribution", Sections.Headline(result), result.Warnings.Length).Answer(design, result, truth);
        if (truth is not null)
            page.Figure(TruthFigures.Compare("comparison", "from these signals", truth, [("Reconstructed", result.Distribution)]));
        return page.Warnings(result.Warnings)
            .Fit("Fit and residuals", design, result)
            .Designs([new NamedDesign("This design", design, quality)])
            .Finish(provenance, Wording.Settings(design.Problem));
    }
}
