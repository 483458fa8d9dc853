using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>The functions φ on the grid that GRA and OGRA expand a distribution in.</summary>
public sealed class Basis
{
    private readonly double[][]? given;

    private Basis(string name, double[][]? given = null) => (Name, this.given) = (name, given);

    /// <summary>One function per grid point.</summary>
    public static Basis Canonical { get; } = new("canonical");

    /// <summary>K random functions of unit length, drawn from the design's seed.</summary>
    public static Basis Random { get; } = new("random");

    /// <summary>The canonical functions and K random ones. OGRA only.</summary>
    public static Basis Overcomplete { get; } = new("overcomplete");

    internal string Name { get; }

    internal bool IsGiven => given is not null;

    /// <summary>The caller's functions, each with a value per grid point. GRA needs them linearly independent.</summary>
    public static Basis From(IEnumerable<IEnumerable<double>> functions) => new("given", [.. functions.Select(values => values.ToArray())]);

    /// <summary>The number of functions on a grid of this many points.</summary>
    public int Count(int points) => given?.Length ?? (this == Overcomplete ? 2 * points : points);

    /// <summary>A row per function.</summary>
    internal Matrix Functions(int points, long seed)
    {
        var functions = new Matrix(Count(points), points);
        InputException.ThrowIf(functions.Rows == 0, $"The basis has no functions.");
        var random = new SeededRandom(seed, RandomStream.Basis);
        for (int j = 0; j < functions.Rows; j++)
        {
            Span<double> function = functions.Row(j);
            if (given is not null)
                Checked(given[j], j, points).CopyTo(function);
            else if (this != Random && j < points)
                function[j] = 1;
            else
                FillRandom(function, random);
        }
        return functions;
    }

    /// <summary>
    /// The singular values of given functions, which are checked on the way. A built-in basis needs no check, and gives none.
    /// </summary>
    internal double[] CheckedSingularValues(int points)
    {
        if (!IsGiven)
            return [];
        double[] singular = SingularValues.Of(Functions(points, seed: 0), Workers.Single);
        InputException.ThrowIf(singular[0] == 0, $"The basis functions are all zero.");
        return singular;
    }

    private static double[] Checked(double[] function, int j, int points)
    {
        InputException.ThrowIf(function.Length != points, $"Basis function {j + 1} has {function.Length} values for {points} grid points.");
        InputException.ThrowIf(!function.All(double.IsFinite), $"Basis function {j + 1} holds a value that is not a finite number.");
        return function;
    }

    private static void FillRandom(Span<double> function, SeededRandom random)
    {
        foreach (ref double value in function)
            value = random.Normal();
        Vectors.Scale(function, 1 / Vectors.Norm(function));
    }
}
