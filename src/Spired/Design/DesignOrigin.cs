namespace Spired;

/// <summary>How a design came about, which decides what figures and advice suit it.</summary>
/// <param name="Method">The method that chose its shots.</param>
/// <param name="Refine">Its <see cref="DesignOptions.Refine"/>.</param>
public sealed record DesignOrigin(DesignMethod Method, int Refine = 1);
