using System.Globalization;
using static Spired.Cli.ProblemSettings;

namespace Spired.Cli;

/// <summary>Turns a sweep's lists into jobs. Each combination is read just as <c>spired design</c> would read it.</summary>
internal static class StudyPlan
{
    private const int MaxCells = 100_000;

    /// <summary>Every distinct job, checked, in an order that does not depend on how the lists were given.</summary>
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
            .DistinctBy(job => job.Cell)
            .Order(Comparer<StudyJob>.Create((one, other) => StudyCell.Compare(one.Cell, other.Cell)))];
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
        ProblemSpec spec = Read(arguments);
        double um = InPaperUnits(arguments, Um, MaxAmplitudeHz, PaperUnits.FromHz(spec.MaxAmplitudeHz));
        double tf = InPaperUnits(arguments, Tf, MaxDurationS, PaperUnits.FromSeconds(spec.MaxDurationS));
        double delta1 = InPaperUnits(arguments, Delta1, OffsetHz, PaperUnits.Delta1((spec.OffsetHz.Max - spec.OffsetHz.Min) / 2));
        var plan = new DesignPlan(call, methods, validate: false);
        foreach (DesignOptions options in plan.Options)
        {
            var cell = new StudyCell(options.Method, spec.Points.Alpha, spec.Points.Offset, um, tf, delta1, options.Shots, options.Segments,
                options.Seed);
            yield return new StudyJob(cell, plan.Problem, options);
        }
    }

    /// <summary>The value as typed, or else the converted one without the last digits, which conversion has blurred.</summary>
    private static double InPaperUnits(Arguments arguments, Setting<double> paper, Setting lab, double converted) =>
        arguments.Has(paper) && arguments.Flags.Find(lab) is null
            ? arguments.Get(paper) + 0.0
            : double.Parse(converted.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
