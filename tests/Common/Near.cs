namespace Spired.Testing;

/// <summary>Comparisons that fail on NaN, as <c>Math.Abs(a - b) > tolerance</c> would not.</summary>
internal static class Near
{
    public static void Equal(double expected, double actual, double tolerance, string what = "value") =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"{what}: expected {expected:R} within {tolerance:G3}, got {actual:R}");

    public static void Equal(IReadOnlyList<double> expected, IReadOnlyList<double> actual, double tolerance)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (int i = 0; i < expected.Count; i++)
            Equal(expected[i], actual[i], tolerance, $"entry {i}");
    }
}
