using Spired.Formats;

namespace Spired.Cli;

/// <summary>A design from the user's own pulses. Limits that the user stated must hold, and the others follow from the pulses.</summary>
internal static class GivenPulses
{
    /// <summary>Limits are typed to a few digits, as 159.15 is for the paper's 159.1549.</summary>
    private const double Slack = 1 + 1e-4;

    public static Design Read(Arguments arguments, string path)
    {
        ProblemSpec spec = ProblemSettings.Read(arguments);
        Shot[] shots = PulsesFile.Read(path, arguments.Has(DesignSettings.Readout) ? arguments.Get(DesignSettings.Readout) : null);

        int withY = Array.FindIndex(shots, shot => shot.Segments.Any(segment => segment.UyHz != 0));
        if (spec.Bound == AmplitudeBound.X && withY >= 0)
        {
            InputException.ThrowIf(arguments.Has(ProblemSettings.Bound),
                $"{path}: Shot {withY + 1} has a field along y, which the bound x forbids.");
            spec = spec with { Bound = AmplitudeBound.Box };
        }
        double Amplitude(Segment segment) =>
            spec.Bound == AmplitudeBound.Disc ? segment.FieldHz : Math.Max(Math.Abs(segment.UxHz), Math.Abs(segment.UyHz));

        double Limit(double limit, Setting paper, Setting lab, Func<Shot, double> measure, string what, string unit)
        {
            var (index, most) = shots.Select(measure).Index().MaxBy(shot => shot.Item);
            if ((arguments.Flags.Find(paper) ?? arguments.Source(lab) ?? arguments.Source(paper)) is not { } stated)
                return most > 0 ? most : limit;
            InputException.ThrowIf(most > limit * Slack,
                $"{path}: Shot {index + 1} has {what} of {most} {unit}, above the limit of {limit} {unit} ({stated.Place}).");
            return Math.Max(limit, most);
        }

        spec = spec with
        {
            MaxAmplitudeHz = Limit(spec.MaxAmplitudeHz, ProblemSettings.Um, ProblemSettings.MaxAmplitudeHz,
                shot => shot.Segments.Max(Amplitude), "an amplitude", "Hz"),
            MaxDurationS =
                Limit(spec.MaxDurationS, ProblemSettings.Tf, ProblemSettings.MaxDurationS, shot => shot.DurationS, "a duration", "s"),
        };
        return new Design(spec.ToProblem(), shots);
    }
}
