using AstroBeats.Reports;

namespace AstroBeats.Studies;

/// <summary>One file of a result folder, and how to write it.</summary>
internal sealed record OutputFile(string Name, Action<Stream> Write);

/// <summary>The files of a result folder. A new output is one more line here.</summary>
internal sealed class OutputFiles
{
    private readonly List<OutputFile> files = [];
    private readonly Subject subject;
    private readonly MovieResult result;
    private readonly Calibration scale;
    private readonly Outputs outputs;
    private readonly ICollection<string> notes;

    private OutputFiles(Subject subject, Outputs outputs, ICollection<string> notes)
    {
        this.subject = subject;
        this.outputs = outputs;
        this.notes = notes;
        result = subject.Result;
        scale = result.Record.Calibration.Known;
    }

    /// <summary>The files for the chosen outputs, slowest first. One whose product no stage made is left out.</summary>
    /// <param name="subject">The result, with its movie if that is at hand.</param>
    /// <param name="run">The run, for what only its stages can write; null for a result that was read from its folder.</param>
    /// <param name="outputs">What is wanted.</param>
    /// <param name="sensitivity">The rows of <c>sensitivity.csv</c>, if it was measured.</param>
    /// <param name="notes">Receives what the user should be told.</param>
    public static List<OutputFile> Choose(
        Subject subject, Run? run, Outputs outputs, Table? sensitivity, ICollection<string> notes)
    {
        var chosen = new OutputFiles(subject, outputs, notes);
        chosen.AddPictures(run, sensitivity);
        chosen.AddEvents();
        chosen.AddFigures();
        chosen.AddFacts();
        foreach (StageFile file in run?.Files ?? [])
        {
            chosen.Add(Outputs.Stages, file.Name, stream => file.Write(stream, subject.Result.Events));
        }

        return chosen.files;
    }

    private void AddPictures(Run? run, Table? sensitivity)
    {
        if (IsMade(Outputs.Signal, ResultFiles.Signal, run?.Find<SignalMap>() is not null))
        {
            Add(Outputs.Signal, ResultFiles.Signal, stream => WriteSignal(stream, run!.Signal!));
        }

        Add(Outputs.Gif, ResultFiles.Gif, stream => OverlayGif.Write(stream, subject));
        Add(Outputs.Overview, ResultFiles.Overview, stream => Overview.Write(stream, subject));
        Add(Outputs.Report, ResultFiles.Report, stream => MovieReport.Write(stream, subject, sensitivity));
        foreach (var (name, write) in outputs.HasFlag(Outputs.Figures) ? MovieFigures.Files(subject, sensitivity) : [])
        {
            Add(Outputs.Figures, name, write);
        }

        if (IsMade(Outputs.SiteTraces, ResultFiles.SiteTraces, result.Sites is not null) && subject.Movie is { } movie)
        {
            Add(Outputs.SiteTraces, ResultFiles.SiteTraces, () => SiteTraces.Of(result, movie, subject.Cancellation));
        }
    }

    private void AddEvents()
    {
        bool hasTraces = result.Detected.AreTraced || result.Detected.Any(transient => transient.Trace is not null);
        hasTraces = IsMade(Outputs.Traces, ResultFiles.Traces, hasTraces);
        bool hasSites = IsMade(Outputs.Sites, ResultFiles.Sites, result.Sites is not null);
        void AddBeside(string prefix, MovieResult version)
        {
            Add(Outputs.Labels, prefix + ResultFiles.Labels, stream =>
                LabelStack.Write(stream, version.Events, subject.Bounds, scale, subject.Cancellation));
            Add(hasTraces ? Outputs.Traces : Outputs.None, prefix + ResultFiles.Traces, () =>
                ResultTables.Traces(version.Events, version.Facts.Clock));
            Add(hasSites ? Outputs.Sites : Outputs.None, prefix + ResultFiles.Sites, () => ResultTables.Sites(version));
        }

        AddBeside("", result);
        Add(Outputs.Events, ResultFiles.Events, () => EventTables.Events(result));
        Add(Outputs.Rois, ResultFiles.Rois, stream => RoiSetWriter.Write(
            stream, result.Events, result.Record.Input.InHyperstack, KindColours.Of, result.IsReviewed ? "-reviewed" : ""));
        if (result.IsReviewed)
        {
            AddBeside(ResultFiles.DetectedPrefix, result.With(ReviewState.None));
            Add(Outputs.Events, ResultFiles.DetectedPrefix + ResultFiles.Events, () => EventTables.Detected(result));
        }

        if (result.IsReviewed || outputs.HasFlag(Outputs.Reviewed))
        {
            files.Add(new OutputFile(ResultFiles.Reviewed, stream => EventTables.Reviewed(result).Write(stream)));
        }
    }

