using System.Text.Json;

namespace AstroBeats.Results;

/// <summary>Reads <c>run.json</c>.</summary>
internal static class RunRecordReader
{
    // Wider than any frame.
    private const double MostMargin = 1 << 16;

    /// <summary>The record in a folder; null when there is none, or when its <c>run.json</c> is another program's.</summary>
    /// <exception cref="InputException">It is damaged, or of a newer format.</exception>
    public static RunRecord? Find(string folder)
    {
        string path = Path.Combine(folder, ResultFiles.Record);
        try
        {
            if (!File.Exists(path))
            {
                return null;
            }

            using JsonDocument document = JsonDocument.Parse(File.ReadAllText(path));
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || Optional(root, "format")?.ToString() != RunRecordWriter.Format)
            {
                return null;
            }

            int version = root.GetProperty("format_version").GetInt32();
            return version <= RunRecordWriter.FormatVersion ? Parse(root) : throw new InputException(
                path,
                $"It is a result of format version {version}, " +
                $"and this AstroBeats reads up to version {RunRecordWriter.FormatVersion}.",
                "Update AstroBeats, or use another folder.");
        }
        catch (Exception exception)
            when (exception is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new InputException(
                path, $"It is not a whole run record: {exception.Message}",
                "Move the folder away and run the movie again.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"It cannot be read: {exception.Message}", "Check its permissions.", exception);
        }
    }

    private static RunRecord Parse(JsonElement root)
    {
        JsonElement scale = root.GetProperty("calibration");
        var calibration = new CalibrationRecord(
            Positive(scale, "pixel_size_um"),
            Text(scale, "pixel_size_source"),
            Positive(scale, "frame_rate_hz"),
            Text(scale, "frame_rate_source"))
        {
            PixelAspect = Optional(scale, "pixel_aspect") is null ? 1 : Positive(scale, "pixel_aspect"),
            FrameTimes = Optional(scale, "frame_times_s")?.EnumerateArray().Select(time => time.GetDouble()).ToArray(),
        };
        Dictionary<string, double> summary = Figures(root.GetProperty("summary"));
        StageRecord[] stages = [.. root.GetProperty("stages").EnumerateArray().Select(ParseStage)];
        string[] warnings = List(root, "warnings");
        int ofRun = Math.Clamp(Optional(root, "warnings_of_run")?.GetInt32() ?? warnings.Length, 0, warnings.Length);
        JsonElement movie = root.GetProperty("input");
        InputRecord input = ParseInput(movie) with
        {
            Excluded = ParseExcluded(movie),
            ImagesPerFrame = Optional(movie, "images_per_frame")?.GetInt32(),
        };
        var record =
            new RunRecord(Text(root, "version"), input, calibration, Text(root, "recipe"), stages, summary, warnings[..ofRun])
            {
                Cautions = warnings[ofRun..],
                Camera = Optional(root, "camera") is { } camera ? ParseCamera(camera) : null,
                Regions = List(root, "regions"),
                RegionMargin = Optional(root, "region_margin_px")?.GetDouble() is double margin
                    ? Math.Clamp(margin, 0, MostMargin)
                    : null,
                SiteRadius = Optional(root, "site_radius_px")?.GetDouble() is double radius ? Distance.Pixels(radius) : null,
                ReviewDigest = Optional(root, "review")?.GetString() ?? "",
                DeletedRows = Optional(root, "deleted_rows")?.GetInt32() ?? 0,
                Files = Texts(root, "files"),
                Study = Texts(root, "study"),
            };
        return Optional(root, "stage_figures") is { } figures
            ? record with { StageFigures = Figures(figures) }
            : FromFirstRelease(record);
    }

    // Release 1.0.0 took the centre line of a user's region for the dendrite. Only the movie could put that right.
    private static RunRecord FromFirstRelease(RunRecord record)
    {
        const string Doubt =
            "This result is from AstroBeats 1.0.0, which measured the length of your region and not of the dendrite " +
            "in it. Unless the region traces the dendrite, run the movie again before using a rate per µm.";
        bool hasRegion = record.Stages.Any(stage => stage.Name == "RegionMask");
        return hasRegion && record.Summary.GetValueOrDefault(SummaryNames.DendriteLength) > 0
            ? record with { Warnings = [.. record.Warnings, Doubt] }
            : record;
    }

