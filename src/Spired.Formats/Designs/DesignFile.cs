using System.Text.Json;

namespace Spired.Formats;

/// <summary>A design as read from its file.</summary>
/// <param name="Design">The problem and its shots.</param>
/// <param name="Summary">What the file says of how they came about.</param>
public sealed record StoredDesign(Design Design, DesignSummary Summary);

/// <summary>design.json: a problem and its shots, then a summary that no reader depends on.</summary>
public static class DesignFile
{
    private const string Format = "spired-design";
    private const int Version = 1;

    /// <summary>Reads a design that this or any earlier release wrote.</summary>
    /// <exception cref="InputException">The file is missing or is no design. The message names the file and the place.</exception>
    public static StoredDesign Read(string path) => InputFile.Reading(path, () => Parse(TextFile.Read(path)));

    internal static StoredDesign Parse(string text)
    {
        JsonField file = JsonFile.Parse(text);
        if (file.Value.ValueKind != JsonValueKind.Object || file.Find("format") is not { } format
            || TypedText.Key(format.Text()) != TypedText.Key(Format))
            throw new InputException($"This is not a design: it lacks \"format\": \"{Format}\".");
        double version = file["version"].Number();
        InputException.ThrowIf(version > Version,
            $"The design has format version {version}, from a newer Spired; this one reads up to version {Version}. Update Spired.");
        InputException.ThrowIf(version != Version, $"There is no design format of version {version}.");
        var grid = new Grid(Numbers(file["grid"]["alpha"]), Numbers(file["grid"]["offset_hz"]));
        var problem = new Problem(grid, ReadLimits(file["limits"]), ReadRelaxation(file["relaxation"]));
        return new StoredDesign(new Design(problem, file["shots"].List(ReadShot)), DesignSummary.Read(file.Find("summary")));
    }

    /// <summary>Writes a design with its figures, options and warnings, whole or not at all.</summary>
    public static void Write(string path, DesignResult result) => Write(path, result.Design, json => DesignSummary.Write(json, result));

    /// <summary>Writes a design that no algorithm produced. The method is any name for its origin, such as "pulses".</summary>
    public static void Write(string path, Design design, DesignQuality quality, string method) =>
        Write(path, design, json => DesignSummary.Write(json, design, quality, method));

    /// <summary>A design with a summary whose members the caller writes.</summary>
    internal static void Write(string path, Design design, Action<Utf8JsonWriter> summary) => JsonOutput.Write(path, json =>
    {
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        WriteProblem(json, design.Problem);
        json.WriteStartArray("shots");
        foreach (Shot shot in design.Shots)
            WriteShot(json, shot);
        json.WriteEndArray();
        json.WriteStartObject("summary");
        summary(json);
        json.WriteEndObject();
    });

    /// <summary>Writes the members grid, limits and relaxation, as a design's file has them, into an open JSON object.</summary>
    public static void WriteProblem(Utf8JsonWriter json, Problem problem)
    {
        json.WriteStartObject("grid");
        json.WriteNumbers("alpha", problem.Grid.Alpha);
        json.WriteNumbers("offset_hz", problem.Grid.OffsetHz);
        json.WriteEndObject();
        json.WriteStartObject("limits");
        json.WriteNumber("max_amplitude_hz", problem.Limits.MaxAmplitudeHz);
        json.WriteNumber("max_duration_s", problem.Limits.MaxDurationS);
        json.WriteString("bound", problem.Limits.Bound switch { AmplitudeBound.Box => "box", AmplitudeBound.Disc => "disc", _ => "x" });
        json.WriteEndObject();
        if (problem.Relaxation is not { } relaxation)
        {
            json.WriteNull("relaxation");
            return;
        }
        json.WriteStartObject("relaxation");
        json.WriteNumberOrNull("t1_s", relaxation.T1S);
        json.WriteNumberOrNull("t2_s", relaxation.T2S);
        json.WriteEndObject();
    }

    private static void WriteShot(Utf8JsonWriter json, Shot shot)
    {
        json.WriteStartObject();
        json.WriteStartArray("segments");
        foreach (var (uxHz, uyHz, durationS) in shot.Segments)
        {
            json.WriteStartObject();
            json.WriteNumber("ux_hz", uxHz);
            json.WriteNumber("uy_hz", uyHz);
            json.WriteNumber("duration_s", durationS);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteNumbers("readout_s", shot.ReadoutS);
        json.WriteEndObject();
    }

    private static List<double> Numbers(JsonField list) => list.List(entry => entry.Number());

    private static PulseLimits ReadLimits(JsonField limits) => new(
        limits["max_amplitude_hz"].Number(),
        limits["max_duration_s"].Number(),
        TypedText.Key(limits["bound"].Text()) switch
        {
            "box" => AmplitudeBound.Box,
            "disc" => AmplitudeBound.Disc,
            "x" => AmplitudeBound.X,
            _ => throw limits["bound"].Refuse($"must be box, disc or x, not {TypedText.Quote(limits["bound"].Text())}"),
        });

    private static Relaxation? ReadRelaxation(JsonField relaxation)
    {
        static double Time(JsonField time) => time.IsNull ? double.PositiveInfinity : time.Number();
        return relaxation.IsNull ? null : new Relaxation(Time(relaxation["t1_s"]), Time(relaxation["t2_s"]));
    }

    private static Shot ReadShot(JsonField shot)
    {
        var segments = shot["segments"]
            .List(part => new Segment(part["ux_hz"].Number(), part["uy_hz"].Number(), part["duration_s"].Number()));
        List<double> readoutS = Numbers(shot["readout_s"]);
        try
        {
            return new Shot(segments, readoutS);
        }
        catch (InputException error)
        {
            throw new InputException($"{shot.Place}: {error.Message}", error);
        }
    }
}
