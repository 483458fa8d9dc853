using Spired.Kernels;

namespace Spired;

/// <summary>
/// How the signals of one distribution change with the instrument's terms, at unit gain. They are finite differences, so an effect
/// need only say what it does to the shots. Each costs a response, so they are taken on the heavier points and kept while they serve.
/// </summary>
internal sealed class EffectSlopes
{
    /// <summary>In units of a term's scale. Truncation and rounding then both spoil a slope by about a millionth.</summary>
    private const double Step = 1e-7;

    /// <summary>The share of the mass, on the lightest points, that is left out.</summary>
    private const double Neglected = 0.005;

    /// <summary>Slopes are taken anew once this share of the mass has moved, or a term by this share of its scale.</summary>
    private const double Stale = 0.02;

    /// <summary>A reading whose scatter is below this says next to nothing of the distribution.</summary>
    private const double LeastScatter = 1e-4;

    private readonly double[] mass, terms;

    /// <summary>The slopes of these effects. Those of the others are zero.</summary>
    public EffectSlopes(Hypothesis hypothesis, Effect[] effects)
    {
        Measurement measurement = hypothesis.Observations.Measurement;
        (mass, terms, Effects) = (hypothesis.Mass, [.. hypothesis.Coefficients.Terms], effects);
        (ByTerm, Growth) = (new Matrix(measurement.Values.Length, terms.Length), new double[terms.Length]);
        if (effects.Length == 0)
            return;
        int[] points = HeavierPoints(mass);
        (double[] Signals, double[] Scatter) SignalsWith(double[] setting) =>
            GridResponse.SignalsOf(measurement, hypothesis.Observations.Grid, measurement.Instrument.Play(setting), points, mass);
        var here = SignalsWith(terms);
        foreach (int place in effects.SelectMany(measurement.Instrument.PlacesOf))
        {
            var there = SignalsWith([.. terms.Select((term, i) => i == place ? term + Step : term)]);
            for (int row = 0; row < ByTerm.Rows; row++)
                ByTerm[row, place] = (there.Signals[row] - here.Signals[row]) / Step;
            double scatterGain = here.Scatter.Zip(there.Scatter, (before, after) => (after - before) / (before + LeastScatter)).Average();
            Growth[place] = scatterGain / 2 / Step;
        }
    }

    public Effect[] Effects { get; }

    /// <summary>A column for each term.</summary>
    public Matrix ByTerm { get; }

    /// <summary>How fast each term raises the logarithm of the signals' sensitivity to the distribution, as a higher gain would.</summary>
    public double[] Growth { get; }

    public static double Distance(ReadOnlySpan<double> terms, ReadOnlySpan<double> others)
    {
        double largest = 0;
        for (int i = 0; i < terms.Length; i++)
            largest = Math.Max(largest, Math.Abs(terms[i] - others[i]));
        return largest;
    }

    /// <summary>These slopes where they still serve, and otherwise new ones.</summary>
    public EffectSlopes At(Hypothesis hypothesis) => Effects.Length == 0
        || (Distance(terms, hypothesis.Coefficients.Terms) < Stale
            && mass.Zip(hypothesis.Mass, (a, b) => Math.Abs(a - b)).Sum() < 2 * Stale)
            ? this
            : new EffectSlopes(hypothesis, Effects);

    private static int[] HeavierPoints(double[] mass)
    {
        double[] sorted = [.. mass];
        Array.Sort(sorted);
        int first = 0;
        for (double left = Neglected; (left -= sorted[first]) > 0;)
            first++;
        return [.. Enumerable.Range(0, mass.Length).Where(point => mass[point] >= sorted[first])];
    }
}
