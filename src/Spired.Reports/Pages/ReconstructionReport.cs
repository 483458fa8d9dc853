namespace Spired.Reports;

/// <summary>The report of one reconstruction.</summary>
public static class ReconstructionReport
{
    /// <summary>The distribution with its intervals, the warnings, the fit and the design.</summary>
    /// <param name="design">The design that was played.</param>
    /// <param name="quality">Its figures of merit.</param>
    /// <param name="result">The reconstruction.</param>
    /// <param name="provenance">How the result came about.</param>
    /// <param name="truth">A known sample's mass on the design's grid, which adds the paper's comparison.</param>
    /// <param name="warnings">The warnings to show, or null for the result's own.</param>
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
