using Spired.Kernels;

namespace Spired;

/// <summary>
/// The paper's Algorithm 2: it picks the order of the elements too, and takes a new pulse only when those it has tell
/// none of the remaining elements from the chosen ones.
/// </summary>
internal static class Ogra
{
    public static ChosenShots Run(DesignJob job)
    {
        using var search = new PulseSearch(job);
        string stopReason = Choose(job, search);
        InputException.ThrowIf(search.Shots.Count == 0,
            $"OGRA found no pulse with a squared signal above tol1 = {job.Options.Greedy.Tol1}.");
        return new ChosenShots(search.Shots, stopReason);
    }

    private static string Choose(DesignJob job, PulseSearch search)
    {
        GreedyOptions options = job.Options.Greedy;
        int points = job.Problem.Grid.Count, iterations = Math.Min(job.Options.Iterations ?? points, points);
        int mostShots = Math.Min(job.Options.Shots ?? iterations, iterations);
        IRemainingFit fit = options.Fit == FittingStep.Svd ? new TruncatedFit(job) : new RemainingFit(job, mostShots);
        var span = new BasisSpan(job);
        using var discrimination = new ExtendedDiscrimination(job, search, fit, span);

        for (int k = 0; DropDependent(fit, span) > 0; k++)
        {
            if (k == iterations)
                return "the limit on iterations was reached";

            var (element, value) = WorstFitted(fit, span);
            if (value <= options.Tol2)
            {
                if (search.Shots.Count == mostShots)
                    return "the limit on shots was reached";
                (element, (Pulse pulse, value)) = discrimination.Next();
                if (value <= options.Tol1)
                    return "no pulse tells a remaining element from the chosen ones by more than tol1";
                fit.Add(search.Take(pulse));
            }
            fit.Choose(element);
            span.Choose(element);
            job.Report("OGRA", k + 1, iterations, $"element {k + 1}: {search.Shots.Count} pulses, squared signal {value:G3}");
        }
        return "every independent basis element was chosen";
    }

    /// <summary>The fitting step: the element that the pulses so far best tell from the chosen ones.</summary>
    private static (int Element, double Value) WorstFitted(IRemainingFit fit, BasisSpan span)
    {
        double[] residuals = fit.Residuals();
        (int Element, double Value) worst = (0, -1);
        for (int element = 0; element < residuals.Length; element++)
        {
            double scale = span.Scale(element), value = residuals[element] * scale * scale;
            worst = value > worst.Value ? (element, value) : worst;
        }
        return worst;
    }

    /// <summary>Returns how many elements remain.</summary>
    private static int DropDependent(IRemainingFit fit, BasisSpan span)
    {
        for (int element = fit.Count - 1; element >= 0; element--)
        {
            if (span.IsDependent(element))
            {
                fit.Drop(element);
                span.Drop(element);
            }
        }
        return fit.Count;
    }
}
