namespace AstroBeats.Plugins;

/// <summary>One event's shape, from the frames of its pulse less the resting frames just before.</summary>
internal sealed class Footprint
{
    // With the peak this far above the noise, an outline at a quarter of it is steady to a fraction of a pixel.
    private const double WantedSnr = 30;
    private const double LeastSnrForOwnOutline = 15;

    // The core, whose trace gives the time course, is the detection above this share of its strength.
    private const float CoreShare = 0.6f;

    // A frame below this share of the peak adds more noise than light to the event's image.
    private const float LeastStackedShare = 0.3f;

    // The half-height ellipse of a Gaussian has a deviation of this many σ.
    private const double HalfHeightDeviation = 0.59;

    // In pixels: the least blur that does anything, and the least for a single frame's outline.
    private const double LeastBlur = 0.3;
    private const double LeastOwnBlur = 0.6;

    // The blur is this share of what would bring the image to the wanted SNR, as an outline averages over its length too.
    private const double BlurShare = 0.5;

    // An event that stays above the core's share for this many frames is a plateau. Its top is this quantile of those frames,
    // and it has got there when it is within this share of its height. Its peak is then sought within this many frames.
    private const int PlateauFrames = 25;
    private const int PlateauSlack = 3;
    private const double PlateauQuantile = 0.7;
    private const float PlateauTolerance = 0.08f;

    private readonly Clip clip;
    private readonly bool[] claimed;
    private readonly int[] seeds;
    private readonly float level;
    private readonly float noise;
    private readonly float imageNoise;
    private readonly float[] resting;
    private readonly double blur;
    private readonly double blurredLevel;

    public Footprint(Clip clip, Detection detection, bool[] claimed, float level, int slack)
    {
        this.clip = clip;
        this.claimed = claimed;
        this.level = level;
        (seeds, int[] core) = Seeds(detection, Region);
        float[] trace = clip.Trace(core);
        float traceNoise = clip.TraceNoise(core);
        Pulse = Find(trace, traceNoise, detection, clip.Box, slack);
        float height = trace[Pulse.Peak] - Pulse.Rest;
        Course = Array.ConvertAll(trace, value => height > 0 ? (value - Pulse.Rest) / height : 0);
        Course[Pulse.Peak] = 1;
        CourseNoise = traceNoise / height;
        noise = clip.Noise(core);
        resting = clip.Mean(Pulse.RestStart, Pulse.RestEnd);

        (Image, double snr) = Stack(height / noise);
        imageNoise = (float)(height / snr);

        // The rough outline is blurred by one pixel, which is taken out of its width again.
        Contour rough = Contour.Trace(Image, Region, 1, 0.5, seeds, claimed);
        double blurredWidth = Moments.Of(rough.Pixels, Region.Width).Minor / HalfHeightDeviation;
        double width = Math.Sqrt(Math.Max(0.5, (blurredWidth * blurredWidth) - 1));
        double wanted = LeastBlur + (BlurShare * WantedSnr / Math.Max(snr, 1e-3) / (2 * Math.Sqrt(Math.PI)));
        blur = snr >= WantedSnr ? 0 : Math.Min(wanted, width / 2);

        // Smoothing widens a Gaussian's contours; a higher level puts them back.
        blurredLevel = Math.Pow(level, width * width / ((width * width) + (blur * blur)));
        Outline = Contour.Trace(Image, Region, blur, blurredLevel, seeds, claimed);
    }

    /// <summary>What the images cover.</summary>
    public Region Region => clip.Box.Region;

    public Pulse Pulse { get; }

    /// <summary>The core's trace, from 0 at rest to 1 at the peak.</summary>
    public float[] Course { get; }

    /// <summary>The standard deviation of <see cref="Course"/>.</summary>
    public float CourseNoise { get; }

    /// <summary>The event's light at its peak.</summary>
    public float[] Image { get; }

    public Contour Outline { get; }

    public Voxel Peak => VoxelAt(Pulse.Peak, Brightest.Of(Image, Region, [.. Outline.Pixels.Intersect(seeds)], imageNoise));

    /// <summary>The unsmoothed outline at half the height.</summary>
    public Contour HalfHeight() => Contour.Trace(Image, Region, 0, 0.5, seeds, claimed);

