using System.Globalization;
using static Spired.Cli.ProblemSettings;

namespace Spired.Cli;

/// <summary>Turns a sweep's lists into jobs. Each combination is read just as <c>spired design</c> would read it.</summary>
internal static class StudyPlan
{
    private const int MaxCells = 100_000;

    /// <summary>Every distinct job.</summary>
    public static StudyJob[] Jobs(Invocation call)
    {
        Arguments given = call.Arguments;
        InputException.ThrowIf(given.Has(DesignSettings.Extend),
            $"{given.Source(DesignSettings.Extend)?.Place}: A sweep cannot extend a design.");
        DesignMethod[] methods = [.. given.Get(SweepSettings.Methods).Distinct().Order()];
        double cells = SweepSettings.Axes.Aggregate((double)methods.Length,
            (count, axis) => count * (given.Source(axis)?.Text.Split(',').Length ?? 1));
        InputException.ThrowIf(cells > MaxCells, $"The lists make {cells:N0} cells, and the limit is {MaxCells:N0}.");

        // Every combination would make the same remarks, so only the first is heard.
        var silent = new Terminal(TextWriter.Null, TextWriter.Null);
        IEnumerable<Arguments> combinations = [given];
        foreach (Setting axis in SweepSettings.Axes)
            combinations = combinations.SelectMany(one => Expand(one, axis));
        return [.. combinations
            .SelectMany((one, i) => JobsOf(new Invocation(one, i == 0 ? call.Terminal : silent, call.Cancellation), methods))
            .DistinctBy(job => job.Cell)];
    }

    /// <summary>The arguments with each of the list's values in its place. A list that a flag overrides shrinks to one value.</summary>
    private static IEnumerable<Arguments> Expand(Arguments arguments, Setting axis)
    {
        Layer With(Layer layer, int index)
        {
            var copy = new Layer();
            foreach (var (name, value) in layer)
                copy[name] = name == axis.Name ? value with { Text = value.Text.Split(',')[index].Trim() } : value;
            return copy;
        }
        bool flagged = arguments.Flags.Find(axis) is not null;
        return Enumerable.Range(0, arguments.Source(axis)?.Text.Split(',').Length ?? 1)
            .Select(i => arguments with { Flags = With(arguments.Flags, i), File = With(arguments.File, flagged ? 0 : i) });
    }

    private static IEnumerable<StudyJob> JobsOf(Invocation call, DesignMethod[] methods)
    {
        call.Cancellation.ThrowIfCancellationRequested();
        Arguments arguments = call.Arguments;
        double? um = Typed(arguments, Um, MaxAmplitudeHz), tf = Typed(arguments, Tf, MaxDurationS);
        double delta1 = Typed(arguments, Delta1, OffsetHz) ?? StatedDelta1(Read(arguments));
        var plan = new DesignPlan(call, methods, validate: false);
        return plan.Options.Select(options => new StudyJob(plan.Problem, options, um, tf, delta1));
    }

    /// <summary>A value that was given in the paper's units labels its cell as it was typed.</summary>
    private static double? Typed(Arguments arguments, Setting<double> paper, Setting lab) =>
        arguments.Has(paper) && arguments.Flags.Find(lab) is null ? arguments.Get(paper) + 0.0 : null;

    /// <summary>
    /// From the range as it was stated, which a grid of one offset does not show, and without the digits that conversion blurs.
    /// </summary>
    private static double StatedDelta1(ProblemSpec spec) => double.Parse(
        PaperUnits.Delta1((spec.OffsetHz.Max - spec.OffsetHz.Min) / 2).ToString("G14", CultureInfo.InvariantCulture),
        CultureInfo.InvariantCulture);
}
