using Spired.Formats;
using static Spired.Cli.DesignSettings;

namespace Spired.Cli;

/// <summary>
/// The problem and each method's options, all checked. A setting goes to the methods that it is meant for. A flag that is
/// meant for none of them is left for the library to refuse, while such a key is passed over, as one file serves many methods.
/// </summary>
internal sealed class DesignPlan
{
    private static readonly DesignMethod[] GreedyOnes = [DesignMethod.Gra, DesignMethod.Ogra];
    private static readonly DesignMethod[] FreeOnes = [DesignMethod.Random, DesignMethod.Optimal];
    private static readonly DesignMethod[] OptimalOne = [DesignMethod.Optimal];

    private readonly Invocation call;
    private readonly IReadOnlyList<DesignMethod> methods;
    private readonly Design? extended;
    private readonly DesignSummary? extendedSummary;
    private Basis? basis;

    /// <param name="call">The command.</param>
    /// <param name="methods">The methods to plan for.</param>
    /// <param name="optimalSegments">The segments of an optimal design where the user names no number.</param>
    /// <param name="validate">False leaves <see cref="Designer.Validate"/> to the caller.</param>
    public DesignPlan(Invocation call, IReadOnlyList<DesignMethod> methods, int optimalSegments = 1, bool validate = true)
    {
        (this.call, this.methods) = (call, methods);
        if (methods.Contains(DesignMethod.Optimal) ? Arguments.Has(Extend) : Arguments.Flags.Find(Extend) is not null)
            (extended, extendedSummary) = DesignFile.Read(Arguments.Get(Extend));
        Problem = extended is null || Arguments.Has(ProblemSettings.Preset) ? ProblemSettings.Read(Arguments).ToProblem()
            : ProblemSettings.All.Any(Arguments.Has) ? ProblemSettings.Change(ProblemSpec.Of(extended.Problem), Arguments).ToProblem()
            : extended.Problem;
        Options = [.. methods.Select(method => OptionsOf(method, optimalSegments))];
        foreach (DesignOptions options in validate ? Options : [])
            Designer.Validate(Problem, options);
    }

    public Problem Problem { get; }

    /// <summary>The options of each method, in the order given.</summary>
    public IReadOnlyList<DesignOptions> Options { get; }

    private Arguments Arguments => call.Arguments;

    private DesignOptions OptionsOf(DesignMethod method, int optimalSegments)
    {
        bool Takes(Setting setting, DesignMethod[] meantFor) => Arguments.Has(setting)
            && (meantFor.Contains(method) || (!methods.Any(meantFor.Contains) && IsInsisted(setting, method)));
        bool Prefers(DesignMethod[] first) => first.Contains(method) || !methods.Any(first.Contains);

        bool isOptimal = method == DesignMethod.Optimal;
        Shot? model = isOptimal ? extended?.Shots[^1] : null;
        var paper = new GreedyOptions();
        return new DesignOptions
        {
            Method = method,
            Seed = Arguments.Get(CommonSettings.Seed),
            Shots = Prefers(FreeOnes) ? Arguments.Find(Shots) : null,
            Segments = Takes(Segments, FreeOnes) ? Arguments.Get(Segments) : model?.Segments.Length ?? (isOptimal ? optimalSegments : 1),
            Readout = Takes(DesignSettings.Readout, FreeOnes) ? Arguments.Get(DesignSettings.Readout) : ReadoutOf(model),
            Noise = StatedNoise(Arguments),
            TargetError = Takes(TargetError, OptimalOne) ? Arguments.Get(TargetError) : null,
            Refine = Takes(Refine, OptimalOne) ? Arguments.Get(Refine) : 1,
            Extend = Takes(Extend, OptimalOne) ? extended : null,
            RasterS = Arguments.Find(RasterS) ?? (isOptimal ? extendedSummary?.RasterS : null),
            Iterations = Prefers(GreedyOnes) && Takes(Iterations, [.. GreedyOnes, .. OptimalOne]) ? Arguments.Get(Iterations) : null,
            Greedy = new GreedyOptions
            {
                Basis = Takes(DesignSettings.Basis, GreedyOnes) ? BasisOf(method) : paper.Basis,
                Fit = Takes(DesignSettings.Fit, GreedyOnes) ? Arguments.Get(DesignSettings.Fit) : paper.Fit,
                Orthonormalize = Takes(Orthonormalize, GreedyOnes) && Arguments.Get(Orthonormalize),
                Tol1 = Takes(Tol1, GreedyOnes) ? Arguments.Get(Tol1) : paper.Tol1,
                Tol2 = Takes(Tol2, GreedyOnes) ? Arguments.Get(Tol2) : paper.Tol2,
                TolSvd = Takes(TolSvd, GreedyOnes) ? Arguments.Get(TolSvd) : paper.TolSvd,
            },
        };
    }

    /// <summary>Whether a setting that no chosen method is meant for was given as a flag. A key gets a note.</summary>
    private bool IsInsisted(Setting setting, DesignMethod method)
    {
        if (setting == TolSvd && Arguments.Verb.Settings.Any(other => other.Name == ReconstructionSettings.Solver.Name))
            return false;
        if (Arguments.Flags.Find(setting) is not null)
            return true;
        call.Note($"{Arguments.Source(setting)!.Place} does not apply to the method {DesignSummary.NameOf(method)}, and is passed over.");
        return false;
    }

    private Basis BasisOf(DesignMethod method)
    {
        basis ??= ReadBasis(Arguments, Problem.Grid);
        if (method != DesignMethod.Gra || !methods.Contains(DesignMethod.Ogra) || basis.Count(Problem.Grid.Count) <= Problem.Grid.Count)
            return basis;
        call.Note("The over-complete basis goes to OGRA. GRA keeps the canonical one.");
        return Spired.Basis.Canonical;
    }

    /// <summary>A shot's readout, where it has several readings that are evenly spaced from the pulse's end.</summary>
    private static Readout? ReadoutOf(Shot? shot) =>
        shot?.ReadoutS is [0, > 0 and var dwellS, ..] times && times.Select((time, i) => Math.Abs(time / dwellS - i)).Max() < 1e-6
            ? new Readout(times.Length, dwellS)
            : null;
}
