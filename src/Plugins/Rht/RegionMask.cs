namespace AstroBeats.Plugins;

/// <summary>What a user's region follows.</summary>
public enum RegionShape
{
    /// <summary>A tracing if every region is long and thin, and otherwise an outline.</summary>
    Auto,

    /// <summary>It goes around the dendrites, which are found inside it.</summary>
    Outline,

    /// <summary>It traces the dendrites, so its own centre line is theirs.</summary>
    Tracing,
}

[Stage("Takes the dendrite mask from your own regions, in place of the Rolling Hough Transform. Each region is summarised.")]
[Uses<DendriteMask>]
[Makes<DendriteMask>]
[Makes<NamedRegions>]
public sealed class RegionMask : IStage
{
    // A band five times as long as it is wide has a perimeter whose square is 29 times its area.
    private const double LeastElongation = 29;
    private static readonly Distance WidestDendrite = Distance.Microns(3);

    [Parameter("An ImageJ .roi, a RoiSet.zip, a mask or a label image. Empty means the whole field.", IsPath = true)]
    public string File { get; set; } = "";

    [Parameter("Whether the regions go around the dendrites or trace them. It decides how their length is measured.")]
    public RegionShape Shape { get; set; }

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        NamedRegions regions = string.IsNullOrWhiteSpace(File) ? NamedRegions.None : context.ReadRegions(File);
        bool[] inside = regions.Names.Count == 0
            ? [.. Enumerable.Repeat(true, movie.Field.Area)]
            : Array.ConvertAll(regions.Labels.ToArray(), label => label > 0);
        var mask = new DendriteMask(inside, movie.Height, movie.Width);
        bool isTracing = Shape == RegionShape.Auto ? AreThin(regions, context.Calibration) : Shape == RegionShape.Tracing;

        // The dendrites are found in the whole field and cut afterwards, so that the regions' lengths add up.
        DendriteMask dendrites = isTracing ? mask : context.Find<DendriteMask>() ?? Rht.ForAnyScale().Find(context).Mask;
        context.Set(mask);
        context.Set(regions with { Dendrites = dendrites });
    }

    // A band's mean width is twice its area over its perimeter.
    private static bool AreThin(NamedRegions regions, Calibration scale)
    {
        ReadOnlySpan<int> labels = regions.Labels.Span;
        int width = regions.Width;
        double[] areas = new double[regions.Names.Count + 1];
        double[] edges = new double[regions.Names.Count + 1];
        for (int pixel = 0; pixel < labels.Length; pixel++)
        {
            int label = labels[pixel];
            bool joinsLeft = pixel % width > 0 && labels[pixel - 1] == label;
            bool joinsAbove = pixel >= width && labels[pixel - width] == label;
            areas[label]++;

            // A pixel has four edges, and each join hides one of its own and one of its neighbour's.
            edges[label] += 4 - (joinsLeft ? 2 : 0) - (joinsAbove ? 2 : 0);
        }

        return regions.Names.Count > 0 && Enumerable.Range(1, regions.Names.Count).All(label =>
            2 * areas[label] / edges[label] <= scale.Pixels(WidestDendrite)
            && edges[label] * edges[label] >= LeastElongation * areas[label]);
    }
}
