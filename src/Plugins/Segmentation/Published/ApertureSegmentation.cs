namespace AstroBeats.Plugins;

[Stage("Outlines each detection as the raw pixels that stand out in an aperture around it, as published.")]
[Needs<Detections>]
[Makes<Events>]
public sealed class ApertureSegmentation : IStage
{
    [Parameter("The aperture reaches this far before and after the peak.", Min = 0, Max = 2000)]
    public Duration Reach { get; set; } = Duration.Frames(10);

    [Parameter("A pixel belongs to the event when it rises this many of the aperture's standard deviations.", Unit = "SD", Min = 0)]
    public float Threshold { get; set; } = 2;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        int reach = context.Calibration.WholeFrames(Reach);
        Transient[] events = context.Map(context.Get<Detections>(), detection =>
        {
            Box aperture = new Box(detection.Peak.Frame - reach, (2 * reach) + 1, detection.Extent.Region).Intersect(movie.Bounds);
            Voxel[] voxels = aperture.Volume == 0 ? [] : Outline(movie, aperture);

            // An event always has a voxel, or it would be in the table and not in the label stack.
            return Transient.From(detection, voxels.Length > 0 ? voxels : [detection.Peak]);
        });
        context.Set(new Events(events) { DeclaredColumns = ["strength_sigma"] });
    }

    private Voxel[] Outline(Movie movie, Box aperture)
    {
        Region region = aperture.Region;
        using Scratch rise = new(region.Area, aperture.Frames), resting = new(region.Area);
        movie.Scan(aperture, (frame, pixels) => pixels.CopyTo(rise[frame]));
        StackMedian.Compute(rise, Enumerable.Range(0, aperture.Frames), resting.Span);

        double sum = 0, squares = 0;
        for (int frame = aperture.Start; frame < aperture.End; frame++)
        {
            Rows.Add(resting.Span, -1, rise[frame]);
            sum += Reductions.Sum(rise[frame]);
            squares += Reductions.Dot(rise[frame], rise[frame]);
        }

        double mean = sum / aperture.Volume;
        float limit = (float)(Threshold * Math.Sqrt(Math.Max(0, (squares / aperture.Volume) - (mean * mean))));
        var voxels = new List<Voxel>();
        for (int frame = aperture.Start; frame < aperture.End; frame++)
        {
            Span<float> pixels = rise[frame];
            for (int i = 0; i < pixels.Length; i++)
            {
                if (pixels[i] > limit)
                {
                    voxels.Add(new Voxel(frame, region.Top + (i / region.Width), region.Left + (i % region.Width)));
                }
            }
        }

        return [.. voxels];
    }
}
