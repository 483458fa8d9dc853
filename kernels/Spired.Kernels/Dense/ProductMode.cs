namespace Spired.Kernels;

/// <summary>What a product does with its target.</summary>
[Flags]
internal enum ProductMode
{
    Replace = 0,
    Add = 1,

    /// <summary>Only what lies on and above the diagonal is wanted, and the rest is left undefined.</summary>
    Upper = 2,

    /// <summary>The product enters with the opposite sign.</summary>
    Negated = 4,

    AddUpper = Add | Upper,
    Subtract = Add | Negated,
}
