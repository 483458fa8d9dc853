namespace Spired.Formats;

/// <summary>An array from or for a .mat or .npy file. Its values run through the last dimension first.</summary>
internal sealed record NumericArray(string Name, int[] Shape, double[] Real, double[]? Imaginary = null)
{
    /// <summary>The dimensions other than 1: none for a scalar and one for a vector, whether row or column.</summary>
    public int[] Extents => Array.FindAll(Shape, extent => extent != 1);

    /// <summary>For messages, as in: The 3x5 array "a".</summary>
    public string Description =>
        $"The {(Shape.Length < 2 ? $"{Real.Length}-element" : string.Join('x', Shape))} {(Imaginary is null ? "" : "complex ")}array"
        + (Name.Length == 0 ? "" : $" {TypedText.Quote(Name)}");

    /// <summary>The number of values in an array of this shape, once it is known to be within the limits.</summary>
    public static int CountOf(IReadOnlyList<double> shape, int maxValues)
    {
        Limits.Check(shape.Count, Limits.Dimensions, "dimensions in the array");
        InputException.ThrowIf(!shape.All(extent => extent >= 0 && double.IsInteger(extent)), $"The array's size is damaged.");
        Limits.Check(shape.Aggregate(1.0, (count, extent) => count * Math.Max(extent, 1)), maxValues, "values in the array");
        return (int)shape.Aggregate(1.0, (count, extent) => count * extent);
    }

    /// <summary>An array from values that, if complex, alternate between real and imaginary parts.</summary>
    public static NumericArray Interleaved(string name, IEnumerable<double> shape, double[] values, bool complex)
    {
        int[] extents = [.. shape.Select(extent => (int)extent)];
        return complex
            ? new(name, extents, [.. values.Where((_, i) => i % 2 == 0)], [.. values.Where((_, i) => i % 2 == 1)])
            : new(name, extents, values);
    }

    /// <summary>The array with its dimensions in reverse, which turns MATLAB's order of values into ours and back.</summary>
    public NumericArray Transposed() =>
        new(Name, [.. Enumerable.Reverse(Shape)], Transposed(Real), Imaginary is null ? null : Transposed(Imaginary));

    /// <summary>The values of an array that must be real and finite.</summary>
    public double[] FiniteReals()
    {
        InputException.ThrowIf(Imaginary?.Any(part => part != 0) == true, $"{Description} must be real.");
        int faults = Real.Count(value => !double.IsFinite(value));
        InputException.ThrowIf(faults > 0, $"{Description} holds NaN or infinity in {faults} of its {Real.Length} places.");
        return Real;
    }

    private double[] Transposed(double[] values)
    {
        int[] extents = Extents;
        var result = new double[values.Length];
        for (int i = 0; i < values.Length; i++)
        {
            int place = 0;
            for (int axis = extents.Length - 1, rest = i; axis >= 0; rest /= extents[axis--])
                place = place * extents[axis] + rest % extents[axis];
            result[place] = values[i];
        }
        return result;
    }
}
