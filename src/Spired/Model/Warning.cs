using System.Collections.Immutable;

namespace Spired;

/// <summary>Something that puts a result in doubt. Programs should go by its code and figures, since the wording may change.</summary>
public sealed class Warning
{
    /// <summary>A warning from its parts.</summary>
    /// <param name="code">Its stable name, in lower case with underscores.</param>
    /// <param name="message">What is wrong and what would help, in whole sentences.</param>
    /// <param name="figures">The numbers behind it, under names that carry their unit.</param>
    public Warning(string code, string message, params IEnumerable<(string Name, double Value)> figures)
    {
        (Code, Message) = (code, message);
        Figures = figures.ToImmutableSortedDictionary(figure => figure.Name, figure => figure.Value, StringComparer.Ordinal);
    }

    /// <summary>A name for this kind of warning, such as "misfit", that stays the same in later releases.</summary>
    public string Code { get; }

    /// <summary>What is wrong and what would help, in whole sentences.</summary>
    public string Message { get; }

    /// <summary>The numbers behind it, under names that carry their unit, such as "offset_hz".</summary>
    public IReadOnlyDictionary<string, double> Figures { get; }

    /// <summary>The same warning in other words, such as those of a program that can name its own settings.</summary>
    public Warning Reworded(string message) => new(Code, message, Figures.Select(figure => (figure.Key, figure.Value)));

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
