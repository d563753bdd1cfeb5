namespace AstroBeats.Plugins;

/// <summary>What the movie shows inside and around an event's outline on its peak frame.</summary>
internal sealed class EventView
{
    // An outline that lasts this many frames is a plateau's, whose ripples are not other events.
    private const int PlateauFrames = 25;

    // Pixels around the outline, which show whether it lies on the neuron.
    private const int Margin = 3;

    public EventView(Transient transient, Movie movie, Residual? residual, BlindSpots blind, int before, int after)
    {
        Voxel peak = transient.Peak;
        Voxel[] outline = Array.FindAll(transient.Voxels.ToArray(), voxel => voxel.Frame == peak.Frame);
        outline = outline.Length > 0 ? outline : [peak];
        Box box = new Box(peak.Frame - before, before + after + 1, Box.Around(outline).Region.Grow(Margin))
            .Intersect(movie.Bounds);
        Start = box.Start;
        Region = box.Region;
        Pixels = Array.ConvertAll(outline, voxel => Region.IndexOf(voxel.Y, voxel.X));
        Moments moments = Moments.Of(Pixels, Region.Width);
        Centre = moments with { Y = moments.Y + Region.Top, X = moments.X + Region.Left };

        // The residual has no flicker or swell to bend the decay, but only the movie knows the resting brightness.
        using var changes = new Clip((FrameSource?)residual ?? movie, box);
        changes.Bridge(blind, peak);
        Trace = changes.Trace(Pixels);
        Box own = transient.Extent.Frames >= PlateauFrames ? transient.Extent.Intersect(box) : Box.Of(peak);
        Pulse = Pulse.Around(
            Trace, peak.Frame - Start, slack: 0, changes.TraceNoise(Pixels), (own.Start - Start)..(own.End - Start));
        int restStart = Pulse.RestStart, restEnd = Pulse.RestEnd;
        using var rest = new Clip(movie, new Box(Start + restStart, restEnd - restStart, Region));
        rest.Bridge(blind, peak);
        Resting = rest.Mean(0, restEnd - restStart);
        RestingLevel = Pixels.Average(pixel => (double)Resting[pixel]);
        PixelNoise = changes.Noise(Pixels);

        float[] weights = new float[box.Frames];
        weights.AsSpan(restStart..restEnd).Fill(-1f / (restEnd - restStart));
        weights[Pulse.Peak] += 1;
        Rise = changes.Combine(weights);
    }

    /// <summary>The movie frame at which <see cref="Trace"/> starts.</summary>
    public int Start { get; }

    /// <summary>What the images cover.</summary>
    public Region Region { get; }

    /// <summary>The outline, as indices into the images.</summary>
    public int[] Pixels { get; }

    /// <summary>The outline's moments, in movie pixels.</summary>
    public Moments Centre { get; }

    /// <summary>The outline's mean on each frame, up to a constant.</summary>
    public float[] Trace { get; }

    public Pulse Pulse { get; }

    /// <summary>The mean of the resting frames before the onset.</summary>
    public float[] Resting { get; }

    /// <summary>The outline's mean in <see cref="Resting"/>.</summary>
    public double RestingLevel { get; }

    /// <summary>The peak frame less the resting frames.</summary>
    public float[] Rise { get; }

    public float PixelNoise { get; }
}