    private void AddFigures()
    {
        Add(Outputs.Summary, ResultFiles.Summary, () => ResultTables.Summary(result, subject.Name));
        Add(Outputs.Summary, ResultFiles.Rejections, () => ResultTables.Rejections(result.Record));
        if (result.Regions.Names.Count > 0)
        {
            Add(Outputs.Summary, ResultFiles.Regions, () => ResultTables.Regions(result, subject.Name));
        }
    }

    // What the events' rates are worked out from goes with the events, so that a folder can always be read back.
    private void AddFacts()
    {
        Region field = subject.Bounds.Region;
        Add(Outputs.Events, ResultFiles.ActionPotentials, () => ResultTables.ActionPotentials(result));
        Add(Outputs.Events, ResultFiles.Artefacts, () => ResultTables.Artefacts(result));
        if (result.Drift is { } drift)
        {
            Add(Outputs.Events, ResultFiles.Drift, () => ResultTables.Drift(drift));
        }

        if (MaskImages.Cells(result.ActionPotentials) is { Count: > 0 } cells)
        {
            Add(Outputs.Events, ResultFiles.Cells, stream => MaskImages.WriteMasks(stream, cells, scale));
        }

        Outputs withMask = Outputs.Dendrites;
        if (result.Regions.Names.Count > 0)
        {
            Add(Outputs.Events, ResultFiles.RegionLabels,
                stream => MaskImages.WriteRegions(stream, result.Regions, field, scale));
            withMask |= Outputs.Events;
        }

        if (IsMade(Outputs.Dendrites, ResultFiles.Dendrites, result.Dendrites is not null))
        {
            Add(withMask, ResultFiles.Dendrites, stream => MaskImages.WriteMasks(stream, [result.Dendrites!], scale));
        }

        if (result.Facts.CentreLines is { } lines)
        {
            Add(withMask, ResultFiles.CentreLines, stream => MaskImages.WriteLines(stream, lines, field, scale));
        }
    }

    private void Add(Outputs anyOf, string name, Func<Table> table) => Add(anyOf, name, stream => table().Write(stream));

    private void Add(Outputs anyOf, string name, Action<Stream> write)
    {
        if ((outputs & anyOf) != 0)
        {
            files.Add(new OutputFile(name, write));
        }
    }

    // Only someone who asked for the file by name needs to hear why it is missing.
    private bool IsMade(Outputs output, string name, bool isMade)
    {
        bool isAskedFor = outputs.HasFlag(output) && (!Outputs.Default.HasFlag(output) || !outputs.HasFlag(Outputs.Default));
        if (isAskedFor && !isMade)
        {
            notes.Add($"{name} is not written, because no stage of the recipe makes what it holds.");
        }

        return isMade;
    }

    private void WriteSignal(Stream stream, Movie signal)
    {
        const double WhiteSigma = 10;
        using var tiff = new TiffStackWriter(
            stream, signal.Frames, signal.Height, signal.Width, TiffStackWriter.Float32, scale, displayMaximum: WhiteSigma);
        signal.Scan(signal.Bounds, (_, pixels) =>
        {
            subject.Cancellation.ThrowIfCancellationRequested();
            tiff.Write(pixels);
        });
    }
}
