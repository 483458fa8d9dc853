namespace Spired.Kernels;

/// <summary>
/// The polish of one pulse: a bounded BFGS climb with a trust radius, until it has nothing more to gain.
/// The caller evaluates <see cref="Probe"/> and passes the outcome to <see cref="Observe"/>, so that a back end is free
/// to evaluate many climbs at once. Positions (u, v) are the field and duration as fractions of their limits.
/// </summary>
internal struct Ascent
{
    /// <summary>Only a climb along a long, curved ridge takes the most.</summary>
    public const int UsualEvaluations = 12, MostEvaluations = 24;

    /// <summary>The climb is over once its next step promises less than this share of its value.</summary>
    private const double Negligible = 1e-8;

    /// <summary>Powell's damping: one step may flatten the model to this share of its curvature, and no further.</summary>
    private const double LeastCurvature = 0.2;

    /// <summary>A difference below this, in numbers of about 1, is rounding error.</summary>
    private const double Rounding = 1e-12;

    private readonly Pulse limit;

    // The best point so far, and the point to evaluate next.
    private double u, v, value, slopeU, slopeV, probeU, probeV;

    // The quadratic model: its downward curvature, how far it is trusted, and the gain that it expects of the next step.
    private double curveUU, curveUV, curveVV, radius, promise;
    private int evaluations;

    /// <param name="start">Where the climb begins.</param>
    /// <param name="limit">The strongest field and longest duration.</param>
    public Ascent(Pulse start, Pulse limit)
    {
        this.limit = limit;
        u = probeU = start.FieldHz / limit.FieldHz;
        v = probeV = start.DurationS / limit.DurationS;
        value = -1;

        // One radian of nutation, the scale on which the objective turns over.
        radius = 1 / (1 + Math.Tau * limit.FieldHz * limit.DurationS);
    }

    public readonly bool IsOver => evaluations == MostEvaluations || promise <= Negligible * value;

    public readonly Pulse Probe => new(probeU * limit.FieldHz, probeV * limit.DurationS);

    public readonly Scored Best => new(new Pulse(u * limit.FieldHz, v * limit.DurationS), value);

    /// <summary>Takes the summed signal at <see cref="Probe"/> with its derivatives, and picks the next probe.</summary>
    public void Observe(TipSlopes<Scalar> sum)
    {
        double probeValue = sum.Signal.Dot(sum.Signal).Value;
        double probeSlopeU = 2 * sum.Signal.Dot(sum.Field).Value * limit.FieldHz;
        double probeSlopeV = 2 * sum.Signal.Dot(sum.Duration).Value * limit.DurationS;
        double stepU = probeU - u, stepV = probeV - v, length = Math.Sqrt(stepU * stepU + stepV * stepV);
        if (value < 0)
        {
            curveUU = curveVV = probeValue / (radius * radius);
        }
        else
        {
            Learn(stepU, stepV, slopeU - probeSlopeU, slopeV - probeSlopeV);
            radius = probeValue > value ? Math.Max(radius, 2 * length) : length / 2;
        }
        if (probeValue > value)
        {
            u = probeU;
            v = probeV;
            value = probeValue;
            slopeU = probeSlopeU;
            slopeV = probeSlopeV;
        }
        evaluations++;
        Propose();
    }

    /// <summary>
    /// The BFGS update from a step and the drop in slope along it. Where the objective curves upwards, the model flattens.
    /// </summary>
    private void Learn(double stepU, double stepV, double dropU, double dropV)
    {
        double modelU = curveUU * stepU + curveUV * stepV, modelV = curveUV * stepU + curveVV * stepV;
        double modelled = modelU * stepU + modelV * stepV, seen = dropU * stepU + dropV * stepV;
        if (modelled <= 0)
            return;
        if (seen < LeastCurvature * modelled)
        {
            double share = (1 - LeastCurvature) * modelled / (modelled - seen);
            dropU = share * dropU + (1 - share) * modelU;
            dropV = share * dropV + (1 - share) * modelV;
            seen = LeastCurvature * modelled;
        }
        curveUU += dropU / seen * dropU - modelU / modelled * modelU;
        curveUV += dropU / seen * dropV - modelU / modelled * modelV;
        curveVV += dropV / seen * dropV - modelV / modelled * modelV;
    }

    /// <summary>The model's Newton step in the variables that no bound holds, cut to the trust radius.</summary>
    private void Propose()
    {
        probeU = u;
        probeV = v;
        promise = 0;
        if (curveUU <= 0 || curveVV <= 0)
            return;
        double aloneU = slopeU / curveUU, aloneV = slopeV / curveVV;
        double couplingU = curveUV / curveUU, couplingV = curveUV / curveVV;
        double determinant = Math.Max(1 - couplingU * couplingV, Rounding);
        double stepU = (aloneU - couplingU * aloneV) / determinant, stepV = (aloneV - couplingV * aloneU) / determinant;
        if (IsHeld(u, stepU) || IsHeld(v, stepV))
        {
            // At a bound, one variable moves alone: the one that the bound leaves free.
            stepU = IsHeld(u, stepU) && !IsHeld(v, aloneV) || IsHeld(u, aloneU) ? 0 : aloneU;
            stepV = stepU != 0 || IsHeld(v, aloneV) ? 0 : aloneV;
        }
        double length = Math.Sqrt(stepU * stepU + stepV * stepV), cut = length > radius ? radius / length : 1;
        promise = cut * (slopeU * stepU + slopeV * stepV);

        // Stopping short at a bound, rather than sliding along it, keeps the step on the objective's narrow ridge.
        cut = Math.Min(cut, Math.Min(Room(u, stepU), Room(v, stepV)));
        probeU = Snap(u + cut * stepU);
        probeV = Snap(v + cut * stepV);
    }

    private static bool IsHeld(double position, double step) => (position >= 1 && step > 0) || (position <= 0 && step < 0);

    /// <summary>The share of a step that fits inside [0, 1].</summary>
    private static double Room(double position, double step) => step > 0 ? (1 - position) / step : step < 0 ? -position / step : 1;

    private static double Snap(double position) => position > 1 - Rounding ? 1 : position < Rounding ? 0 : position;
}
