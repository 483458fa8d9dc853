using Spired.Kernels;

namespace Spired;

/// <summary>
/// The paper's Algorithm 2: it picks the order of the elements too, and takes a new pulse only when those it has tell
/// none of the remaining elements from the chosen ones.
/// </summary>
internal static class Ogra
{
    public static void Run(IDevice device, LockStep designs)
    {
        using IOgraBatch cells = device.OpenOgra(designs.Cells);
        foreach (int k in designs.Steps(cells))
        {
            // Fitting step: the remaining element that the pulses so far best tell from the k chosen ones.
            cells.FindWorstFitted(k);

            // Extended discriminatory step, unless that element's squared signal is above tol2: the pulse and the remaining
            // element that together give the largest signal. If that is not above tol1, the design ends.
            cells.Discriminate(k);

            // A new pulse enters every element's fit.
            cells.Fit(k);

            // The element joins the chosen ones, and any that depend on those are dropped.
            cells.Choose(k);
        }
    }
}
