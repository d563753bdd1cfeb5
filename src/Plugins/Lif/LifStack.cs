namespace AstroBeats.Plugins.Lif;

/// <summary>The images of one series of a Leica project.</summary>
internal sealed class LifStack(InputFile file, MemoryBlock block, Layout layout, double[] stamps, MovieInfo info)
    : ImageSet(layout.Axes, layout.Rows.Count, layout.Columns.Count, info)
{
    private const string Truncated = "The file is truncated: it ends before the last image of this series.";
    private const double MicronsInMetre = 1e6;
    private const int MostListed = 20;

    // LAS X gives derived images a length in pixels and calls it metres.
    private const double LargestPixel = 0.01;

    public override bool ReadsRegionsCheaply => layout.Locate(0).Raster.IsCheap;

    public override MovieAccess Access => MovieAccess.Parallel;

    public static LifStack Open(Container container, MovieSelection selection)
    {
        InputFile file = container.File;
        List<Series> all = Series.AllIn(container.Root);
        if (all.Count == 0)
        {
            throw new InputException(file.Path, "It holds no images.", "Save the project again from LAS X.");
        }

        // The host refuses a position that the file lacks, and says which there are.
        Series series = all.ElementAtOrDefault(selection.Position ?? 0) ?? all[0];
        if (Layout.UnreadVariant(series) is { } variant)
        {
            throw Refusal(file.Path, series, variant, all);
        }

        var layout = new Layout(series, file);
        MemoryBlock block = container.Find(series.BlockName) ?? throw new InputException(
            file.Path, $"The file is truncated or damaged before the series {series}. No frame is whole.", "Copy it again.");
        SampleType type = (series.Channels.ElementAtOrDefault(selection.Channel ?? 0) ?? series.Channels[0]).Type;
        List<string> notes = [all.Count > 1 ? $"Its series are the positions: {List(all, _ => true)}." : $"Series {series}."];
        if (layout.Rows.Id == DimensionId.Z)
        {
            notes.Add("It is a vertical section: its rows run along z.");
        }

        var info = new MovieInfo("Leica LIF", type.Name)
        {
            Positions = all.Count,
            PixelSize = Microns(layout.Columns),
            PixelHeight = Microns(layout.Rows),
            PixelSizeSource = "LIF dimensions",
            FrameRate = 1 / series.Dimensions.Find(dimension => dimension.Id == DimensionId.Time)?.Step,
            FrameRateSource = "LIF dimensions",
            Damage = file.Holds(block.Offset, block.Length) ? null : Truncated,
            Notes = notes,
        };
        return new LifStack(file, block, layout, series.ReadStamps(), info);
    }

    public override bool Holds(int image)
    {
        var (offset, raster) = layout.Locate(image);
        long bytes = layout.BytesOf(raster);
        return offset + bytes <= block.Length && file.Holds(block.Offset + offset, bytes);
    }

    // There is a stamp for each image in storage order, or for each that a colour camera or all detectors took together.
    public override double TimeOf(int image)
    {
        int times = layout.Axes.Find(axis => axis.Kind == AxisKind.Time).Size;
        bool fits = stamps.Length > 0 && stamps.Length >= times && Frames % stamps.Length == 0;
        return fits ? stamps[image / (Frames / stamps.Length)] : double.NaN;
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        var (offset, raster) = layout.Locate(frame);
        raster.Read(file, block.Offset + offset, 0, region, pixels);
    }

    protected override void Dispose(bool disposing)
    {
        file.Dispose();
        base.Dispose(disposing);
    }

    private static double? Microns(Dimension dimension) => dimension.Step < LargestPixel ? MicronsInMetre * dimension.Step : null;

    private static string List(List<Series> all, Func<Series, bool> wanted)
    {
        List<string> listed = [.. all.Index().Where(entry => wanted(entry.Item)).Select(entry => $"{entry.Index} {entry.Item}")];
        string more = listed.Count > MostListed ? $" and {listed.Count - MostListed} more" : "";
        return string.Join(", ", listed.Take(MostListed)) + more;
    }

    private static InputException Refusal(string path, Series series, string variant, List<Series> all)
    {
        string readable = List(all, other => Layout.UnreadVariant(other) is null);
        return new InputException(
            path,
            $"Its series '{series.Name}' is a Leica {variant}, which cannot be read directly.",
            "Export it as TIFF from LAS X, or convert it with Bio-Formats: `bfconvert INPUT movie.ome.tif`."
            + (readable.Length > 0 ? $" --position chooses another series: {readable}." : ""));
    }
}
