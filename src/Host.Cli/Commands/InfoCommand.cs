using System.CommandLine;
using System.Text.Json;
using AstroBeats.Engine;
using static System.FormattableString;

namespace AstroBeats.Host.Cli;

internal sealed class InfoCommand : CliCommand
{
    private readonly Argument<string> movie = new("MOVIE") { Description = "A file, a folder, or a pattern in quotes." };
    private readonly Option<bool> json = SharedOptions.Flag("--json", "Print JSON.");
    private readonly Option<bool> stats =
        SharedOptions.Flag("--stats", "Read every frame, and add the mean and range of the values.");

    public InfoCommand()
        : base("info", "Show how a movie is understood, and from which metadata.")
    {
        Add(movie);
        AddOptions([json, stats, SharedOptions.Plugins, .. SharedOptions.ForMovie.Except([SharedOptions.ExcludeFrames])]);
    }

    public override int Run(Invocation call)
    {
        string path = call.Get(movie);
        RecordingOptions options = call.RecordingOptions;
        using MovieFile file = MovieOpener.OpenSequential(path, options.Selection, call.Readers);
        var warnings = new List<string>(file.Info.Warnings);
        CalibrationRecord scale = CalibrationChoice.Decide(file.Info, options, warnings);
        MovieStatistics? values = null;
        if (call.Get(stats))
        {
            using var progress = new ProgressLine(Path.GetFileName(path)) { LogsEveryStep = false };
            values = MovieStatistics.Of(file, fraction => progress.Report("reading", fraction), call.Cancellation);
        }

        if (call.Get(json))
        {
            WriteJson(path, file, scale, values, warnings);
        }
        else
        {
            WriteText(path, file, scale, values);
        }

        warnings.ForEach(Messages.Warn);
        return ExitCode.Done;
    }

    private static void WriteText(string path, MovieFile file, CalibrationRecord scale, MovieStatistics? values)
    {
        static void Line(string name, string text) =>
            Console.Out.WriteLine($"{name,-12}{Messages.Printable(text.ReplaceLineEndings(" "))}");

        MovieInfo info = file.Info;
        double pixelHeight = scale.PixelSize * scale.PixelAspect;
        string size = Invariant($"{scale.PixelSize:G5}") + (scale.PixelAspect == 1 ? "" : Invariant($" by {pixelHeight:G5}"));
        Line("movie", info.Files.Count > 1 ? $"{path} ({info.Files.Count} files)" : path);
        Line("format", $"{info.Format}, {info.SampleType}");
        Line("frames", Invariant($"{file.Frames} ({scale.Scale.TimeAt(file.Frames):0.###} s)"));
        Line("height", Invariant($"{file.Height} ({file.Height * pixelHeight:0.#} µm)"));
        Line("width", Invariant($"{file.Width} ({file.Width * scale.PixelSize:0.#} µm)"));
        Line("channels", $"{info.Channels}");
        Line("positions", $"{info.Positions}");
        Line("planes", $"{info.Planes}");
        Line("pixel size", $"{size} µm ({scale.PixelSizeSource})");
        Line("frame rate", Invariant($"{scale.FrameRate:G5} Hz ({scale.FrameRateSource})"));
        if (values is { Mean: { } mean })
        {
            Line("mean", mean is > -0.1 and < 0.1 ? Invariant($"{mean:G4}") : Invariant($"{mean:0.####}"));
            Line("range", Invariant($"{values.Minimum} to {values.Maximum}"));
            Line("at the top", $"{values.AtMaximum} of {file.Bounds.Volume} values");
        }

        if (values is not null)
        {
            Line("not finite", $"{values.NotFinite} values");
            Line("blank", $"{values.BlankFrames} frames");
        }

        foreach (string note in info.Notes)
        {
            Line("note", note);
        }
    }

    private static void WriteJson(
        string path, MovieFile file, CalibrationRecord scale, MovieStatistics? values, List<string> warnings)
    {
        using Stream output = Console.OpenStandardOutput();
        using var writer = new Utf8JsonWriter(output, new JsonWriterOptions { Indented = true });
        MovieInfo info = file.Info;
        writer.WriteStartObject();
        writer.WriteString("path", path);
        writer.WriteString("format", info.Format);
        writer.WriteString("sample_type", info.SampleType);
        Number("frames", file.Frames);
        Number("height", file.Height);
        Number("width", file.Width);
        Number("channels", info.Channels);
        Number("positions", info.Positions);
        Number("planes", info.Planes);
        Number("pixel_size_um", scale.PixelSize);
        Number("pixel_height_um", scale.PixelSize * scale.PixelAspect);
        writer.WriteString("pixel_size_source", scale.PixelSizeSource);
        Number("frame_rate_hz", scale.FrameRate);
        writer.WriteString("frame_rate_source", scale.FrameRateSource);
        if (values is not null)
        {
            Number("mean", values.Mean);
            Number("min", values.Minimum);
            Number("max", values.Maximum);
            Number("values_at_max", values.AtMaximum);
            Number("values_not_finite", values.NotFinite);
            Number("blank_frames", values.BlankFrames);
        }

        Texts("files", info.Files);
        Texts("notes", info.Notes);
        Texts("warnings", warnings);
        writer.WriteEndObject();
        writer.Flush();
        output.WriteByte((byte)'\n');

        void Number(string name, double? value)
        {
            if (value is { } number)
            {
                writer.WriteNumber(name, number);
            }
            else
            {
                writer.WriteNull(name);
            }
        }

        void Texts(string name, IEnumerable<string> texts)
        {
            writer.WriteStartArray(name);
            texts.ToList().ForEach(writer.WriteStringValue);
            writer.WriteEndArray();
        }
    }
}
