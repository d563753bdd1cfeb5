namespace AstroBeats.Plugins;

/// <summary>What the movie shows inside and around an event's outline on its peak frame.</summary>
internal sealed class EventView
{
    public EventView(Transient transient, Movie movie, Residual? residual, int before, int after)
    {
        Voxel peak = transient.Peak;
        Voxel[] outline = Array.FindAll(transient.Voxels.ToArray(), voxel => voxel.Frame == peak.Frame);
        outline = outline.Length > 0 ? outline : [peak];
        Box box = new Box(peak.Frame - before, before + after + 1, Box.Around(outline).Region.Grow(3)).Intersect(movie.Bounds);
        (Start, Region) = (box.Start, box.Region);
        Pixels = Array.ConvertAll(outline, voxel => Region.IndexOf(voxel.Y, voxel.X));
        Moments moments = Moments.Of(Pixels, Region.Width);
        Centre = moments with { Y = moments.Y + Region.Top, X = moments.X + Region.Left };

        // The residual has no flicker or swell to bend the decay, but only the movie knows the resting brightness.
        using var changes = new Clip((FrameSource?)residual ?? movie, box);
        Trace = changes.Trace(Pixels);
        Pulse = Pulse.Around(Trace, peak.Frame - Start, slack: 0);
        int restStart = Pulse.RestStart, restEnd = Pulse.RestEnd;
        using var rest = new Clip(movie, new Box(Start + restStart, restEnd - restStart, Region));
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
