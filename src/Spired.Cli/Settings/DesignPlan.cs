using Spired.Formats;
using static Spired.Cli.DesignSettings;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>
/// The problem and each method's options, all checked. A setting goes to the methods that use it. A flag that none of them uses
/// is left for the library to refuse or warn of, while such a key is passed over, as one file serves many methods.
/// </summary>
internal sealed class DesignPlan
{
    private readonly Invocation call;
    private readonly IReadOnlyList<DesignMethod> methods;
    private readonly StoredDesign? extended;
    private Basis? basis;

    /// <param name="call">The command.</param>
    /// <param name="methods">The methods to plan for.</param>
    /// <param name="optimalSegments">The segments of an optimal design where the user names no number.</param>
    /// <param name="validate">False leaves <see cref="Designer.Validate"/> to the caller.</param>
    public DesignPlan(Invocation call, IReadOnlyList<DesignMethod> methods, int optimalSegments = 1, bool validate = true)
    {
        (this.call, this.methods) = (call, methods);
        if (IsFlag(Extend) || (Arguments.Has(Extend) && IsUsed(DesignOption.Extend)))
            extended = DesignFile.Read(Arguments.Get(Extend));
        Problem = ReadProblem();
        Options = [.. methods.Select(method => WithStated(Defaults(method, optimalSegments))).Select(WithLabChoices)];
        foreach (DesignOptions options in validate ? Options : [])
            Designer.Validate(Problem, options);
    }

    public Problem Problem { get; }

    /// <summary>The options of each method, in the order given.</summary>
    public IReadOnlyList<DesignOptions> Options { get; }

    private Arguments Arguments => call.Arguments;

    /// <summary>An extension starts from its design's problem, unless a preset is named.</summary>
    private Problem ReadProblem()
    {
        if (extended is null || Arguments.Has(ProblemSettings.Preset))
            return ProblemSettings.Read(Arguments).ToProblem();
        Problem stored = extended.Design.Problem;
        return ProblemSettings.All.Any(Arguments.Has) ? ProblemSettings.Change(ProblemSpec.Of(stored), Arguments).ToProblem() : stored;
    }

    /// <summary>Further shots are shaped and read like the last one before them, on the same raster.</summary>
    private DesignOptions Defaults(DesignMethod method, int optimalSegments)
    {
        var options = new DesignOptions { Method = method, Segments = method == DesignMethod.Optimal ? optimalSegments : 1 };
        if (extended is null || !method.Uses(DesignOption.Extend))
            return options;
        Shot last = extended.Design.Shots[^1];
        return options with
        {
            Segments = last.Segments.Length,
            Readout = last.ReadoutS is [0] ? null : Spired.Readout.At(last.ReadoutS),
            RasterS = extended.Summary.RasterS,
        };
    }

    private DesignOptions WithStated(DesignOptions defaults)
    {
        DesignMethod method = defaults.Method;
        bool Gets(DesignOption option) => GoesTo(method, option);
        GreedyOptions paper = defaults.Greedy;
        return defaults with
        {
            Seed = Arguments.Get(CommonSettings.Seed),
            Noise = StatedNoise(Arguments),
            RasterS = Arguments.Find(RasterS) ?? defaults.RasterS,
            Shots = GetsShots(method) ? Arguments.Find(Shots) : null,
            Iterations = GetsIterations(method) ? Arguments.Get(Iterations) : null,
            Segments = Gets(DesignOption.Segments) ? Arguments.Get(Segments) : defaults.Segments,
            Readout = Gets(DesignOption.Readout) ? Arguments.Get(DesignSettings.Readout) : defaults.Readout,
            TargetError = Gets(DesignOption.TargetError) ? Arguments.Get(TargetError) : null,
            Refine = Gets(DesignOption.Refine) ? Arguments.Get(Refine) : defaults.Refine,
            Extend = Gets(DesignOption.Extend) ? extended?.Design : null,
            Greedy = new GreedyOptions
            {
                Basis = Gets(DesignOption.Basis) ? BasisOf(method) : paper.Basis,
                Fit = Gets(DesignOption.Fit) ? Arguments.Get(DesignSettings.Fit) : paper.Fit,
                Orthonormalize = Gets(DesignOption.Orthonormalize) && Arguments.Get(Orthonormalize),
                Tol1 = Gets(DesignOption.Tol1) ? Arguments.Get(Tol1) : paper.Tol1,
                Tol2 = Gets(DesignOption.Tol2) ? Arguments.Get(Tol2) : paper.Tol2,
                TolSvd = Gets(DesignOption.TolSvd) ? Arguments.Get(TolSvd) : paper.TolSvd,
            },
        };
    }

