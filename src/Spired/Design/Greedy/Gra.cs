using Spired.Kernels;

namespace Spired;

/// <summary>The paper's Algorithm 1: each basis element in turn gets the pulse that best tells it from those before it.</summary>
internal static class Gra
{
    public static ChosenShots Run(DesignJob job)
    {
        int elements = job.Options.Greedy.Basis.Count(job.Problem.Grid.Count);
        int steps = Math.Min(elements, Math.Min(job.Options.Iterations ?? elements, job.Options.Shots ?? elements));
        using var search = new PulseSearch(job);
        ILeadingFit fit = job.Options.Greedy.Fit == FittingStep.Svd ? new TruncatedFit(job) : new LeadingFit(job, steps);

        for (int k = 0; k < steps; k++)
        {
            double[] best = job.Step(() =>
            {
                // Fitting step: the part of element k that the pulses so far cannot tell from the elements before it.
                double[] defect = fit.Defect(k);

                // Discriminatory step: the pulse that gives that part the largest signal.
                var (pulse, value) = search.Kernels.Discriminate(search.CandidatesFor(k), defect);
                return [pulse.FieldHz, pulse.DurationS, value];
            });
            fit.Add(search.Take(new Pulse(best[0], best[1])));
            job.Report("GRA", k + 1, steps, $"pulse {k + 1}: {best[0]:F2} Hz for {best[1]:G4} s, squared signal {best[2]:G3}");
        }
        return new ChosenShots(search.Shots,
            steps == elements ? "every basis element has its pulse" : "the limit on shots or iterations was reached");
    }
}
