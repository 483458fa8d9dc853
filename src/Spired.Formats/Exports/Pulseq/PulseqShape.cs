using System.Globalization;

namespace Spired.Formats;

/// <summary>A piecewise constant shape as Pulseq stores it: the steps from sample to sample, run-length coded.</summary>
internal static class PulseqShape
{
    /// <summary>With fewer samples, readers would not take the four numbers of <see cref="RegularTimes"/> for a coded shape.</summary>
    public const int LeastRegularSamples = 5;

    /// <summary>Values are whole billionths, which readers keep, so that the steps sum to them without drift.</summary>
    private const decimal Scale = 1e9m;

    /// <summary>The text from num_samples on, for levels between 0 and 1 that each last at least one sample.</summary>
    public static string Text(IReadOnlyList<(double Level, long Samples)> levels)
    {
        static decimal Rounded(double level) => Math.Round((decimal)level * Scale) / Scale;
        List<(decimal Step, long Count)> runs = [];
        void Add(decimal step, long count)
        {
            if (runs is [.., var last] && last.Step == step)
                runs[^1] = (step, last.Count + count);
            else if (count > 0)
                runs.Add((step, count));
        }
        for (int i = 0; i < levels.Count; i++)
        {
            Add(Rounded(levels[i].Level) - (i == 0 ? 0 : Rounded(levels[i - 1].Level)), 1);
            Add(0, levels[i].Samples - 1);
        }
        // A step that stands twice is followed by the number of its further repeats.
        decimal[] numbers =
            [.. runs.SelectMany(IEnumerable<decimal> (run) => run.Count == 1 ? [run.Step] : [run.Step, run.Step, run.Count - 2])];
        long samples = levels.Sum(level => level.Samples);
        // Readers take as many numbers as samples for the samples themselves.
        if (numbers.Length >= samples)
            numbers = [.. levels.SelectMany(level => Enumerable.Repeat(Rounded(level.Level), (int)level.Samples))];
        return Text(samples, numbers);
    }

    /// <summary>
    /// The middles of equally long samples, in steps of the RF raster. A scanner knows them for regular by their four numbers.
    /// </summary>
    public static string RegularTimes(long samples, long stepsEach) => Text(samples, [stepsEach / 2m, stepsEach, stepsEach, samples - 3]);

    private static string Text(long samples, decimal[] numbers) => FormattableString.Invariant($"num_samples {samples}\n")
        + string.Concat(numbers.Select(number => number.ToString("0.#########\n", CultureInfo.InvariantCulture)));
}
