namespace AstroBeats.Plugins;

[Stage("Intensity-based detection threshold: finds peaks that stand out of each pixel's own baseline noise.")]
[Uses<ActionPotentials>]
[Makes<SignalMap>, Makes<Events>]
public sealed class Idt : IStage
{
    private const int FramesPerTask = 128;

    [Parameter("A region with no cell in it: an ImageJ .roi, a RoiSet.zip or a mask image. Empty to find one.", IsPath = true)]
    public string Background { get; set; } = "";

    [Parameter("The region to search, in the same formats. Empty to find one.", IsPath = true)]
    public string Dendrites { get; set; } = "";

    [Parameter("How far a mask that this stage finds reaches past the bright pixels.", Min = 0)]
    public Distance Margin { get; set; } = Distance.Microns(0.5);

    [Parameter("The window of the rolling median that is each pixel's resting level.", Min = 0)]
    public Duration Baseline { get; set; } = Duration.Seconds(3);

    [Parameter("A peak over this is a detection.", Unit = "σ", Min = 0)]
    public float DetectionThreshold { get; set; } = 4;

    [Parameter("Pixels over this belong to the event.", Unit = "σ", Min = 0)]
    public float SegmentationThreshold { get; set; } = 2;

    [Parameter("How long before and after its peak an event may last.", Min = 0)]
    public Duration Window { get; set; } = Duration.Seconds(1.5);

    [Parameter("Smaller patches of a frame are ignored.", Unit = "px", Min = 1)]
    public int MinArea { get; set; } = 6;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        var (background, dendrites) = IdtRegions.Choose(context, this);
        context.Summarize("searched_area_um2", dendrites.Area * context.Calibration.PixelArea);
        var signal = new IdtSignal(context, movie, background, dendrites, context.Calibration.WholeFrames(Baseline, least: 3));
        var lit = new LitVoxels(context.Map(Tiles.Bands(movie, movie.Height, FramesPerTask), box => Light(signal, box))
            .SelectMany(voxels => voxels));

        var events = new List<Transient>();
        foreach (Voxel peak in lit.Seeds(DetectionThreshold))
        {
            // A long event's tail outlasts its window. That is bright too, but it is no peak in time.
            float before = lit[peak with { Frame = peak.Frame - 1 }];
            float after = lit[peak with { Frame = peak.Frame + 1 }];
            if (lit[peak] >= before && lit[peak] >= after)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Voxel[] voxels = lit.Take(peak, context.Calibration.WholeFrames(Window, least: 0));
                events.Add(Transient.From(new Detection(peak, lit[peak], voxels), voxels));
            }
        }

        context.Set(signal);
        context.Set(new Events(Flashes.Exclude(context, events)) { DeclaredColumns = ["strength_sigma"] });
    }

    private List<KeyValuePair<Voxel, float>> Light(SignalMap signal, Box box)
    {
        var lit = new List<KeyValuePair<Voxel, float>>();
        signal.Scan(box, (frame, pixels) =>
        {
            List<int[]> patches = ConnectedComponents.Patches(pixels, signal.Width, SegmentationThreshold, MinArea);
            foreach (int pixel in patches.SelectMany(patch => patch))
            {
                lit.Add(new(new Voxel(frame, pixel / signal.Width, pixel % signal.Width), pixels[pixel]));
            }
        });
        return lit;
    }
}
