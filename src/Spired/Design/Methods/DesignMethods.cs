namespace Spired;

/// <summary>What there is to know of each <see cref="DesignMethod"/>.</summary>
public static class DesignMethods
{
    private static readonly IDesignMethod[] All = [new GraMethod(), new OgraMethod(), new RandomMethod(), new OptimalMethod()];

    /// <summary>The method as files spell it, such as "ogra".</summary>
    /// <exception cref="InputException">There is no such method.</exception>
    public static string Name(this DesignMethod method) => Of(method).Name;

    /// <summary>Whether the method goes by this option.</summary>
    /// <exception cref="InputException">There is no such method.</exception>
    public static bool Uses(this DesignMethod method, DesignOption option) => Of(method).Uses.HasFlag(option);

    internal static IDesignMethod Of(DesignMethod id) => Array.Find(All, method => method.Id == id)
        ?? throw new InputException($"The method must be one of {string.Join(", ", All.Select(method => method.Name))}, not {id}.");
}
