using static Spired.Reports.DistributionFigures;

namespace Spired.Reports;

/// <summary>The paper's figures: the true distribution, each reconstruction, and their differences.</summary>
internal static class TruthFigures
{
    private const string Probability = "Probability", Difference = "Difference";
    private const double Height = 150, Down = Height + 90, Gap = 24;

    /// <summary>A column for the truth and one for each method, with the differences below. Each row has one scale.</summary>
    public static Figure Compare(
        string name, string signals, Distribution truth, IReadOnlyList<(string Name, int Shots, Distribution Found)> methods)
    {
        double width = Math.Min(260, 890.0 / (methods.Count + 1) - Gap), right = methods.Count * (width + Gap) + width;
        (Grid grid, bool curves) = (truth.Grid, IsCurve(truth.Grid));
        double[][] differences = [.. methods.Select(method => method.Found.Differences(truth).ToArray())];
        double[] masses = [0, .. truth.Probability, .. methods.SelectMany(method => method.Found.Probability)];
        (ColorScale mass, ColorScale error) =
            (ColorScale.Sequential(masses), ColorScale.AboutZero(differences.SelectMany(values => values)));

        Panel Draw(IReadOnlyList<double> values, ColorScale scale, string quantity, string title, string subtitle, bool first)
        {
            if (!curves)
                return Map(grid, point => scale[values[point]], title, subtitle, labelAlpha: first);
            var (along, edges) = Along(grid);
            return new Panel(Axes.Linear(along, edges[0], edges[^1]), Axes.Around(first ? quantity : null, [scale.Min, scale.Max]),
                title, subtitle)
                .Line(Stairs(edges, values), title == "True" ? Panel.Ink : Panel.Color(scale == mass ? 0 : 1));
        }

        var figure = new Figure(name,
            $"The true distribution and its reconstruction {signals}, with the differences below. Each row shares one scale.")
            .Add(Draw(truth.Probability, mass, Probability, "True", "", first: true), 0, 0, width, Height);
        foreach (var (i, (method, shots, found)) in methods.Index())
        {
            string misplaced = $"mass misplaced: {Numbers.Short(found.TotalVariation(truth), 2)}";
            Panel above = Draw(found.Probability, mass, Probability, method, Wording.Counted(shots, "shot"), first: false);
            Panel below = Draw(differences[i], error, Difference, $"{method} − true", misplaced, first: i == 0);
            figure.Add(above, (i + 1) * (width + Gap), 0, width, Height).Add(below, (i + 1) * (width + Gap), Down, width, Height);
        }
        return curves ? figure : figure
            .AddColorBar(mass, Axes.Linear(Probability, mass.Min, mass.Max), right, 0, Height)
            .AddColorBar(error, Axes.Linear(Difference, error.Min, error.Max), right, Down, Height);
    }
}
