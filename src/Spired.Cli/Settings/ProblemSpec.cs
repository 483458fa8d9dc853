namespace Spired.Cli;

/// <summary>A problem as users state it, in Hz and seconds. It is checked only once every setting has had its say.</summary>
internal sealed record ProblemSpec(
    (int Alpha, int Offset) Points, (double Min, double Max) Alpha, (double Min, double Max) OffsetHz,
    double MaxAmplitudeHz, double MaxDurationS, AmplitudeBound Bound, double? T1S = null, double? T2S = null)
{
    public static string[] Presets { get; } = ["test1", "test2", "test3"];

    public static ProblemSpec Of(string preset) =>
        Of(preset switch { "test1" => Problem.Test1, "test2" => Problem.Test2, _ => Problem.Test3 });

    public static ProblemSpec Of(Problem problem)
    {
        var (grid, limits) = (problem.Grid, problem.Limits);
        return new ProblemSpec((grid.Alpha.Length, grid.OffsetHz.Length), (grid.Alpha[0], grid.Alpha[^1]),
            (grid.OffsetHz[0], grid.OffsetHz[^1]), limits.MaxAmplitudeHz, limits.MaxDurationS, limits.Bound,
            problem.Relaxation?.T1S, problem.Relaxation?.T2S);
    }

    /// <summary>The same with those of the paper's parameters that are not null.</summary>
    public ProblemSpec InPaperUnits(double? um, double? tf, double? delta0, double? delta1)
    {
        double centerHz = delta0 is null ? (OffsetHz.Min + OffsetHz.Max) / 2 : PaperUnits.ToHz(delta0.Value);
        double halfWidthHz = delta1 is null ? (OffsetHz.Max - OffsetHz.Min) / 2 : PaperUnits.HalfWidthHz(delta1.Value);
        return this with
        {
            MaxAmplitudeHz = um is null ? MaxAmplitudeHz : PaperUnits.ToHz(um.Value),
            MaxDurationS = tf is null ? MaxDurationS : PaperUnits.ToSeconds(tf.Value),
            OffsetHz = delta0 is null && delta1 is null ? OffsetHz : (centerHz - halfWidthHz, centerHz + halfWidthHz),
        };
    }

    /// <summary>T1 alone relaxes the transverse magnetization too, with T2 = 2·T1.</summary>
    /// <exception cref="InputException">The values make no problem.</exception>
    public Problem ToProblem() => new(
        Grid.Uniform(Points.Alpha, Alpha.Min, Alpha.Max, Points.Offset, OffsetHz.Min, OffsetHz.Max),
        new PulseLimits(MaxAmplitudeHz, MaxDurationS, Bound),
        (T2S ?? 2 * T1S) is { } t2S ? new Relaxation(T1S ?? double.PositiveInfinity, t2S) : null);
}
