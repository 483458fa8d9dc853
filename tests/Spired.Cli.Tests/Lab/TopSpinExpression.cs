using System.Globalization;
using System.Text.RegularExpressions;

namespace Spired.Cli.Tests;

/// <summary>Evaluates the right side of a pulse program's relation, or a condition. Times come out in microseconds.</summary>
internal sealed partial class TopSpinExpression(string text, IReadOnlyDictionary<string, double> parameters)
{
    private readonly Queue<string> tokens = new(Token().Matches(text).Select(token => token.Value));

    public double Value()
    {
        double left = Product();
        double value = Take(">") ? (left > Product() ? 1 : 0) : Take("==") ? (left == Product() ? 1 : 0) : left;
        Assert.Empty(tokens);
        return value;
    }

    private static double Unit(char suffix) => suffix switch { 's' => 1e6, 'm' => 1e3, _ => 1 };

    private double Product()
    {
        double value = Factor();
        while (tokens.TryPeek(out string? next) && next is "*" or "/")
            value = tokens.Dequeue() == "*" ? value * Factor() : value / Factor();
        return value;
    }

    private double Factor()
    {
        string token = tokens.Dequeue();
        if (char.IsAsciiDigit(token[0]))
            return double.Parse(token.TrimEnd('u', 'm', 's'), CultureInfo.InvariantCulture) * Unit(token[^1]);
        if (!Take("("))
            return parameters[token];
        double first = Product();
        Assert.True(Take(","));
        double second = Product();
        Assert.True(Take(")"));
        return token switch
        {
            "pow" => Math.Pow(first, second),
            "larger" => Math.Max(first, second),
            _ => throw new FormatException($"There is no function {token}."),
        };
    }

    private bool Take(string token) => tokens.TryPeek(out string? next) && next == token && tokens.TryDequeue(out _);

    [GeneratedRegex(@"[0-9.]+[ums]?|\w+|==|\S")]
    private static partial Regex Token();
}
