namespace Spired.Kernels;

/// <summary>The engine on the CPU, for one vector width and one kind of motion.</summary>
internal sealed partial class CpuEngine<T, TMotion>(Ensemble ensemble, Workers workers, Func<Damping, TMotion> motionFor) : IEngine
    where T : unmanaged, ISimd<T> where TMotion : struct, IMotion<T>
{
    private readonly CpuObjective<T, TMotion> objective = new(ensemble, workers);

    public void Score(Candidates candidates, ReadOnlySpan<double> weights, Span<double> scores) =>
        objective.Score(MotionFor(candidates.Limit), candidates, weights, scores);

    public Scored Discriminate(Candidates candidates, ReadOnlySpan<double> weights)
    {
        var scores = new double[candidates.Count];
        Score(candidates, weights, scores);

        var starts = new Pulse[Ascent.Starts];
        int run = candidates.Count / Ascent.Starts;
        for (int start = 0; start < starts.Length; start++)
            starts[start] = CpuCandidates<T>.At(candidates, start * run + CpuCandidates<T>.IndexOfMax(scores.AsSpan(start * run, run)));

        Scored[] climbs = Polish(starts, Matrix.Repeat(weights.ToArray(), starts.Length), candidates.Limit);
        Scored best = climbs[0];
        foreach (Scored climb in climbs)
            best = climb.Value > best.Value ? climb : best;
        return best;
    }

    public Scored[] Polish(ReadOnlySpan<Pulse> starts, Matrix weights, Pulse limit) =>
        objective.Polish(MotionFor(limit), starts, weights, limit);

    public IDefectScreen OpenScreen(Candidates candidates, int defects) =>
        new CpuDefectScreen<T>(candidates, objective.Signals(MotionFor(candidates.Limit), candidates), defects, workers);

    public void Dispose()
    {
    }

    private TMotion MotionFor(Pulse limit) => motionFor(ensemble.DampingFor(limit));
}
