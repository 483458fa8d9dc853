namespace Spired.Kernels;

/// <summary>
/// The choice among a search's local maxima. A pulse adds two rows, x and y, and so can serve a second element, which the paper's
/// objective leaves to chance. OGRA takes the maximum whose signal spans the largest area with that of another defect. Where no
/// second element would pass tol2, and in GRA, the paper's objective decides. Ties go to the first.
/// </summary>
internal struct PulseChoice
{
    private double strongestValue, widestArea, widestValue, screened;
    private int strongest, widest;

    /// <summary>The best score of any maximum's start.</summary>
    public readonly double Screened => screened;

    /// <summary>The squared area of the parallelogram between two signals.</summary>
    public static double SquaredArea(double x, double y, double otherX, double otherY) =>
        (x * otherY - y * otherX) * (x * otherY - y * otherX);

    public void Consider(int number, GreedyStep maximum, double squaredArea)
    {
        screened = Math.Max(screened, maximum.Screened);
        if (maximum.Value > strongestValue)
        {
            strongest = number;
            strongestValue = maximum.Value;
        }
        if (squaredArea > widestArea)
        {
            widest = number;
            widestArea = squaredArea;
            widestValue = maximum.Value;
        }
    }

    public readonly int Number(double tol2) => widestArea > tol2 * widestValue ? widest : strongest;
}

/// <summary>
/// Where one of OGRA's climbs looks for its start. The remaining elements are dealt to the climbs in turn. The last few elements are
/// too few to give a choice, so each goes to several climbs, among which its candidates are dealt in turn.
/// </summary>
internal readonly struct ClimbShare(int climb, int climbs, int remaining)
{
    /// <summary>Counted from the first remaining element. The climb's others follow at intervals of the number of climbs.</summary>
    public readonly int FirstElement = climb % remaining;

    /// <summary>This climb's number among those that share its elements, and how many they are.</summary>
    public readonly int Sharer = climb / remaining, Sharers = (climbs - climb % remaining + remaining - 1) / remaining;
}
