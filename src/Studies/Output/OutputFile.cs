using AstroBeats.Formats;
using AstroBeats.Reports;

namespace AstroBeats.Studies;

/// <summary>One file of a result folder, and how to write it.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    /// <summary>The files for the chosen outputs, slowest first. One whose product no stage made is left out.</summary>
    public static List<OutputFile> Choose(
        Run run, string folder, Outputs outputs, IReadOnlyDictionary<string, Table>? tables, ICollection<string> notes,
            CancellationToken cancellation)
    {
        MovieResult result = run.Result;
        Calibration scale = result.Record.Calibration.Known;
        string name = Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)));
        var subject = new Subject(name, result, run.Recording.Movie, cancellation);
        var files = new List<OutputFile>();
        void Add(Outputs output, string file, Action<Stream> write, bool isMade = true)
        {
            if ((outputs & output) != 0 && isMade)
            {
                files.Add(new OutputFile(file, write));
            }
            else if ((outputs & output) != 0 && output != Outputs.Events && (output == Outputs.Signal || (~outputs & Outputs.Default) != 0))
            {
                notes.Add($"{file} is not written, because no stage of the recipe makes what it holds.");
            }
        }

        bool hasTraces = result.Events.Any(transient => transient.Trace is not null) || result.Events.DeclaredColumns.Contains("f0");
        Add(Outputs.Signal, ResultFiles.Signal, stream =>
            WriteSignal(stream, run.Signal!, scale, cancellation), run.Find<SignalMap>() is not null);
        Add(Outputs.Gif, ResultFiles.Gif, stream => OverlayGif.Write(stream, subject));
        Add(Outputs.Overview, ResultFiles.Overview, stream => Overview.Write(stream, subject));
        Add(Outputs.Report, ResultFiles.Report, stream =>
            MovieReport.Write(stream, subject, folder, tables?.GetValueOrDefault(ResultFiles.Sensitivity)));
        Add(Outputs.Labels, ResultFiles.Labels, stream =>
            LabelStack.Write(stream, result.Events, run.Recording.Movie.Bounds, scale, cancellation));
        Add(Outputs.Rois, ResultFiles.Rois, stream =>
            RoiSetWriter.Write(stream, result.Events, result.Record.Input.Selection, KindColours.Of));
        Add(Outputs.Events, ResultFiles.Events, stream => ResultTables.Events(result).Write(stream));
        Add(Outputs.Events, ResultFiles.ActionPotentials, stream => ResultTables.ActionPotentials(result).Write(stream));
        Add(Outputs.Events, ResultFiles.Drift, stream => ResultTables.Drift(result.Drift!).Write(stream), result.Drift is not null);
        Add(Outputs.Traces, ResultFiles.Traces, stream => ResultTables.Traces(result).Write(stream), hasTraces);
        Add(Outputs.Sites, ResultFiles.Sites, stream => ResultTables.Sites(result.Sites!).Write(stream), result.Sites is not null);
        Add(Outputs.Summary, ResultFiles.Summary, stream => ResultTables.Summary(result, name).Write(stream));
        Add(Outputs.Summary, ResultFiles.Rejections, stream => ResultTables.Rejections(result.Record).Write(stream));
        Add(Outputs.Dendrites, ResultFiles.Dendrites, stream => WriteMask(stream, result.Dendrites!, scale), result.Dendrites is not null);
        foreach (var (file, table) in tables ?? new Dictionary<string, Table>())
        {
            files.Add(new OutputFile(file, table.Write));
        }

        return files;
    }

    private static void WriteSignal(Stream stream, Movie signal, Calibration scale, CancellationToken cancellation)
    {
        using var tiff = new TiffStackWriter(
            stream, signal.Frames, signal.Height, signal.Width, TiffStackWriter.Float32, scale, displayMaximum: 10);
        signal.Scan(signal.Bounds, (_, pixels) =>
        {
            cancellation.ThrowIfCancellationRequested();
            tiff.Write(pixels);
        });
    }

    // 255 inside, as in ImageJ's own masks.
    private static void WriteMask(Stream stream, DendriteMask mask, Calibration scale)
    {
        using var tiff = new TiffStackWriter(stream, 1, mask.Height, mask.Width, TiffStackWriter.UInt8, scale, compress: true);
        byte[] pixels = System.Runtime.InteropServices.MemoryMarshal.AsBytes(mask.Pixels).ToArray();
        pixels.AsSpan().Replace((byte)1, byte.MaxValue);
        tiff.Write(pixels);
    }
}
