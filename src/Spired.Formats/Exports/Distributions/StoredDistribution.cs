using System.Collections.Immutable;

namespace Spired.Formats;

/// <summary>The distribution that a reconstruction left in its folder.</summary>
public sealed class StoredDistribution
{
    private const string CellsName = "distribution.csv", FineName = "distribution_fine.csv";

    private StoredDistribution(string path, ImmutableArray<Warning> warnings)
    {
        Sample = InputFile.Reading(path, () => TruthFile.Parse(TextFile.Read(path), masked => warnings = warnings.Add(masked)));
        (Path, Warnings) = (path, warnings);
    }

    /// <summary>The table that was read.</summary>
    public string Path { get; }

    /// <summary>A spin for each of its rows.</summary>
    public Sample Sample { get; }

    /// <summary>The field in Hz at which α is 0, where a nutation chose it. Otherwise null: α counts from the design's fields.</summary>
    public double? NominalHz { get; private init; }

    /// <summary>What to know before designing pulses for it.</summary>
    public ImmutableArray<Warning> Warnings { get; }

    /// <summary>Reads a folder's fine distribution, or its cells where it has none. A path to a table reads that table.</summary>
    /// <exception cref="InputException">There is no such table, or it holds no distribution.</exception>
    public static StoredDistribution Read(string path)
    {
        if (!Directory.Exists(path))
        {
            InputException.ThrowIf(System.IO.Path.GetExtension(path).Equals(".json", StringComparison.OrdinalIgnoreCase),
                $"{path}: This format is for a reconstruction. Give its folder, or a table such as its {CellsName}.");
            return new StoredDistribution(path, []);
        }
        string In(string name) => System.IO.Path.Combine(path, name);
        string summaryPath = In("summary.json");
        var (files, receive, nominalHz) = !File.Exists(summaryPath) ? default : InputFile.Reading(summaryPath, () =>
        {
            JsonField summary = JsonFile.Parse(TextFile.Read(summaryPath));
            return (summary.Find("files")?.List(file => file.Text()), summary.Find("receive")?.Text(),
                summary.Find("nominal_hz") is { IsNull: false } nominal ? nominal.Number() : (double?)null);
        });
        // A fine distribution that the summary does not list was left by an earlier reconstruction.
        string table = In(File.Exists(In(FineName)) && files?.Contains(FineName) != false ? FineName : CellsName);
        InputException.ThrowIf(!File.Exists(table),
            $"{path}: This folder holds no {CellsName}. Give the folder of one reconstruction, which for a run is that of one method.");
        return new StoredDistribution(table, receive != "reciprocal" ? [] :
        [
            new Warning("distribution_unweighted", $"The reconstruction in {path} has the receiving coil's weight taken out. "
                + "A pulse that is to give the most signal should be designed for the distribution with that weight left in."),
        ])
        { NominalHz = nominalHz };
    }
}
