using System.Globalization;
using System.Text.Json;

namespace Spired.Formats;

/// <summary>The one ADC event that follows every pulse of a Pulseq file. Each reading of the played design is one of its samples.</summary>
/// <param name="Samples">The number of complex samples.</param>
/// <param name="DwellS">The time from one sample to the next, in seconds.</param>
/// <param name="FirstSampleS">The time from the end of the pulse to the middle of the first sample, in seconds.</param>
public sealed record AdcTiming(int Samples, double DwellS, double FirstSampleS)
{
    /// <summary>The samples before the first reading, which a receiver's filter distorts as it settles.</summary>
    internal const int SpareSamples = 4;
}

/// <summary>What a played design's file says of the export that it belongs to. Raw data are read and checked by it.</summary>
public sealed record ExportRecord
{
    internal ExportRecord(string format) => Format = format;

    /// <summary>The format's name: csv, pulseq or bruker.</summary>
    public string Format { get; }

    /// <summary>The export was told that the instrument's signals are the conjugates of the model's.</summary>
    public bool Conjugate { get; internal init; }

    /// <summary>The export was told that the instrument's offsets are mirrored, and so reversed the phases in its files.</summary>
    public bool MirrorOffsets { get; internal init; }

    /// <summary>
    /// Whether the recorded signals must still be conjugated to fit the played design. Their offsets are never mirrored: since
    /// m(ux, −uy, Δ) = −conj m(ux, uy, −Δ), reversing the phases has traded the mirror for a conjugation.
    /// </summary>
    public bool LeavesSignalsConjugated => Conjugate != MirrorOffsets;

    /// <summary>How each shot is sampled, or null where the export leaves that to the instrument.</summary>
    public AdcTiming? Adc { get; internal init; }

    /// <summary>The MD5 hash in a Pulseq file's signature, which a scanner stores with its raw data, or null.</summary>
    public string? Signature { get; internal init; }

    /// <summary>The record in a design's file, or null where it has none, as a design that was not exported.</summary>
    /// <exception cref="InputException">The file cannot be read, or its record is damaged.</exception>
    public static ExportRecord? Read(string designPath) => InputFile.Reading(designPath, () =>
        JsonFile.Parse(TextFile.Read(designPath)).Find("summary") is { Value.ValueKind: JsonValueKind.Object } summary
        && summary.Find("export") is { IsNull: false } export ? Parse(export) : null);

    /// <summary>Eight hexadecimal digits that stand for these shots' pulses and readout times. Every export carries them.</summary>
    public static string FingerprintOf(IEnumerable<Shot> shots)
    {
        // Twelve digits, so that a program which rewrites the file with fewer than seventeen seldom changes the fingerprint.
        static string Text(IEnumerable<double> values) =>
            string.Join(' ', values.Select(value => (value + 0.0).ToString("E11", CultureInfo.InvariantCulture)));
        static string Line(Shot shot) =>
            $"{Text(shot.Segments.SelectMany(part => (double[])[part.UxHz, part.UyHz, part.DurationS]))};{Text(shot.ReadoutS)}\n";
        return Md5.Of(string.Concat(shots.Select(Line)))[..8];
    }

    /// <summary>The fingerprint as files carry it: after a word, so that no reader takes it for a number.</summary>
    internal static string LabelOf(Design played) => $"spired_{FingerprintOf(played.Shots)}";

    /// <summary>The member "export", into an open summary.</summary>
    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("export");
        json.WriteString("format", Format);
        json.WriteBoolean("conjugate", Conjugate);
        json.WriteBoolean("mirror_offsets", MirrorOffsets);
        if (Signature is not null)
            json.WriteString("signature", Signature);
        if (Adc is not null)
        {
            json.WriteStartObject("adc");
            json.WriteNumber("samples", Adc.Samples);
            json.WriteNumber("dwell_s", Adc.DwellS);
            json.WriteNumber("first_sample_s", Adc.FirstSampleS);
            json.WriteEndObject();
        }
        json.WriteEndObject();
    }

    private static ExportRecord Parse(JsonField export) => new(export["format"].Text())
    {
        Conjugate = Flag(export["conjugate"]),
        MirrorOffsets = Flag(export["mirror_offsets"]),
        Signature = export.Find("signature") is { IsNull: false } signature ? signature.Text() : null,
        Adc = export.Find("adc") is { IsNull: false } adc ? ParseAdc(adc) : null,
    };

    private static AdcTiming ParseAdc(JsonField adc)
    {
        var (samples, dwellS, firstS) = (adc["samples"].Number(), adc["dwell_s"].Number(), adc["first_sample_s"].Number());
        return samples is >= 1 and <= int.MaxValue && double.IsInteger(samples) && dwellS > 0 && firstS >= 0
            ? new AdcTiming((int)samples, dwellS, firstS)
            : throw adc.Refuse("must have a whole number of samples, a positive dwell_s, and a first_sample_s of zero or more");
    }

    private static bool Flag(JsonField flag) => flag.Value.ValueKind is JsonValueKind.True or JsonValueKind.False
        ? flag.Value.GetBoolean()
        : throw flag.Refuse("must be true or false");
}
