namespace Spired;

/// <summary>Refuses, before any work, a job that cannot fit in memory.</summary>
internal static class MemoryBudget
{
    /// <summary>The doubles that this process has room for.</summary>
    public static double Doubles => (double)GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / sizeof(double);

    /// <summary>Checks that this many doubles fit, in arrays of which the largest holds <paramref name="largest"/>.</summary>
    public static void Require(double doubles, double largest, string job)
    {
        const double Gigabyte = 1e9;
        double needed = doubles * sizeof(double), available = Doubles * sizeof(double);
        InputException.ThrowIf(needed > available,
            $"{job} needs about {needed / Gigabyte:G3} GB of memory, and {available / Gigabyte:G3} GB is available. Use fewer grid points, shots or readings.");
        InputException.ThrowIf(largest > Array.MaxLength,
            $"{job} needs a matrix of {largest:G3} numbers, too large to hold in memory. Use fewer grid points, shots or readings.");
    }
}
