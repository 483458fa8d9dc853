namespace Spired;

/// <summary>The figures that probe makers quote, from a reconstruction along α, with intervals from its draws. Fields are 1 + α.</summary>
internal sealed class FieldFigures
{
    /// <summary>Spins in a weaker share of the main field give so little signal that a peak among them would be noise.</summary>
    private const double WeakestMode = 0.3;

    /// <summary>A peak is measured after a blur by this share of its width, so that the speckle of single points does not count.</summary>
    private const double LightBlur = 0.1;

    /// <summary>
    /// A curve of n turns cannot see ripples finer than about 1/n of the field, and those would move the mode at random. So it is sought
    /// after a blur by this share of that, but by less than the peak's own standard deviation.
    /// </summary>
    private const double UnseenBlur = 0.07, MostBlur = 0.35;

    private readonly ReconstructionResult result;
    private readonly double[] fields, best;
    private readonly double step;
    private readonly int lowest;

    /// <summary>The field's first estimate is <paramref name="centre"/>, at which the longest pulse makes so many turns.</summary>
    public FieldFigures(ReconstructionResult result, double centre, double turns)
    {
        this.result = result;
        fields = [.. result.Fine!.Grid.Alpha.Select(alpha => 1 + alpha)];
        (best, step, lowest) = ([.. result.Fine.Probability], fields[1] - fields[0], fields.Count(field => field < WeakestMode * centre));
        double width = Peak(best, blur: 1).Width, light = Math.Max(0.7, LightBlur * width / step);
        double heavy = Math.Max(light, Math.Min(UnseenBlur * centre / turns, MostBlur * width) / step);
        static Estimate Shifted(Estimate alpha) => new(1 + alpha.Value, 1 + alpha.Lower, 1 + alpha.Upper);
        Field = new FieldSummary(Of(mass => Peak(mass, heavy).Mode), Shifted(result.Alpha.Median), Shifted(result.Alpha.Mean),
            result.Alpha.HalfRange68, Of(mass => Peak(mass, light).Width));
    }

    public FieldSummary Field { get; }

    /// <summary>The height of the curve near 90° + lobe·360°, over that near 90°.</summary>
    public Estimate Ratio(int lobe)
    {
        Func<double[], double> first = HeightNear(0.25), later = HeightNear(0.25 + lobe);
        // The draws are linear, and may stray past what any distribution can give.
        return Of(mass => Math.Clamp(later(mass) / first(mass), -1, 1));
    }

    /// <summary>The curve's maximum within 45° of so many turns at the mode.</summary>
    private Func<double[], double> HeightNear(double turns)
    {
        const int Degrees = 45, Step = 3;
        // The curve is of the signal, so a receiving coil's weight that the distribution is free of goes back in.
        double Weight(double field) => result.Options.Receive == Reception.Reciprocal ? field : 1;
        double[][] curves = [.. Enumerable.Range(-Degrees / Step, 2 * Degrees / Step + 1).Select(i => Array.ConvertAll(fields,
            field => Weight(field) * double.SinPi(2 * (turns + Step * i / 360.0) * field / Field.Mode.Value)))];
        return mass => curves.Max(curve => Kernels.Vectors.Dot(curve, mass));
    }

    /// <summary>The central 95% of the draws, stretched where need be to hold the figure itself.</summary>
    private Estimate Of(Func<double[], double> figure)
    {
        double value = figure(best);
        double[] drawn = [.. result.Draws.Select(figure).Order()];
        int tail = (int)(0.025 * drawn.Length);
        return new Estimate(value, Math.Min(value, drawn[tail]), Math.Max(value, drawn[^(tail + 1)]));
    }

    /// <summary>The highest peak and its full width at half its height, after a Gaussian blur of so many points.</summary>
    private (double Mode, double Width) Peak(double[] mass, double blur)
    {
        double[] smooth = Blurred(mass, blur);
        int top = Math.Clamp(Array.IndexOf(smooth, smooth[lowest..].Max(), lowest), 1, smooth.Length - 2);
        double bend = 2 * smooth[top] - smooth[top - 1] - smooth[top + 1];
        double shift = bend > 0 ? Math.Clamp((smooth[top + 1] - smooth[top - 1]) / (2 * bend), -1, 1) : 0;
        double HalfHeight(int direction)
        {
            int last = top;
            while (last + direction >= 0 && last + direction < smooth.Length && smooth[last + direction] > smooth[top] / 2)
                last += direction;
            double next = last + direction >= 0 && last + direction < smooth.Length ? smooth[last + direction] : 0;
            return Math.Abs(last - top) + Math.Clamp((smooth[last] - smooth[top] / 2) / (smooth[last] - next), 0, 1);
        }
        // Widths add as squares, and a Gaussian's is √(8·ln 2) times its standard deviation.
        double width = Math.Sqrt(Math.Max(0, Math.Pow(HalfHeight(-1) + HalfHeight(1), 2) - 8 * Math.Log(2) * blur * blur));
        return (fields[top] + shift * step, width * step);
    }

    private static double[] Blurred(double[] mass, double blur)
    {
        int reach = (int)Math.Ceiling(4 * blur);
        double[] kernel = [.. Enumerable.Range(0, reach + 1).Select(lag => Math.Exp(-lag * lag / (2 * blur * blur)))];
        var smooth = new double[mass.Length];
        for (int i = 0; i < mass.Length; i++)
        {
            for (int j = Math.Max(0, i - reach); j <= Math.Min(mass.Length - 1, i + reach); j++)
                smooth[i] += kernel[Math.Abs(i - j)] * mass[j];
        }
        return smooth;
    }
}
