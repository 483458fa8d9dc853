using System.Text.Json;

namespace Spired.Formats;

/// <summary>study.json.</summary>
internal static class StudyFile
{
    private const string Format = "spired-study";
    private const int Version = 1;

    public static void Write(string path, StudyManifest study) => JsonOutput.Write(path, json =>
    {
        json.WriteString("format", Format);
        json.WriteNumber("version", Version);
        json.WriteString("command", study.Command);
        json.WriteString("hash", study.Hash);
        json.WriteStartObject("settings");
        foreach (var (name, values) in study.Settings)
            json.WriteString(name, values);
        json.WriteEndObject();
        json.WriteStartArray("cells");
        foreach (StudyCell cell in study.Cells)
        {
            json.WriteStartObject();
            CellColumns.Write(json, CellColumns.Of(cell));
            json.WriteEndObject();
        }
        json.WriteEndArray();
    });

    public static StudyManifest Read(string path) => InputFile.Reading(path, () =>
    {
        JsonField file = JsonFile.Parse(TextFile.Read(path));
        InputException.ThrowIf(file.Find("format")?.Text() != Format, $"This is not a study: it lacks \"format\": \"{Format}\".");
        double version = file["version"].Number();
        InputException.ThrowIf(version != Version,
            $"The study has format version {version}, from a newer Spired; this one reads up to version {Version}. Update Spired.");
        JsonField settings = file["settings"];
        if (settings.Value.ValueKind != JsonValueKind.Object)
            throw settings.Refuse("must be an object");
        return new StudyManifest(
            file["command"].Text(),
            settings.Value.EnumerateObject().ToDictionary(setting => setting.Name, setting => settings[setting.Name].Text()),
            file["cells"].List(CellColumns.ReadCell) is { Count: > 0 } cells ? cells : throw file["cells"].Refuse("is empty"),
            file.Find("hash")?.Text());
    });
}
