namespace Spired.Cli;

/// <summary>The settings that pose a problem, in the paper's units or the lab's.</summary>
internal static class ProblemSettings
{
    public const string Posing = "Problem (the defaults are test1's; the paper's unit of time is 10 ms)";

    public static readonly Setting<string> Preset = new("preset", Kinds.Word(ProblemSpec.Presets),
        "The problem that the other settings change: the paper's example, the same with uy = 0, or alpha alone")
    { Group = Posing, Default = "test1" };

    public static readonly Setting<(int Alpha, int Offset)> Grid = new("grid", Kinds.Grid,
        "Points in alpha, then in offset, at most 10,000 in all. One point sits at the middle of its range")
    { Group = Posing, Default = "10x10", KnownAs = ["nr_alphas", "nr_Deltas"] };

    public static readonly Setting<(double Min, double Max)> Alpha = new("alpha", Kinds.Range,
        "Range of the RF scale error: a spin sees 1 + alpha times the nominal field")
    { Group = Posing, Default = "-0.2:0.2", KnownAs = ["alpha_interval"] };

    public static readonly Setting<(double Min, double Max)> OffsetHz =
        new("offset-hz", Kinds.Range, "Range of the resonance offset, in Hz")
        { Group = Posing, Default = "180:220", KnownAs = ["Delta_interval"] };

    public static readonly Setting<double> MaxAmplitudeHz = new("max-amplitude-hz", Kinds.Positive("HZ"), "Largest RF amplitude, in Hz")
    { Group = Posing, Default = "159.15", KnownAs = ["amplitude"] };

    public static readonly Setting<double> MaxDurationS = new("max-duration-s", Kinds.Positive("SECONDS"), "Longest pulse, in seconds")
    { Group = Posing, Default = "0.16", KnownAs = ["duration"] };

    public static readonly Setting<double> Delta0 = new("delta0", Kinds.Number("X"),
        "Middle of the offset range in the paper's units: Hz = 100 delta0 / 2pi")
    { Group = Posing, Default = "12.566370614359172", Otherwise = "4pi = 12.566" };

    public static readonly Setting<double> Delta1 = new("delta1", Kinds.NotNegative("X"),
        "Half the width of the offset range in the paper's units: Hz = 100 delta1")
    { Group = Posing, Default = "0.2" };

    public static readonly Setting<double> Um =
        new("um", Kinds.Positive("X"), "Largest RF amplitude in the paper's units: Hz = 100 um / 2pi")
        { Group = Posing, Default = "10" };

    public static readonly Setting<double> Tf = new("tf", Kinds.Positive("X"), "Longest pulse in the paper's units: seconds = tf / 100")
    { Group = Posing, Default = "16" };

    public static readonly Setting<AmplitudeBound> Bound = new("bound", Kinds.Choice<AmplitudeBound>("box", "disc", "x"),
        "What the amplitude limit holds for: |ux| and |uy| each, as in the paper; their magnitude; or |ux|, with uy = 0")
    { Group = Posing, Default = "box" };

    public static readonly Setting<double> T1S = new("t1-s", Kinds.Positive("SECONDS"), "Longitudinal relaxation time, in seconds")
    { Group = Posing, Otherwise = "no relaxation", Sample = "1.5" };

    public static readonly Setting<double> T2S = new("t2-s", Kinds.Positive("SECONDS"), "Transverse relaxation time, in seconds")
    { Group = Posing, Otherwise = "twice T1, or no relaxation", Sample = "0.2" };

    public static IReadOnlyList<Setting> All { get; } =
        [Grid, Alpha, OffsetHz, MaxAmplitudeHz, MaxDurationS, Delta0, Delta1, Um, Tf, Bound, T1S, T2S];

    /// <summary>The quantities that have a name in each system of units.</summary>
    public static IReadOnlyList<(Setting Paper, Setting Lab)> Twins { get; } =
        [(Um, MaxAmplitudeHz), (Tf, MaxDurationS), (Delta0, OffsetHz), (Delta1, OffsetHz)];

    /// <summary>The preset, changed by the problem file and then by the flags.</summary>
    /// <param name="arguments">What the user gave.</param>
    /// <param name="except">Settings to leave at the preset's values, such as those of which a sweep takes lists.</param>
    public static ProblemSpec Read(Arguments arguments, params IEnumerable<Setting> except) =>
        Change(ProblemSpec.Of(arguments.Get(Preset)), arguments, except);

    /// <summary>The same from another start than a preset.</summary>
    public static ProblemSpec Change(ProblemSpec spec, Arguments arguments, params IEnumerable<Setting> except) =>
        Apply(Apply(spec, arguments.File, except), arguments.Flags, except);

    private static ProblemSpec Apply(ProblemSpec spec, Layer given, IEnumerable<Setting> except)
    {
        foreach (var (paper, lab) in Twins)
        {
            if (given.Find(paper) is { } one && given.Find(lab) is { } other)
                throw new InputException(
                    $"{one.Place} and {other.Place} give one quantity both ways, in the paper's units and the lab's. Keep one.");
        }
        var layer = new Layer();
        foreach (var (name, value) in given)
            layer[name] = value;
        foreach (Setting setting in except)
            layer.Remove(setting.Name);
        return spec.InPaperUnits(layer.Find(Um), layer.Find(Tf), layer.Find(Delta0), layer.Find(Delta1)).InLabUnits(layer);
    }

    private static ProblemSpec InLabUnits(this ProblemSpec spec, Layer layer) => new(
        layer.Find(Grid) ?? spec.Points,
        layer.Find(Alpha) ?? spec.Alpha,
        layer.Find(OffsetHz) ?? spec.OffsetHz,
        layer.Find(MaxAmplitudeHz) ?? spec.MaxAmplitudeHz,
        layer.Find(MaxDurationS) ?? spec.MaxDurationS,
        layer.Find(Bound) ?? spec.Bound,
        layer.Find(T1S) ?? spec.T1S,
        layer.Find(T2S) ?? spec.T2S);
}