    /// <summary>With --lab, fills in what is still open and says so. The shape of an extended design's shots is not open.</summary>
    private DesignOptions WithLabChoices(DesignOptions given)
    {
        if (!Arguments.Get(Lab))
            return given;
        DesignOption stated = extended is null ? DesignOption.None : DesignOption.Segments | DesignOption.Readout;
        foreach (DesignOption option in (DesignOption[])[DesignOption.Segments, DesignOption.Readout, DesignOption.Refine])
            stated |= Arguments.Has(For(option)) ? option : DesignOption.None;
        DesignOptions chosen = LabChoices.Complete(Problem, given, stated);
        string?[] choices =
        [
            chosen.Segments == given.Segments ? null : $"{Segments.Flag} {chosen.Segments}",
            chosen.Readout == given.Readout
                ? null
                : $"{DesignSettings.Readout.Flag} {chosen.Readout!.Count}:{Exact(chosen.Readout.DwellS)}",
            chosen.Noise == given.Noise ? null : $"{Noise.Flag} {Exact(chosen.Noise!.Value)}",
            chosen.Refine == given.Refine ? null : $"{Refine.Flag} {chosen.Refine}",
        ];
        string flags = string.Join(' ', choices.OfType<string>());
        call.Note($"{Lab.Flag} chose {(flags.Length > 0 ? flags : "nothing")}{(methods.Count > 1 ? $" for {given.Method.Name()}" : "")}.");
        return chosen;
    }

    /// <summary>A number of shots is for the methods that need one. Only where there is none does it limit the others.</summary>
    private bool GetsShots(DesignMethod method) => method.Uses(DesignOption.Shots) || !IsUsed(DesignOption.Shots);

    /// <summary>Iterations are first for the methods that find their own number of shots, as they set the size of those designs.</summary>
    private bool GetsIterations(DesignMethod method) =>
        (!method.Uses(DesignOption.Shots) || methods.All(other => other.Uses(DesignOption.Shots)))
            && GoesTo(method, DesignOption.Iterations);

    private bool GoesTo(DesignMethod method, DesignOption option)
    {
        Setting setting = For(option);
        if (!Arguments.Has(setting) || IsUsed(option))
            return Arguments.Has(setting) && method.Uses(option);
        if (setting == TolSvd && CommandReconstructs)
            return false;
        if (!IsFlag(setting))
            call.Note($"{Arguments.Source(setting)!.Place} does not apply to the method {method.Name()}, and is passed over.");
        return IsFlag(setting);
    }

    /// <summary>Such a command's SVD solver has a use for the cut-off, even where no design method has.</summary>
    private bool CommandReconstructs => Arguments.Verb.Settings.Any(setting => setting.Name == ReconstructionSettings.Solver.Name);

    private bool IsUsed(DesignOption option) => methods.Any(method => method.Uses(option));

    private bool IsFlag(Setting setting) => Arguments.Flags.Find(setting) is not null;

    private Basis BasisOf(DesignMethod method)
    {
        basis ??= ReadBasis(Arguments, Problem.Grid);
        if (method != DesignMethod.Gra || !methods.Contains(DesignMethod.Ogra) || basis.Count(Problem.Grid.Count) <= Problem.Grid.Count)
            return basis;
        call.Note("The over-complete basis goes to OGRA. GRA keeps the canonical one.");
        return Spired.Basis.Canonical;
    }
}
