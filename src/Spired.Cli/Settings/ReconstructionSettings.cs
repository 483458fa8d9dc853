namespace Spired.Cli;

/// <summary>The settings of the solvers, and of the files that their results go to.</summary>
internal static class ReconstructionSettings
{
    public const string Solving = "Reconstruction";

    private static readonly ValueKind<Solver> Solvers = Kinds.Choice<Solver>("regularized", "constrained", "svd");

    public static readonly Setting<Solver> Solver = new("solver",
        Solvers with { Read = text => text == "fmincon" ? Spired.Solver.Constrained : Solvers.Read(text) },
        "regularized allows for spins between grid points and gives 95% intervals. constrained is the paper's least squares over "
        + "probabilities (its fmincon), and svd its truncated SVD")
    { Group = Solving, Default = "regularized" };

    public static readonly Setting<bool> Calibrate = new("calibrate", Kinds.Switch,
        "Fit the receiver's gain and phase, so that raw counts serve, and with the regularized solver each effect of the instrument that "
        + "the signals call for. Otherwise the full magnetization must read 1")
    { Group = Solving };

    public static readonly Setting<bool> Conjugate = new("conjugate", Kinds.Switch,
        "Conjugate the signals, for an instrument with the opposite sense of rotation")
    { Group = Solving };

    public static readonly Setting<bool> MirrorOffsets = new("mirror-offsets", Kinds.Switch,
        "The instrument's offsets have the opposite sign. With --conjugate, this mends a transmitter whose phase runs the other way")
    { Group = Solving };

    public static readonly Setting<bool> KeepOffsets = new("keep-offsets", Kinds.Switch,
        "The instrument's offsets are known to have the right sign, so --conjugate need not warn that it is open")
    { Group = Solving };

    public static readonly Setting<Effect[]> Instrument = new("instrument",
        new ValueKind<Effect[]>("none|LIST", ReadEffects) { Separators = "," },
        $"The effects that calibration may fit, of {string.Join(", ", Effect.All.Select(effect => effect.Name).Distinct())}")
    { Group = Solving, Otherwise = "all that the signals call for", Sample = "relaxation,drift", KnownAs = ["effects"] };

    public static readonly Setting<Reception> Receive = new("receive", Kinds.Choice<Reception>("uniform", "reciprocal"),
        "reciprocal takes out the weight 1 + alpha that a coil gives each spin when it both transmits and receives")
    { Group = Solving, Default = "uniform" };

    public static readonly Setting<double> PenaltyWeight = new("penalty-weight", Kinds.Positive("X"),
        "Weight of the smoothness penalty; regularized only")
    { Group = Solving, Otherwise = "chosen from the data", Sample = "100", KnownAs = ["lambda", "smoothness"] };

    public static readonly Setting<int> Refine = new("solver-refine", Kinds.Count(),
        "Seek the distribution on N x N parts of each cell; regularized only")
    { Group = Solving, Otherwise = "what the pulses call for", Sample = "3" };

    public static readonly Setting<int> MaxIterations = new("max-iterations", Kinds.Count(),
        "The most iterations of the solver, which then returns its best answer and says so")
    { Group = Solving, Otherwise = "ample", Sample = "10000" };

    public static readonly Setting<string[]> Save = new("save", Kinds.List(Kinds.Word("npy", "mat")),
        "Write the distributions in these formats too, as alpha x offset matrices")
    { Group = CommonSettings.Printing, Sample = "npy,mat", KnownAs = ["npy", "mat", "formats"] };

    /// <summary>What <see cref="WithInstrument"/> reads.</summary>
    public static IReadOnlyList<Setting> InstrumentSettings { get; } = [Instrument, Receive, Conjugate, MirrorOffsets, KeepOffsets];

    /// <summary>The options with what the user says of the instrument, checked.</summary>
    public static ReconstructionOptions WithInstrument(Arguments arguments, ReconstructionOptions options)
    {
        if (arguments.Get(MirrorOffsets) && arguments.Get(KeepOffsets))
            arguments.RefuseFlags([KeepOffsets], $"contradicts {MirrorOffsets.Flag}");
        options = options with
        {
            Effects = arguments.Has(Instrument) ? arguments.Get(Instrument) : null,
            Receive = arguments.Get(Receive),
            Conjugate = arguments.Get(Conjugate),
            MirrorOffsets = arguments.Get(MirrorOffsets),
            OffsetSignIsKnown = arguments.Has(MirrorOffsets) || arguments.Get(KeepOffsets),
        };
        options.Validate();
        return options;
    }

    /// <summary>The options that every reconstruction takes from the user, checked.</summary>
    public static ReconstructionOptions Options(Arguments arguments, Solver solver)
    {
        // As with the design's settings, a problem file may hold keys for a solver that a flag has replaced.
        bool Takes(Setting setting) => solver == Spired.Solver.Regularized || arguments.Flags.Find(setting) is not null;
        var options = new ReconstructionOptions
        {
            Solver = solver,
            Calibrate = arguments.Get(Calibrate),
            PenaltyWeight = Takes(PenaltyWeight) ? arguments.Find(PenaltyWeight) : null,
            Refine = Takes(Refine) ? arguments.Find(Refine) : null,
            TolSvd = arguments.Get(DesignSettings.TolSvd),
            MaxIterations = arguments.Find(MaxIterations),
        };
        options.Validate();
        return options;
    }

    /// <summary>The extensions of the files that a distribution is written to.</summary>
    public static string[] Formats(Arguments arguments) => ["csv", .. arguments.Has(Save) ? arguments.Get(Save).Distinct() : []];

    /// <summary>An effect goes by its kind or by its key in the summary, with or without the key's unit.</summary>
    private static Effect[] ReadEffects(string text)
    {
        string[] words = text.ToLowerInvariant().Replace('-', '_').Split(',', StringSplitOptions.TrimEntries);
        static bool IsCalled(Effect effect, string word) => word == effect.Name || word == effect.Key || word + "_s" == effect.Key;
        if (words is ["none"] or ["all"])
            return words[0] == "all" ? [.. Effect.All] : [];
        string[] names = [.. Effect.All.Select(effect => effect.Name).Distinct()];
        return Array.Find(words, word => !Effect.All.Any(effect => IsCalled(effect, word))) is { } unknown
            ? throw new InputException($"is neither none nor a list of {Suggestions.Either(names)}.{Suggestions.For(unknown, names)}")
            : [.. Effect.All.Where(effect => words.Any(word => IsCalled(effect, word)))];
    }
}
