namespace AstroBeats.Plugins;

[Stage("Outlines each detection as the raw pixels that stand out in an aperture around it, as published.")]
[Needs<Detections>]
[Makes<Events>]
public sealed class ApertureSegmentation : IStage
{
    private const int VoxelsAtOnce = 1 << 18;

    [Parameter("The aperture reaches this far before and after the peak.", Min = 0, Max = 2000)]
    public Duration Reach { get; set; } = Duration.Frames(10);

    [Parameter(
        "A pixel belongs to the event when it rises this many of the aperture's standard deviations.", Unit = "SD", Min = 0)]
    public float Threshold { get; set; } = 2;

    public void Run(StageContext context)
    {
        Movie movie = context.Get<Movie>();
        int reach = context.Calibration.WholeFrames(Reach);
        Transient[] events = context.Map(context.Get<Detections>(), detection =>
        {
            Box aperture =
                new Box(detection.Peak.Frame - reach, (2 * reach) + 1, detection.Extent.Region).Intersect(movie.Bounds);
            Voxel[] voxels = aperture.Volume == 0 ? [] : Outline(movie, aperture);

            // An event always has a voxel, or it would be in the table and not in the label stack.
            return Transient.From(detection, voxels.Length > 0 ? voxels : [detection.Peak]);
        });
        context.Set(new Events(events) { DeclaredColumns = ["strength_sigma"] });
    }

    private static Scratch Rise(Movie movie, Box strip)
    {
        var rise = new Scratch(strip.Region.Area, strip.Frames);
        using var resting = new Scratch(strip.Region.Area);
        movie.Scan(strip, (frame, pixels) => pixels.CopyTo(rise[frame]));
        StackMedian.Compute(rise, Enumerable.Range(0, strip.Frames), resting.Span);
        for (int plane = 0; plane < strip.Frames; plane++)
        {
            Rows.Add(resting.Span, -1, rise[plane]);
        }

        return rise;
    }

    private Voxel[] Outline(Movie movie, Box aperture)
    {
        // What is left of an action potential can span the field. Such an aperture is read twice, a strip at a time.
        Region region = aperture.Region;
        int rows = Math.Max(1, VoxelsAtOnce / aperture.Frames / region.Width);
        Box[] strips = [.. Enumerable.Range(0, ((region.Height - 1) / rows) + 1).Select(k =>
            aperture with { Region = region.Intersect(region with { Top = region.Top + (k * rows), Height = rows }) })];
        using Scratch? whole = strips.Length == 1 ? Rise(movie, aperture) : null;
        void Visit(Action<Box, Scratch> visit)
        {
            foreach (Box strip in strips)
            {
                using Scratch? part = whole is null ? Rise(movie, strip) : null;
                visit(strip, whole ?? part!);
            }
        }

        double sum = 0;
        double squares = 0;
        Visit((strip, rise) =>
        {
            for (int frame = strip.Start; frame < strip.End; frame++)
            {
                sum += Reductions.Sum(rise[frame]);
                squares += Reductions.Dot(rise[frame], rise[frame]);
            }
        });

        double mean = sum / aperture.Volume;
        float limit = (float)(Threshold * Math.Sqrt(Math.Max(0, (squares / aperture.Volume) - (mean * mean))));
        var voxels = new List<Voxel>();
        Visit((strip, rise) =>
        {
            for (int frame = strip.Start; frame < strip.End; frame++)
            {
                Span<float> pixels = rise[frame];
                for (int i = 0; (i = Reductions.NextBeyond(pixels, i, limit)) >= 0; i++)
                {
                    if (pixels[i] > limit)
                    {
                        voxels.Add(new Voxel(frame, strip.Region.Top + (i / region.Width), region.Left + (i % region.Width)));
                    }
                }
            }
        });
        return [.. voxels];
    }
}