    private static CameraModel ParseCamera(JsonElement camera)
    {
        double Number(string name, double missing) => Optional(camera, name)?.GetDouble() ?? missing;
        return Enum.TryParse(Text(camera, "offset_source"), ignoreCase: true, out OffsetSource source)
            ? new CameraModel(Number("offset", double.NaN), Number("gain", double.NaN), source)
            {
                Saturation = Number("saturation", double.PositiveInfinity),
                IsRelative = Optional(camera, "relative")?.GetBoolean() ?? false,
            }
            : throw new FormatException("Its \"offset_source\" is not known.");
    }

    private static Dictionary<string, double> Figures(JsonElement parent)
    {
        var figures = new Dictionary<string, double>();
        foreach (JsonProperty figure in parent.EnumerateObject())
        {
            figures[figure.Name] = figure.Value.ValueKind == JsonValueKind.Null ? double.NaN : figure.Value.GetDouble();
        }

        return figures;
    }

    private static string[] List(JsonElement parent, string name) =>
        Optional(parent, name) is { } list ? [.. list.EnumerateArray().Select(item => item.ToString())] : [];

    private static InputRecord ParseInput(JsonElement input)
    {
        JsonElement part = input.GetProperty("selection");
        var selection = new MovieSelection
        {
            Channel = Optional(part, "channel")?.GetInt32(),
            Position = Optional(part, "position")?.GetInt32(),
            Plane = Optional(part, "plane")?.GetInt32(),
            Dataset = Optional(part, "dataset")?.GetString(),
            Axes = Optional(part, "axes")?.GetString(),
            FirstFrame = Optional(part, "first_frame")?.GetInt32(),
            EndFrame = Optional(part, "end_frame")?.GetInt32(),
        };
        var (frames, height, width) = (Positive(input, "frames"), Positive(input, "height"), Positive(input, "width"));
        return Math.Min(frames, Math.Min(height, width)) < 1 || frames > Limits.Images || height * width > Limits.FramePixels
            ? throw new FormatException("The movie's size is impossible.")
            : new InputRecord(
                Text(input, "path"), Text(input, "fingerprint"), Text(input, "format"), Text(input, "sample_type"),
                (int)frames, (int)height, (int)width, selection);
    }

    private static FrameRanges ParseExcluded(JsonElement input) => Optional(input, "excluded_frames")?.GetString() is [_, ..] text
        ? FrameRanges.Parse(text) ?? throw new FormatException("Its \"excluded_frames\" are not ranges of frames.")
        : FrameRanges.None;

    private static StageRecord ParseStage(JsonElement stage)
    {
        var rejected = new Dictionary<string, int>();
        foreach (JsonProperty reason in stage.GetProperty("rejected").EnumerateObject())
        {
            rejected[reason.Name] = reason.Value.GetInt32();
        }

        return new StageRecord(
            Text(stage, "name"), Text(stage, "plugin"), Text(stage, "plugin_version"), Texts(stage, "parameters"),
            stage.GetProperty("seconds").GetDouble(), rejected)
        {
            Description = Optional(stage, "description")?.GetString() ?? "",
            Units = Texts(stage, "units"),
            Files = List(stage, "files"),
        };
    }

    private static JsonElement? Optional(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out JsonElement value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string Text(JsonElement parent, string name) =>
        Optional(parent, name)?.GetString() ?? throw new FormatException($"It has no \"{name}\".");

    private static double Positive(JsonElement parent, string name) =>
        Optional(parent, name)?.GetDouble() is > 0 and < double.PositiveInfinity and double value
            ? value
            : throw new FormatException($"Its \"{name}\" is not a number above 0.");

    private static Dictionary<string, string> Texts(JsonElement parent, string name)
    {
        var texts = new Dictionary<string, string>();
        if (Optional(parent, name) is { } found)
        {
            foreach (JsonProperty property in found.EnumerateObject())
            {
                texts[property.Name] = property.Value.ToString();
            }
        }

        return texts;
    }
}
