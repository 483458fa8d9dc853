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
        "Fit the receiver's gain and phase, so that raw counts serve. Otherwise the full magnetization must read 1")
    { Group = Solving };

    public static readonly Setting<bool> Conjugate = new("conjugate", Kinds.Switch,
        "Conjugate the signals, for an instrument with the opposite sense of rotation")
    { Group = Solving };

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
}
