using System.Text.Encodings.Web;
using System.Text.Json;

namespace AstroBeats.Results;

/// <summary>
/// Writes <c>run.json</c>, field by field because a serializer takes longer to start than a movie takes to save.
/// </summary>
internal static class RunRecordWriter
{
    public const string Format = "astrobeats-result";

    /// <summary>Rises only when an older reader would misread the folder; added fields and files keep it.</summary>
    public const int FormatVersion = 1;

    public static void Write(Stream stream, RunRecord record)
    {
        using var json = new Utf8JsonWriter(
            stream,
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("format", Format);
        json.WriteNumber("format_version", FormatVersion);
        json.WriteString("version", record.Version);
        WriteInput(json, record.Input);
        json.WriteStartObject("calibration");
        json.WriteNumber("pixel_size_um", record.Calibration.PixelSize);
        json.WriteString("pixel_size_source", record.Calibration.PixelSizeSource);
        json.WriteNumber("frame_rate_hz", record.Calibration.FrameRate);
        json.WriteString("frame_rate_source", record.Calibration.FrameRateSource);
        WriteIrregularities(json, record.Calibration);
        json.WriteEndObject();
        json.WriteString("recipe", record.Recipe);
        json.WriteStartArray("stages");
        foreach (StageRecord stage in record.Stages)
        {
            WriteStage(json, stage);
        }

        json.WriteEndArray();
        WriteFigures(json, "summary", record.Summary);
        WriteFigures(json, "stage_figures", record.StageFigures);
        WriteList(json, "warnings", [.. record.Warnings, .. record.Cautions]);
        json.WriteNumber("warnings_of_run", record.Warnings.Count);
        WriteCamera(json, record.Camera);
        WriteList(json, "regions", record.Regions);
        WriteNumber(json, "region_margin_px", record.RegionMargin ?? double.NaN);
        WriteNumber(
            json, "site_radius_px", record.SiteRadius is { } radius ? record.Calibration.Scale.Pixels(radius) : double.NaN);
        json.WriteString("review", record.ReviewDigest);
        json.WriteNumber("deleted_rows", record.DeletedRows);
        WriteTexts(json, "files", record.Files);
        if (record.Study.Count > 0)
        {
            WriteTexts(json, "study", record.Study);
        }

        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    private static void WriteIrregularities(Utf8JsonWriter json, CalibrationRecord scale)
    {
        if (scale.PixelAspect != 1)
        {
            json.WriteNumber("pixel_aspect", scale.PixelAspect);
        }

        if (scale.FrameTimes is { } times)
        {
            json.WriteStartArray("frame_times_s");
            times.ToList().ForEach(json.WriteNumberValue);
            json.WriteEndArray();
        }
    }

    private static void WriteInput(Utf8JsonWriter json, InputRecord input)
    {
        json.WriteStartObject("input");
        json.WriteString("path", input.Path);
        json.WriteString("fingerprint", input.Fingerprint);
        json.WriteString("format", input.Format);
        json.WriteString("sample_type", input.SampleType);
        json.WriteNumber("frames", input.Frames);
        json.WriteNumber("height", input.Height);
        json.WriteNumber("width", input.Width);
        WriteNumber(json, "images_per_frame", input.ImagesPerFrame ?? double.NaN);
        json.WriteStartObject("selection");
        WriteNumber(json, "channel", input.Selection.Channel ?? double.NaN);
        WriteNumber(json, "position", input.Selection.Position ?? double.NaN);
        WriteNumber(json, "plane", input.Selection.Plane ?? double.NaN);
        json.WriteString("dataset", input.Selection.Dataset);
        json.WriteString("axes", input.Selection.Axes);
        WriteNumber(json, "first_frame", input.Selection.FirstFrame ?? double.NaN);
        WriteNumber(json, "end_frame", input.Selection.EndFrame ?? double.NaN);
        json.WriteEndObject();
        json.WriteString("excluded_frames", input.Excluded.ToString());
        json.WriteEndObject();
    }

    private static void WriteStage(Utf8JsonWriter json, StageRecord stage)
    {
        json.WriteStartObject();
        json.WriteString("name", stage.Name);
        json.WriteString("plugin", stage.Plugin);
        json.WriteString("plugin_version", stage.PluginVersion);
        json.WriteString("description", stage.Description);
        WriteTexts(json, "parameters", stage.Parameters);
        WriteTexts(json, "units", stage.Units);
        WriteList(json, "files", stage.Files);
        json.WriteNumber("seconds", Math.Round(stage.Seconds, 4));
        json.WriteStartObject("rejected");
        foreach (var (reason, count) in stage.Rejected)
        {
            json.WriteNumber(reason, count);
        }

        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteCamera(Utf8JsonWriter json, CameraModel? camera)
    {
        if (camera is null)
        {
            return;
        }

        json.WriteStartObject("camera");
        WriteNumber(json, "offset", camera.Offset);
        WriteNumber(json, "gain", camera.Gain);
        json.WriteString("offset_source", ResultTables.Word(camera.Source));
        WriteNumber(json, "saturation", camera.Saturation);
        json.WriteBoolean("relative", camera.IsRelative);
        json.WriteEndObject();
    }

    private static void WriteFigures(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, double> figures)
    {
        json.WriteStartObject(name);
        foreach (var (key, value) in figures)
        {
            WriteNumber(json, key, value);
        }

        json.WriteEndObject();
    }

    private static void WriteList(Utf8JsonWriter json, string name, IReadOnlyList<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IReadOnlyDictionary<string, string> texts)
    {
        json.WriteStartObject(name);
        foreach (var (key, text) in texts)
        {
            json.WriteString(key, text);
        }

        json.WriteEndObject();
    }

    private static void WriteNumber(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