    /// <summary>The outline on each frame that is bright enough. A frame too noisy for its own keeps its neighbour's.</summary>
    public Voxel[] Voxels()
    {
        bool IsLit(int frame) => frame >= Pulse.Onset && frame < Pulse.End && Course[frame] >= level;
        var outlines = new SortedDictionary<int, int[]> { [Pulse.Peak] = Outline.Pixels };
        foreach (int direction in (int[])[-1, 1])
        {
            for (int frame = Pulse.Peak + direction; IsLit(frame); frame += direction)
            {
                outlines[frame] = OwnOutline(frame) ?? outlines[frame - direction];
            }
        }

        return [.. outlines.SelectMany(outline => Array.ConvertAll(outline.Value, pixel => VoxelAt(outline.Key, pixel)))];
    }

    private static Pulse Find(float[] trace, float noise, Detection detection, Box box, int slack)
    {
        int peak = detection.Peak.Frame - box.Start;
        int[] lit = [.. Crowd.FramesAbove(detection, CoreShare).Select(frame => frame - box.Start)
            .Where(k => k >= 0 && k < trace.Length)];
        if (lit.Length < PlateauFrames)
        {
            // Further off than its own frames, a higher one is another event's.
            return Pulse.Around(trace, peak, Math.Min(slack, 1 + (lit.Length / 2)), noise, peak..peak);
        }

        // The highest frame of a plateau is anywhere on it, so its peak is taken to be where it gets there.
        Range own = lit.Min()..(lit.Max() + 1);
        Pulse whole = Pulse.Around(trace, peak, 0, noise, own);
        float top = Robust.Quantile(trace[own], PlateauQuantile);
        float reached = top - Math.Max(noise, PlateauTolerance * (top - whole.Rest));
        int first = Array.FindIndex(trace, own.Start.Value, value => value >= reached);
        return Pulse.Around(trace, first, PlateauSlack, noise, own);
    }

    private static (int[] All, int[] Core) Seeds(Detection detection, Region region)
    {
        List<int> all = [];
        List<int> core = [];
        Crowd.ForEachPixel(detection, detection.Peak.Frame, region, (pixel, signal) =>
        {
            all.Add(pixel);
            if (signal >= CoreShare * detection.Strength)
            {
                core.Add(pixel);
            }
        });
        int[] peak = [region.IndexOf(detection.Peak.Y, detection.Peak.X)];
        return (all.Count > 0 ? [.. all] : peak, core.Count > 0 ? [.. core] : peak);
    }

    // Frames join, weighted by their share of the peak, until the image is clean enough: more would blur a spreading event.
    private (float[] Image, double Snr) Stack(double frameSnr)
    {
        float[] weights = new float[Course.Length];
        double squares = weights[Pulse.Peak] = 1;
        double Snr() => frameSnr / Math.Sqrt((1 / squares) + (1.0 / (Pulse.RestEnd - Pulse.RestStart)));
        for (int before = Pulse.Peak - 1, after = Pulse.Peak + 1; Snr() < WantedSnr;)
        {
            float early = before >= Pulse.Onset ? Course[before] : 0;
            float late = after < Pulse.End ? Course[after] : 0;
            if (Math.Max(early, late) < LeastStackedShare)
            {
                break;
            }

            int frame = early > late ? before-- : after++;
            weights[frame] = Math.Min(Course[frame], 1);
            squares += weights[frame] * weights[frame];
        }

        float[] stacked = clip.Combine(weights);
        Rows.Mix(stacked, (float)(1 / squares), resting, (float)(-weights.Sum() / squares), stacked);
        return (stacked, Snr());
    }

    private int[]? OwnOutline(int frame)
    {
        // A Gaussian blur of σ lowers the noise by 2 √π σ.
        double ownBlur = Math.Max(blur, LeastOwnBlur);
        if (!(Outline.Height * Course[frame] * 2 * Math.Sqrt(Math.PI) * ownBlur >= LeastSnrForOwnOutline * noise))
        {
            return null;
        }

        float[] rise = new float[Region.Area];
        Rows.Mix(clip[frame], 1, resting, -1, rise);
        return Contour.Trace(rise, Region, ownBlur, blurredLevel, Outline.Pixels, claimed).Pixels;
    }

    private Voxel VoxelAt(int frame, int pixel) =>
        new(clip.Box.Start + frame, Region.Top + (pixel / Region.Width), Region.Left + (pixel % Region.Width));
}
