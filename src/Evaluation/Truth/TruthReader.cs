namespace AstroBeats.Evaluation;

/// <summary>Reads the true events of a movie from a table, ImageJ ROIs, a label stack, a review or another result.</summary>
internal static class TruthReader
{
    private const string LabelsSuffix = SimulationFiles.LabelsSuffix, SpikesSuffix = SimulationFiles.SpikesSuffix;

    private static readonly string[] OutlineSuffixes = [LabelsSuffix, "_rois.zip", ".npz"];

    public static GroundTruth Read(string path, TruthContext context, CancellationToken cancellation = default)
    {
        if (!Path.Exists(path))
        {
            throw new InputException(path, "There is no such file.", "Check the path.");
        }

        bool isResult = Directory.Exists(path) || Path.GetFileName(path) is Review.FileName or ResultFiles.Record;
        GroundTruth truth = isResult ? ReadResult(path, context, cancellation)
            : IsRegions(path) ? TruthRegions.Read(path, context)
            : IsStack(path) ? ReadStack(path, context, cancellation)
            : TruthTable.Read(path, context);

        string stem = Path.ChangeExtension(path, null);
        if (!isResult && File.Exists(stem + SpikesSuffix))
        {
            truth = truth with
            {
                ActionPotentials = UserTable.Read(
                stem + SpikesSuffix, [["frame"]], "Give it a column named frame.").Rows.Count
            };
        }

        string? outlines =
            context.Outlines ?? (isResult ? null : OutlineSuffixes.Select(suffix => stem + suffix).FirstOrDefault(File.Exists));
        return outlines is null ? truth : WithOutlines(truth, outlines, context, cancellation);
    }

    private static bool IsRegions(string path) => Path.GetExtension(path).ToUpperInvariant() is ".ROI" or ".ZIP";

    private static bool IsStack(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".TIF" or ".TIFF" or ".NPY" or ".H5" or ".HDF5";

    private static GroundTruth WithOutlines(GroundTruth truth, string path, TruthContext context, CancellationToken cancellation)
    {
        if (Path.GetExtension(path).Equals(".npz", StringComparison.OrdinalIgnoreCase))
        {
            return OutlineArchive.Attach(truth, path);
        }

        List<Shape> shapes = IsRegions(path)
            ? [.. TruthRegions.ShapesIn(path, context)]
            : Shape.ReadLabels(path, context, cancellation);
        return Outlines.Attach(truth, shapes, path, context.FirstFrame);
    }

    private static GroundTruth ReadStack(string path, TruthContext context, CancellationToken cancellation)
    {
        var collector = new TruthCollector(path, context, "labels");
        foreach (Shape shape in Shape.ReadLabels(path, context, cancellation))
        {
            collector.Add(shape.ToEvent(), $"label {shape.Id}");
        }

        return collector.Finish("a label stack");
    }

    private static GroundTruth ReadResult(string path, TruthContext context, CancellationToken cancellation)
    {
        string folder = Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;
        bool isReview = Review.ExistsIn(folder) && Path.GetFileName(path) != ResultFiles.Record;
        MovieResult result = ResultReader.Read(folder, masks: !isReview, cancellation);
        InputRecord input = result.Record.Input;
        var warnings = new List<string>();
        if (context.Movie is { } movie && movie.Fingerprint != input.Fingerprint)
        {
            warnings.Add($"{path}: it is about {input.Path}, whose contents differ from those of {movie.Path}.");
        }

        IEnumerable<TrueEvent> events = result.Detected.Select(TrueEvent.From);
        if (isReview)
        {
            // A review vouches for positions and kinds. The outlines and measurements are only the detector's.
            var review = Review.Open(folder, input);
            ReviewedEvent[] standing = [.. review.Match(result.Detected).Where(reviewed => reviewed.Stands)];
            events = standing.Select((reviewed, index) =>
                TrueEvent.From(new Transient(reviewed.Peak, default) { Kind = reviewed.Kind }) with { Id = $"{index + 1}" });
            warnings.AddRange(review.Warnings);
            if (standing.Count(reviewed => reviewed.Verdict == Verdict.Unreviewed) is > 0 and int unreviewed)
            {
                warnings.Add($"{path}: {unreviewed} of its {standing.Length} events have not been reviewed, and count as true.");
            }
        }

        var collector = new TruthCollector(path, context, "events");
        foreach (TrueEvent target in events)
        {
            collector.Add(target.Later(input.Selection.FirstFrame ?? 0), $"event {target.Id}");
        }

        return collector.Finish(isReview ? "a review" : "a result that has no review").Warn(warnings);
    }
}
