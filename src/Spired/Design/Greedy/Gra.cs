using Spired.Kernels;

namespace Spired;

/// <summary>The paper's Algorithm 1: each basis element in turn gets the pulse that best tells it from those before it.</summary>
internal static class Gra
{
    public static void Run(IDevice device, LockStep designs)
    {
        using IGraBatch cells = device.OpenGra(designs.Cells);
        foreach (int k in designs.Steps(cells))
        {
            // Discriminatory step: the pulse that gives the largest signal to the part of element k that the pulses so far
            // cannot tell from the elements before it. For the first element, that is all of it.
            cells.Discriminate(k);

            // Fitting step: with that pulse too, the combination of the first k + 1 elements that comes closest to the next one.
            cells.Fit(k);
        }
    }
}
