using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>The settings of the design methods.</summary>
internal static class DesignSettings
{
    private const string Designing = "Design", Greedy = "GRA and OGRA";

    private static readonly GreedyOptions Paper = new();

    public static readonly Setting<DesignMethod> Method = new("method", Kinds.Choice<DesignMethod>("gra", "ogra", "random", "optimal"),
        "How shots are chosen: by the paper's two greedy algorithms, at random, or so as to minimize the reconstruction error")
    { Group = Designing, Default = "optimal" };

    public static readonly Setting<bool> Lab = new("lab", Kinds.Switch,
        "Design for a real sample: choose from the problem whatever of segments, readout, noise and refinement is not stated")
    { Group = Designing };

    public static readonly Setting<int> Shots = new("shots", Kinds.Count(),
        "Number of shots. It is an upper limit for GRA and OGRA and with a target error, and counts the further shots of an extension")
    { Group = Designing, Otherwise = "K for K grid points at random; K/2 readings' worth for optimal", Sample = "50" };

    public static readonly Setting<int> Segments =
        new("segments", Kinds.Count(), "Constant segments of each pulse; optimal and random only")
        { Group = Designing, Default = "1", Sample = "4" };

    public static readonly Setting<Readout> Readout = new("readout", Kinds.Readout,
        "Readings of each shot's free precession and the seconds between them; optimal and random only")
    { Group = Designing, Otherwise = "one reading, as the pulse ends", Sample = "32:0.005" };

    public static readonly Setting<double> Noise = new("noise", Kinds.NotNegative("SIGMA"),
        "Noise on each of x and y, for a signal of at most 1. An optimal design then minimizes the expected error of a smooth "
        + "distribution, which suits few shots and ill-posed grids")
    { Group = Designing, Sample = "0.001", KnownAs = ["sigma"] };

    public static readonly Setting<double> TargetError = new("target-error", Kinds.Positive("ERROR"),
        "Find few shots that reach this RMS error of the probabilities (their 2-norm) at the stated noise; optimal only")
    { Group = Designing, Sample = "0.005" };

    public static readonly Setting<int> Refine = new("refine", Kinds.Count(),
        "Allow for spins between grid points, by splitting each cell into N x N parts; optimal only, and needs the noise")
    { Group = Designing, Default = "1", Sample = "3" };

    public static readonly Setting<string> Extend = new("extend", Kinds.Path("DESIGN"),
        "Keep this design's shots and add the best further ones; optimal only. Its problem, raster and shape of shot become the defaults")
    { Group = Designing, Sample = "design.json" };

    public static readonly Setting<double> RasterS = new("raster-s", Kinds.Positive("SECONDS"),
        "The hardware's time step, in seconds, of which every duration will be a multiple")
    { Group = Designing, Sample = "1e-6" };

    public static readonly Setting<int> Iterations = new("iterations", Kinds.Count(),
        "The most iterations: basis elements for GRA and OGRA, descent steps for optimal")
    { Group = Designing, Otherwise = "every element, or the method's own limit", Sample = "100" };

    public static readonly Setting<string> Basis = new("basis", Kinds.WordOrFile("canonical", "random", "overcomplete"),
        "The functions that distributions are expanded in. A .mat, .npy or CSV file has a row per grid point and a column per "
        + "function. Only OGRA takes an over-complete basis")
    { Group = Greedy, Default = "canonical", KnownAs = ["bases"] };

    public static readonly Setting<string> BasisVariable =
        new("basis-variable", Kinds.Text("NAME"), "The variable to take from a basis's .mat file")
        { Group = CommonSettings.Arrays, Otherwise = "basis, or else the only one", Sample = "basis" };

    public static readonly Setting<FittingStep> Fit = new("fit", Kinds.Choice<FittingStep>("qr", "svd"),
        "The fitting step: an updated QR factorization, or the paper's truncated SVD, which is far slower")
    { Group = Greedy, Default = "qr" };

    public static readonly Setting<bool> Orthonormalize = new("orthonormalize", Kinds.Switch,
        "Let OGRA orthonormalize the remaining basis elements against the chosen ones")
    { Group = Greedy, KnownAs = ["flag_orth"] };

    public static readonly Setting<double> Tol1 =
        new("tol1", Kinds.NotNegative("X"), "OGRA stops once no pulse gives a squared signal above this")
        { Group = Greedy, Default = Exact(Paper.Tol1), KnownAs = ["tol_OGRA_discr"] };

    public static readonly Setting<double> Tol2 = new("tol2", Kinds.NotNegative("X"),
        "OGRA needs no new pulse while some element's squared fitting residual is above this")
    { Group = Greedy, Default = Exact(Paper.Tol2), KnownAs = ["tol_OGRA_fit"] };

    public static readonly Setting<double> TolSvd = new("tol-svd", Kinds.NotNegative("X"),
        "Singular values of W below this are cut off, in the fitting step and by the svd solver")
    { Group = Greedy, Default = Exact(Paper.TolSvd) };

    /// <summary>All but the method, the noise and the basis's variable, which commands declare in their own ways.</summary>
    public static IReadOnlyList<Setting> Shape { get; } =
        [Lab, Shots, Segments, Readout, TargetError, Refine, Extend, RasterS, Iterations, Basis, Fit, Orthonormalize, Tol1, Tol2, TolSvd];

    /// <summary>The setting of an option that only some methods go by. The two have the same name.</summary>
    public static Setting For(DesignOption option) =>
        Shape.Single(setting => setting.Name.Replace("-", "").Equals(option.ToString(), StringComparison.OrdinalIgnoreCase));

    /// <summary>The noise to design for. A problem file that simulates exact signals says 0, which is none.</summary>
    public static double? StatedNoise(Arguments arguments) => arguments.Find(Noise) is > 0 and var noise ? noise : null;

    public static Basis ReadBasis(Arguments arguments, Grid grid) => arguments.Get(Basis) switch
    {
        "canonical" => Spired.Basis.Canonical,
        "random" => Spired.Basis.Random,
        "overcomplete" => Spired.Basis.Overcomplete,
        var path => BasisFile.Read(path, grid, CommonSettings.Selection(arguments, BasisVariable)),
    };
}
