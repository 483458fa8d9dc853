using Spired.Kernels;

namespace Spired;

/// <summary>
/// OGRA's discriminatory step over pulses and elements together. The device keeps every defect's signal under one pool
/// of candidates, and follows the fit's low-rank changes; the best few pairs are then polished.
/// </summary>
internal sealed class ExtendedDiscrimination(DesignJob job, PulseSearch search, IRemainingFit fit, BasisSpan span) : IDisposable
{
    private readonly IDefectScreen screen = search.Kernels.OpenScreen(search.CandidatesFor(0), fit.Count);

    /// <summary>
    /// Every so many pulses the screen is computed afresh, which clears its rounding errors and gives a resumed run a place
    /// to start. That costs K times an update's arithmetic, so larger grids do it more rarely.
    /// </summary>
    private readonly int period = Math.Max(32, job.Problem.Grid.Count / 16);

    public (int Element, Scored Best) Next()
    {
        var changes = fit.TakeChanges();
        double[] outcome = job.Step(() =>
        {
            if (search.Shots.Count % period != 0 && changes is var (directions, mixing))
                screen.Update(directions, mixing);
            else
                screen.Reset(Defects([.. Enumerable.Range(0, fit.Count)]));
            var (element, (pulse, value)) = Search();
            return [element, pulse.FieldHz, pulse.DurationS, value];
        }, period);
        return ((int)outcome[0], new Scored(new Pulse(outcome[1], outcome[2]), outcome[3]));
    }

    public void Dispose() => screen.Dispose();

    private (int Element, Scored Best) Search()
    {
        var screened = new Scored[fit.Count];
        screen.Best(screened);
        int[] leaders = [.. Enumerable.Range(0, fit.Count).OrderByDescending(element => Scaled(element, screened[element]).Value).Take(job.Engine.Device.Climbs)];
        Scored[] polished = search.Kernels.Polish(Array.ConvertAll(leaders, element => screened[element].Pulse), Defects(leaders), search.Limit);

        (int Element, Scored Best) best = (leaders[0], Scaled(leaders[0], polished[0]));
        for (int i = 1; i < leaders.Length; i++)
            best = Scaled(leaders[i], polished[i]) is var scored && scored.Value > best.Best.Value ? (leaders[i], scored) : best;
        return best;
    }

    private Scored Scaled(int element, Scored scored) => scored with { Value = scored.Value * Math.Pow(span.Scale(element), 2) };

    private Matrix Defects(int[] elements)
    {
        var defects = new Matrix(elements.Length, job.Problem.Grid.Count);
        for (int i = 0; i < elements.Length; i++)
            fit.Defect(elements[i]).CopyTo(defects.Row(i));
        return defects;
    }
}
