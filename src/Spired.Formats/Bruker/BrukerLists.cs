using System.Globalization;
using System.Text.RegularExpressions;

namespace Spired.Formats;

/// <summary>What an experiment's lists and increments say of its shots. TopSpin copies those that were used into its folder.</summary>
internal sealed partial class BrukerLists(RawDataPath experiment, ParameterFile acqus)
{
    private const int NonUniformSampling = 2;

    /// <summary>The text of the pulse program, or null where the folder has none.</summary>
    public string? Program { get; } = ((string[])["pulseprogram", "pulseprogram.precomp"]).Where(experiment.Has)
        .Select(name => System.Text.Encoding.Latin1.GetString(ProgramBytes(experiment[name]))).FirstOrDefault();

    /// <summary>The shot, from 0, in each row of the file.</summary>
    public int[] Order(int rows)
    {
        if (acqus.Find("FnTYPE", double.IsInteger, "a whole number") != NonUniformSampling)
            return [.. Enumerable.Range(0, rows)];
        string path = experiment["nuslist"];
        InputException.ThrowIf(!File.Exists(path),
            $"The experiment used non-uniform sampling (NUS, FnTYPE 2), but has no file nuslist to tell the order of its rows.");
        int[] points = [.. Entries(path).Select(entry => NusPoint(path, entry))];
        // A phase-sensitive dimension (FnMODE above 1) records two rows for each point of the list.
        int each = rows >= 2 * points.Length && ParameterFile.Read(experiment["acqu2s"]).Find("FnMODE", _ => true, "a number") > 1 ? 2 : 1;
        InputException.ThrowIf(each * points.Length < rows,
            $"{path}: It lists {points.Length} points, for {rows} rows of the NUS experiment.");
        InputException.ThrowIf(points.Distinct().Count() < points.Length, $"{path}: It lists a point twice.");
        return [.. Enumerable.Range(0, rows).Select(row => each * points[row / each] + row % each)];
    }

    /// <summary>The length of each shot's pulse in seconds, from vplist or else from the one pulse that is incremented.</summary>
    public (string? Name, Func<int, double>? OfShot) PulseLengths()
    {
        if (List("vp") is { } path)
            return ("vplist", Cyclic(path, [.. Entries(path).Select(entry => Seconds(path, entry))]));
        double[] startsUs = acqus.Numbers("P"), stepsUs = acqus.Numbers("INP");
        // An increment may be left over from another experiment, so the program must use it, where there is one to ask.
        int[] used = [.. Increment().Matches(Program ?? "")
            .Select(match => int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture))];
        int[] stepped = [.. Enumerable.Range(0, Math.Min(startsUs.Length, stepsUs.Length))
            .Where(pulse => stepsUs[pulse] > 0 && startsUs[pulse] >= 0 && (Program is null || used.Contains(pulse)))];
        return stepped is [var only] ? ($"P{only} and INP{only}", shot => (startsUs[only] + shot * stepsUs[only]) / 1e6) : default;
    }

    /// <summary>The amplitude of each shot's pulse in √W, from valist, whose first line may name its unit.</summary>
    public Func<int, double>? PulseAmplitudes()
    {
        if (List("va") is not { } path)
            return null;
        var entries = Entries(path);
        string unit = entries.Length > 0 ? TypedText.Key(entries[0].Text) : "";
        bool watts = unit is "watt" or "w";
        double Amplitude((int Line, string Text) entry) => TypedNumber.TryParse(entry.Text, out double power)
            && (watts ? Math.Sqrt(power) : Math.Pow(10, -power / 20)) is var amplitude && double.IsFinite(amplitude)
                ? amplitude
                : throw Refuse(path, entry, "is no power");
        return Cyclic(path, [.. entries.Skip(watts || unit is "db" or "dbw" ? 1 : 0).Select(Amplitude)]);
    }

    private static byte[] ProgramBytes(string path) =>
        new FileInfo(path).Length == 0 ? [] : [.. InputFile.Reading(path, () => InputFile.Bytes(path, Limits.SettingsBytes))];

    /// <summary>A list that is shorter than the experiment starts again.</summary>
    private static Func<int, double> Cyclic(string path, double[] values) =>
        values.Length > 0 ? shot => values[shot % values.Length] : throw new InputException($"{path}: The list is empty.");

    private static (int Line, string Text)[] Entries(string path) =>
        [.. TypedText.PlainPunctuation(TextFile.Read(path, Limits.SettingsBytes))
        .Split('\n').Select((line, i) => (Line: i + 1, Text: line.Split(';', '#')[0].Trim())).Where(entry => entry.Text.Length > 0)];

    private static int NusPoint(string path, (int Line, string Text) entry) =>
        int.TryParse(entry.Text, CultureInfo.InvariantCulture, out int point) && point is >= 0 and < Limits.Fids
            ? point
            : throw Refuse(path, entry, "is not one whole number. Of NUS, only one dimension can be read");

    private static double Seconds(string path, (int Line, string Text) entry)
    {
        string number = entry.Text.TrimEnd('u', 'm', 'n', 's', ' ');
        double? perSecond = entry.Text[number.Length..].Trim() switch
        {
            "n" or "ns" => 1e9,
            "" or "u" or "us" => 1e6,
            "m" or "ms" => 1e3,
            "s" => 1,
            _ => null,
        };
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value / perSecond is >= 0 and < 1e6 and { } seconds
            ? seconds
            : throw Refuse(path, entry, "is no pulse length, such as 12.5u");
    }

    private static InputException Refuse(string path, (int Line, string Text) entry, string cause) =>
        new($"{path}: Line {entry.Line}: {TypedText.Quote(entry.Text)} {cause}.");

    [GeneratedRegex(@"^[^;\n]*\bipu([0-9]{1,2})\b", RegexOptions.Multiline | RegexOptions.NonBacktracking)]
    private static partial Regex Increment();

    /// <summary>TopSpin 3 saves a list as vplist, and TopSpin 4 under its own name in lists/vp.</summary>
    private string? List(string kind) =>
        ((string[])[experiment[kind + "list"], experiment["lists", kind, Path.GetFileName(acqus.Text(kind.ToUpperInvariant() + "LIST"))]])
        .FirstOrDefault(path => File.Exists(path) && new FileInfo(path).Length > 0);
}
