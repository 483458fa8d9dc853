namespace Spired.Reports;

/// <summary>The report of one reconstruction.</summary>
internal static class ReconstructionReport
{
    /// <summary>
    /// A known truth, as its mass on the design's grid, adds the paper's comparison. The warnings are the result's unless given.
    /// </summary>
    public static Report Create(
        Design design, DesignQuality quality, ReconstructionResult result, Provenance provenance, Distribution? truth = null,
        IReadOnlyList<string>? warnings = null)
    {
        warnings ??= result.Warnings;
        var page = new Page("Reconstructed distribution", Sections.Headline(result), warnings.Count > 0).Answer(design, result, truth);
        if (truth is not null)
            page.Figure(TruthFigures.Compare("comparison", "from these signals", truth,
                [("Reconstructed", design.Shots.Length, result.Distribution)]));
        return page.Warnings(warnings)
            .Fit("Fit and residuals", design, result)
            .Designs([new NamedDesign("This design", design, quality)])
            .Finish(provenance, Wording.Settings(design.Problem));
    }
}
