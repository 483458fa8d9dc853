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
            var (element, (pulse, value)) = Widest(LocalMaxima());
            return [element, pulse.FieldHz, pulse.DurationS, value];
        }, period);
        return ((int)outcome[0], new Scored(new Pulse(outcome[1], outcome[2]), outcome[3]));
    }

    public void Dispose() => screen.Dispose();

    /// <summary>The best local maxima, each with its element.</summary>
    private (int Element, Scored Best)[] LocalMaxima()
    {
        var screened = new Scored[fit.Count];
        screen.Best(screened);
        int[] leaders = [.. Enumerable.Range(0, fit.Count).OrderByDescending(element => Scaled(element, screened[element]).Value)
            .Take(job.Engine.Device.Climbs)];
        Scored[] polished =
            search.Kernels.Polish(Array.ConvertAll(leaders, element => screened[element].Pulse), Defects(leaders), search.Limit);
        List<(int Element, Scored Best)> maxima = [.. leaders.Select((element, i) => (element, Scaled(element, polished[i])))];

        // The last few elements are too few to give a choice, so they get further searches, small enough to end on other maxima.
        for (int i = maxima.Count; i < Ascent.Starts; i++)
        {
            Candidates few = search.CandidatesFor(Ascent.Starts * search.Shots.Count + i) with { Count = Candidates.Granule };
            maxima.Add((i % fit.Count, Scaled(i % fit.Count, search.Kernels.Discriminate(few, fit.Defect(i % fit.Count)))));
        }
        return [.. maxima];
    }

    /// <summary>
    /// A pulse adds two rows, x and y, and so can serve a second element, which the paper's objective leaves to chance. Of the
    /// local maxima this takes the one whose signal spans the largest area with that of another defect.
    /// </summary>
    private (int Element, Scored Best) Widest((int Element, Scored Best)[] maxima)
    {
        var response = new Matrix(2 * maxima.Length, job.Problem.Grid.Count);
        search.Kernels.Respond(
            ShotBatch.Uniform([.. maxima.SelectMany(m => new[] { m.Best.Pulse.FieldHz, 0, m.Best.Pulse.DurationS })], 1, [0]), response);
        Matrix signals = fit.Signals(response);
        double[] scales = [.. Enumerable.Range(0, fit.Count).Select(span.Scale)];
        double Area(int i)
        {
            int element = maxima[i].Element;
            double x = signals[element, 2 * i], y = signals[element, 2 * i + 1], area = 0;
            for (int other = 0; other < fit.Count; other++)
                area = Math.Max(area, scales[other] * Math.Abs(x * signals[other, 2 * i + 1] - y * signals[other, 2 * i]));
            return scales[element] * area;
        }

        // Where no second element would pass tol2, the paper's objective decides.
        int widest = Enumerable.Range(0, maxima.Length).MaxBy(Area);
        return Math.Pow(Area(widest), 2) > job.Options.Greedy.Tol2 * maxima[widest].Best.Value
            ? maxima[widest]
            : maxima.MaxBy(m => m.Best.Value);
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
