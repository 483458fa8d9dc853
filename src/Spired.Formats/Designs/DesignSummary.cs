using System.Text.Json;

namespace Spired.Formats;

/// <summary>How a stored design came about. People edit and strip summaries, so anything in one may be absent.</summary>
public sealed class DesignSummary
{
    private DesignSummary()
    {
    }

    /// <summary>The version of Spired that is running, which the files that it writes record.</summary>
    public static string ProgramVersion => typeof(DesignSummary).Assembly.GetName().Version!.ToString(3);

    /// <summary>The method's name, such as "ogra", or "pulses" for pulses that were given.</summary>
    public string? Method { get; private init; }

    /// <summary>The noise level that the design was made for.</summary>
    public double? Noise { get; private init; }

    /// <summary>The time step that the design was made for.</summary>
    public double? RasterS { get; private init; }

    /// <summary>The method with its refinement, or null for pulses that were given or a method that this release does not know.</summary>
    public DesignOrigin? Origin =>
        Enum.GetValues<DesignMethod>().Where(method => method.Name() == Method).Select(method => new DesignOrigin(method, Refine))
            .FirstOrDefault();

    private int Refine { get; init; }

    internal static DesignSummary Read(JsonField? summary)
    {
        JsonField? Member(string key, JsonValueKind kind) =>
            summary is { Value.ValueKind: JsonValueKind.Object } fields && fields.Find(key) is { } found && found.Value.ValueKind == kind
                ? found
                : null;
        double? Number(string key) =>
            Member(key, JsonValueKind.Number)?.Value.GetDouble() is { } value && double.IsFinite(value) ? value : null;
        DesignSummary? options = Member("options", JsonValueKind.Object) is { } nested ? Read(nested) : null;
        return new DesignSummary
        {
            Method = Member("method", JsonValueKind.String)?.Text(),
            Noise = Number("noise"),
            RasterS = Number("raster_s") ?? options?.RasterS,
            Refine = Number("refine") is >= 1 and <= int.MaxValue and double parts ? (int)parts : options?.Refine ?? 1,
        };
    }

    /// <summary>Writes the members of a design's summary into an open JSON object.</summary>
    public static void Write(Utf8JsonWriter json, DesignResult result)
    {
        Write(json, result.Design, result.Quality, result.Options.Method.Name());
        json.WriteNumber("seed", result.Options.Seed);
        json.WriteStartObject("options");
        WriteOptions(json, result.Options);
        json.WriteEndObject();
        json.WriteString("backend", result.Backend);
        json.WriteString("stop_reason", result.StopReason);
        json.WriteStrings("warnings", result.Warnings);
        json.WriteStrings("warning_codes", result.WarningDetails.Select(warning => warning.Code));
    }

    /// <summary>Writes the members that every design has, however it came about, into an open JSON object.</summary>
    public static void Write(Utf8JsonWriter json, Design design, DesignQuality quality, string method)
    {
        json.WriteString("method", method);
        json.WriteNumber("shots", design.Shots.Length);
        json.WriteNumberOrNull("condition_number", quality.ConditionNumber);
        json.WriteNumberOrNull("noise_gain", quality.NoiseGain);
        json.WriteNumberOrNull("noise_gain_limit", quality.NoiseGainLimit);
        json.WriteNumber("readings", design.Readings);
        json.WriteNumber("rank", quality.Rank);
        json.WriteNumberOrNull("noise", quality.Noise);
        json.WriteNumberOrNull("expected_error", quality.ExpectedError);
        json.WriteString("program_version", ProgramVersion);
    }

    private static void WriteOptions(Utf8JsonWriter json, DesignOptions options)
    {
        json.WriteNumberOrNull("shots", options.Shots);
        json.WriteNumberOrNull("iterations", options.Iterations);
        json.WriteNumberOrNull("raster_s", options.RasterS);
        if (options.Method.Uses(DesignOption.Basis))
        {
            json.WriteString("basis", options.Greedy.Basis.Name);
            json.WriteString("fit", options.Greedy.Fit == FittingStep.Qr ? "qr" : "svd");
            json.WriteBoolean("orthonormalize", options.Greedy.Orthonormalize);
            json.WriteNumberOrNull("tol1", options.Greedy.Tol1);
            json.WriteNumberOrNull("tol2", options.Greedy.Tol2);
            json.WriteNumberOrNull("tol_svd", options.Greedy.TolSvd);
            return;
        }
        json.WriteNumber("segments", options.Segments);
        json.WriteNumberOrNull("readout_count", options.Readout?.Count);
        json.WriteNumberOrNull("readout_dwell_s", options.Readout?.DwellS);
        json.WriteNumberOrNull("noise", options.Noise);
        json.WriteNumberOrNull("target_error", options.TargetError);
        json.WriteNumber("refine", options.Refine);
        json.WriteNumberOrNull("extended_shots", options.Extend?.Shots.Length);
    }
}
