namespace AstroBeats.Plugins;

/// <summary>One event's shape, from the frames of its pulse less the resting frames just before.</summary>
internal sealed class Footprint
{
    // With the peak this far above the noise, an outline at a quarter of it is steady to a fraction of a pixel.
    private const double WantedSnr = 30, LeastSnrForOwnOutline = 15;

    private readonly Clip clip;
    private readonly Region region;
    private readonly bool[] claimed;
    private readonly int[] seeds;
    private readonly float level, noise;
    private readonly float[] course, resting, image;
    private readonly Pulse pulse;
    private readonly Contour outline;
    private readonly double blur, blurredLevel;

    public Footprint(Clip clip, Detection detection, bool[] claimed, float level, int slack)
    {
        (this.clip, region, this.claimed, this.level) = (clip, clip.Box.Region, claimed, level);
        (seeds, int[] core) = Seeds(detection, region);
        float[] trace = clip.Trace(core);
        pulse = Pulse.Around(trace, detection.Peak.Frame - clip.Box.Start, slack);
        float height = trace[pulse.Peak] - pulse.Rest;
        course = Array.ConvertAll(trace, value => height > 0 ? (value - pulse.Rest) / height : 0);
        course[pulse.Peak] = 1;
        noise = clip.Noise(core);
        resting = clip.Mean(pulse.RestStart, pulse.RestEnd);

        (image, double snr) = Stack(height / noise);
        Contour rough = Contour.Trace(image, region, 1, 0.5, seeds, claimed);

        // The half-height ellipse of a Gaussian has a deviation of 0.59 σ.
        double width = Math.Sqrt(Math.Max(0.5, Math.Pow(Moments.Of(rough.Pixels, region.Width).Minor / 0.59, 2) - 1));
        blur = snr >= WantedSnr ? 0 : Math.Min(0.3 + (0.25 * WantedSnr / Math.Max(snr, 1e-3) / Math.Sqrt(Math.PI)), 0.5 * width);

        // Smoothing widens a Gaussian's contours; a higher level puts them back.
        blurredLevel = Math.Pow(level, width * width / ((width * width) + (blur * blur)));
        outline = Contour.Trace(image, region, blur, blurredLevel, seeds, claimed);
    }

    public Voxel Peak => VoxelAt(pulse.Peak, outline.Peak);

    /// <summary>Why this is no transient, or null.</summary>
    public string? Flaw(double leastWidth, int longestHalfRise)
    {
        // Several frames are averaged, so that noise alone does not fail a faint event; none from before its rest, which
        // would be an earlier event's.
        int end = pulse.Peak - longestHalfRise + 1, start = end - longestHalfRise;
        if (start >= pulse.RestStart && pulse.Onset > 0 && course[start..end].Average() > 0.4f)
        {
            return "rises more slowly than MaxRise";
        }

        Contour half = Contour.Trace(image, region, 0, 0.5, seeds, claimed);
        float around = 0;
        foreach (int pixel in outline.Pixels)
        {
            around += image[pixel];
        }

        // Noise can make one pixel of a faint event stand out, but not hold most of its light.
        bool isSpeck = 2 * Math.Sqrt(half.Pixels.Length / Math.PI) < leastWidth && half.Height * half.Pixels.Length > 0.5 * around;
        return !(outline.Height > 0) ? "no rise above the frames before" : isSpeck ? "narrower than MinWidth" : null;
    }

    /// <summary>The outline on each frame that is bright enough. A frame too noisy for its own keeps its neighbour's.</summary>
    public Voxel[] Voxels()
    {
        var voxels = new List<Voxel>();
        foreach (int direction in (int[])[-1, 1])
        {
            int[] pixels = outline.Pixels;
            var frames = new List<int[]>();
            int first = direction < 0 ? pulse.Peak - 1 : pulse.Peak;
            for (int frame = first; frame >= pulse.Onset && frame < pulse.End && course[frame] >= level; frame += direction)
            {
                frames.Add(pixels = frame == pulse.Peak ? pixels : OwnOutline(frame) ?? pixels);
            }

            for (int k = 0; k < frames.Count; k++)
            {
                int step = direction < 0 ? frames.Count - 1 - k : k;
                foreach (int pixel in frames[step])
                {
                    voxels.Add(VoxelAt(first + (direction * step), pixel));
                }
            }
        }

        return [.. voxels];
    }

    private static (int[] All, int[] Core) Seeds(Detection detection, Region region)
    {
        List<int> all = [], core = [];
        Crowd.ForEachPixel(detection, detection.Peak.Frame, region, (pixel, signal) =>
        {
            all.Add(pixel);
            if (signal >= 0.6f * detection.Strength)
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
        float[] weights = new float[course.Length];
        double squares = weights[pulse.Peak] = 1;
        double Snr() => frameSnr / Math.Sqrt((1 / squares) + (1.0 / (pulse.RestEnd - pulse.RestStart)));
        for (int before = pulse.Peak - 1, after = pulse.Peak + 1; Snr() < WantedSnr;)
        {
            float early = before >= pulse.Onset ? course[before] : 0, late = after < pulse.End ? course[after] : 0;
            if (Math.Max(early, late) < 0.3f)
            {
                break;
            }

            int frame = early > late ? before-- : after++;
            weights[frame] = Math.Min(course[frame], 1);
            squares += weights[frame] * weights[frame];
        }

        float[] stacked = clip.Combine(weights);
        Rows.Mix(stacked, (float)(1 / squares), resting, (float)(-weights.Sum() / squares), stacked);
        return (stacked, Snr());
    }

    private int[]? OwnOutline(int frame)
    {
        double ownBlur = Math.Max(blur, 0.6);
        if (!(outline.Height * course[frame] * 2 * Math.Sqrt(Math.PI) * ownBlur >= LeastSnrForOwnOutline * noise))
        {
            return null;
        }

        float[] rise = new float[region.Area];
        Rows.Mix(clip[frame], 1, resting, -1, rise);
        return Contour.Trace(rise, region, ownBlur, blurredLevel, outline.Pixels, claimed).Pixels;
    }

    private Voxel VoxelAt(int frame, int pixel) =>
        new(clip.Box.Start + frame, region.Top + (pixel / region.Width), region.Left + (pixel % region.Width));
}
