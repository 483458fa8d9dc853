using System.Globalization;
using System.Text.Json;

namespace Spired.Formats;

/// <summary>A cell and its result as named values: the columns of results.csv, and the keys of a study's JSON files.</summary>
internal static class CellColumns
{
    /// <summary>The columns that scripts rely on, which come first in results.csv.</summary>
    private static readonly string[] Leading =
        ["method", "alpha_points", "offset_points", "um", "tf", "delta1", "seed", "shots", "condition_number", "noise_gain", "seconds"];

    public static Dictionary<string, object?> Of(StudyCell cell) => new()
    {
        ["method"] = cell.Method.Name(),
        ["alpha_points"] = cell.AlphaPoints,
        ["offset_points"] = cell.OffsetPoints,
        ["um"] = cell.Um,
        ["tf"] = cell.Tf,
        ["delta1"] = cell.Delta1,
        ["seed"] = cell.Seed,
        ["shot_budget"] = cell.ShotBudget,
        ["segments"] = cell.Segments,
    };

    public static Dictionary<string, object?> Of(CellResult result) => new(Of(result.Cell))
    {
        ["shots"] = result.Shots,
        ["condition_number"] = result.ConditionNumber,
        ["noise_gain"] = result.NoiseGain,
        ["seconds"] = result.Seconds,
        ["rank"] = result.Rank,
        ["noise_gain_limit"] = result.NoiseGainLimit,
        ["expected_error"] = result.ExpectedError,
        ["status"] = result.Status.ToString().ToLowerInvariant(),
        ["backend"] = result.Backend,
        ["design"] = result.Status == CellStatus.Done ? StudyFolder.DesignOf(result.Cell) : null,
        ["error"] = result.Error,
        ["misplaced_mass"] = result.MisplacedMass,
    };

    /// <summary>A row for each cell that is done or has failed.</summary>
    public static void WriteCsv(string path, IReadOnlyList<CellResult> results)
    {
        string[] columns = [.. Leading.Union(Of(results[0]).Keys)];
        CsvWriter.Write(path, columns, results.Where(result => result.Status != CellStatus.Missing).Select(Of)
            .Select(values => Array.ConvertAll(columns, column => values[column])));
    }

    /// <summary>The values, into an open object.</summary>
    public static void Write(Utf8JsonWriter json, Dictionary<string, object?> values)
    {
        foreach (var (name, value) in values)
        {
            if (value is string text)
                json.WriteString(name, text);
            else if (value is long whole)
                json.WriteNumber(name, whole);
            else
                json.WriteNumberOrNull(name, value is int count ? count : (double?)value);
        }
    }

    public static StudyCell ReadCell(JsonField cell)
    {
        if (!Enum.TryParse(cell["method"].Text(), ignoreCase: true, out DesignMethod method))
            throw cell["method"].Refuse("is no method");
        if (!long.TryParse(cell["seed"].Value.GetRawText(), CultureInfo.InvariantCulture, out long seed))
            throw cell["seed"].Refuse("is no seed");
        return new StudyCell(
            method, (int)cell["alpha_points"].Number(), (int)cell["offset_points"].Number(), cell["um"].Number(), cell["tf"].Number(),
            cell["delta1"].Number(), (int?)Optional(cell["shot_budget"]), (int)cell["segments"].Number(), seed);
    }

    public static CellResult ReadResult(JsonField result) => result["status"].Text() != "done"
        ? new CellResult(ReadCell(result), CellStatus.Failed) { Error = result["error"].Text() }
        : new CellResult(ReadCell(result), CellStatus.Done)
        {
            Shots = (int)result["shots"].Number(),
            Rank = (int)result["rank"].Number(),
            ConditionNumber = Optional(result["condition_number"]),
            NoiseGain = Optional(result["noise_gain"]),
            NoiseGainLimit = Optional(result["noise_gain_limit"]),
            ExpectedError = Optional(result["expected_error"]),
            MisplacedMass = result.Find("misplaced_mass") is { } share ? Optional(share) : null,
            Backend = result["backend"].Text(),
            Seconds = result["seconds"].Number(),
        };

    private static double? Optional(JsonField field) => field.IsNull ? null : field.Number();
}
