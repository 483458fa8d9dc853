using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>A design's figures, as rows of a name and a value. What a user decides by comes first.</summary>
internal static class DesignText
{
    public const string Singular = "singular";

    /// <summary>Up to this many grid points the forecast takes some hundredths of a second, which no design notices.</summary>
    private const int QuickForecastPoints = 150;

    /// <summary>Beyond this share, the forecast says only that little can be learnt.</summary>
    private const double HopelessShare = 0.5;

    public static List<string[]> Figures(string method, Design design, DesignQuality quality)
    {
        var (grid, limits) = (design.Problem.Grid, design.Problem.Limits);
        List<string[]> rows =
        [
            ["Misplaced mass", MisplacedMass(method, design, quality)],
            ["Experiment time", ExperimentTime(design, quality)],
            ["Shots", Shots(design)],
            ["Method", method],
            ["Grid", $"{grid.Alpha.Length}x{grid.OffsetHz.Length}, alpha {Span(grid.Alpha)}, offset {Span(grid.OffsetHz)} Hz"],
            ["Limits", $"{Figure(limits.MaxAmplitudeHz, 5)} Hz ({Word(limits.Bound)}), {Figure(limits.MaxDurationS, 5)} s"],
        ];
        if (design.Problem.Relaxation is { } relaxation)
            rows.Add(["Relaxation", $"T1 {Time(relaxation.T1S)}, T2 {Time(relaxation.T2S)}"]);
        return quality.IsForRealSamples ? rows : [.. rows, .. OnGridPoints(design, quality)];
    }

    /// <summary>The two leading figures, into an open object.</summary>
    public static void WriteForecast(this Utf8JsonWriter json, string method, Design design, DesignQuality quality)
    {
        json.WriteNumberOrNull("misplaced_mass", IsForecastWorthItsTime(method, design, quality) ? quality.MisplacedMass : null);
        json.WriteNumberOrNull("experiment_time_s", quality.ExperimentTimeS);
    }

    public static string Shots(Design design) =>
        design.Readings == design.Shots.Length ? $"{design.Readings}" : $"{design.Shots.Length}, with {design.Readings} readings";

    /// <summary>
    /// On a large grid the forecast would take longer than the paper's methods do, so they get it only for a stated noise.
    /// </summary>
    private static bool IsForecastWorthItsTime(string method, Design design, DesignQuality quality) =>
        quality.Noise is not null || design.Problem.Grid.Count <= QuickForecastPoints
        || Enum.GetValues<DesignMethod>().All(known => known.Name() != method || known.Uses(DesignOption.Refine));

    private static string MisplacedMass(string method, Design design, DesignQuality quality)
    {
        if (!IsForecastWorthItsTime(method, design, quality))
            return "not estimated; spired inspect does that";
        if (quality.MisplacedMass is not double share)
            return "not estimated, since that would take too long for this design";
        string amount = share > HopelessShare ? $"over {100 * HopelessShare}%" : $"about {Figure(100 * share, 2)}%";
        string noise = quality.Noise is null
            ? $"an assumed noise of {Figure(DesignQuality.UsualNoise)}"
            : $"a noise of {Figure(quality.Noise)}";
        return $"{amount} expected for a typical field map, at {noise}";
    }

    private static string ExperimentTime(Design design, DesignQuality quality) => $"{Figure(quality.ExperimentTimeS)} s" + (
        design.Shots.Length == 1 ? ""
        : design.Problem.Relaxation is { T1S: < double.PositiveInfinity } ? $", with {DesignQuality.RecoveryTimes} T1 between shots"
        : ", plus the waits between shots (a design with --t1-s counts them)");

    /// <summary>The figures of least squares. Where W is singular, the rank says all.</summary>
    private static IEnumerable<string[]> OnGridPoints(Design design, DesignQuality quality)
    {
        yield return ["Rank", $"{quality.Rank} of {design.Problem.Grid.Count}{(quality.NoiseGain is null ? $", so W is {Singular}" : "")}"];
        if (quality.NoiseGain is not null)
        {
            yield return ["Condition number", Figure(quality.ConditionNumber)];
            yield return ["Noise gain",
                $"{Figure(quality.NoiseGain)} (at best {Figure(quality.NoiseGainLimit)}), for spins on the grid points"];
        }
        if (quality.ExpectedError is not null)
        {
            yield return ["Expected error",
                $"{Figure(quality.ExpectedError)} at noise {Figure(quality.Noise)}, for a smooth distribution on the grid points"];
        }
    }

    private static string Time(double seconds) => double.IsFinite(seconds) ? $"{Figure(seconds, 5)} s" : "infinite";

    private static string Span(IList<double> axis) =>
        axis.Count == 1 ? Figure(axis[0], 5) : $"{Figure(axis[0], 5)} to {Figure(axis[^1], 5)}";
}
