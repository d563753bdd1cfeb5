namespace AstroBeats.Simulator;

/// <summary>Scales a flash to its signal-to-noise ratio, and measures it without noise as the camera sees it.</summary>
internal sealed class FlashTruth(Scene scene, TraitEffects effects)
{
    public const string Snr = "snr";
    public const string Amplitude = "amplitude_dff";
    public const string Decay = "decay_s";
    public const string Duration = "duration_s";
    public const string Saturated = "saturated";

    /// <summary>An outline is the pixels at or above this share of the peak.</summary>
    public const float OutlineLevel = 0.25f;

    // A dimming event takes at most this share of the indicator's light.
    private const double DeepestDip = 0.8;

    // An event that has less room than this below the camera's ceiling, in σ, could not be seen.
    private const double LeastHeadroom = 4;

    public IReadOnlyList<string> Columns =>
    [
        Snr, Amplitude, Decay,
        .. scene.Has(Traits.Plateaus) ? (string[])[Duration] : [],
        .. scene.Has(Traits.Saturation) ? (string[])[Saturated] : [],
    ];

    /// <summary>The flash at its true brightness, and the truth about it. Null if the camera could not see it.</summary>
    public (Flash Scaled, Transient Truth)? Measure(Flash flash, double snr)
    {
        Region region = flash.Bounds.Region.Grow(scene.Drift.Margin + effects.Reach).Intersect(scene.Field);
        float[][] frames = [.. Enumerable.Range(flash.Onset, flash.Course.Length).Select(frame => LightOf(flash, frame, region))];
        float[] heights = Array.ConvertAll(frames, frame => frame.Max());
        int recorded = Math.Min(frames.Length, scene.Settings.Frames - flash.Onset);
        float height = heights.Take(recorded).Max();
        int top = Array.IndexOf(heights, height);
        int brightest = Array.IndexOf(frames[top], height);
        int[] Outline(int frame) =>
            [.. Enumerable.Range(0, region.Area).Where(pixel => frames[frame][pixel] >= OutlineLevel * height)];
        Voxel VoxelAt(int frame, int pixel) =>
            new(flash.Onset + frame, region.Top + (pixel / region.Width), region.Left + (pixel % region.Width));

        int[] outline = Outline(top);
        Voxel peak = VoxelAt(top, brightest);
        double[] trace = Array.ConvertAll(frames, frame => outline.Average(pixel => (double)frame[pixel]));
        float[] before = RestBefore(flash, peak.Frame, region);
        double rest = Lit(peak, before[brightest]);
        double noise = scene.Camera.NoiseAt(rest);
        double gain = GainAt(peak);
        double scale = snr * noise / height / gain;
        bool isClipped = scene.Has(Traits.Saturation) && rest + (LeastHeadroom * noise) > scene.Camera.FullPhotons;
        if (isClipped || !double.IsFinite(scale))
        {
            return null;
        }

        if (scene.Has(Traits.Dimming))
        {
            double deepest = DeepestDip * outline.Min(pixel => (before[pixel] - scene.Photons) / frames[top][pixel]);
            if (deepest * gain * height / noise < scene.Settings.MinSnr)
            {
                return null;
            }

            snr *= Math.Min(1, deepest / scale);
            scale = -Math.Min(scale, deepest);
        }

        Voxel[] voxels = [.. Enumerable.Range(0, recorded)
            .Where(frame => heights[frame] >= OutlineLevel * height)
            .SelectMany(frame => Outline(frame).Select(pixel => VoxelAt(frame, pixel)))];
        Transient truth = new Transient(peak, voxels) { Kind = flash.Kind }
            .With(Snr, snr)
            .With(Amplitude, scale * trace.Max() / outline.Average(pixel => (double)before[pixel]))
            .With(Decay, flash.IsPlateau ? double.NaN : scene.Seconds(DecayFrames(trace)));
        if (scene.Has(Traits.Plateaus))
        {
            truth = truth.With(Duration, scene.Seconds(flash.Course.Take(recorded).Count(value => value >= 0.5)));
        }

        if (scene.Has(Traits.Saturation))
        {
            double most = outline.Max(pixel => Lit(VoxelAt(top, pixel), (float)(before[pixel] + (scale * frames[top][pixel]))));
            truth = truth.With(Saturated, most >= scene.Camera.FullPhotons ? 1 : 0);
        }

        return (flash with { Scale = scale }, truth);
    }

    // The peak frame's exposure includes part of the rise, so the fall is timed from the frame after it.
    private static double DecayFrames(double[] trace)
    {
        const double Faded = 0.2;
        int start = Math.Min(Array.IndexOf(trace, trace.Max()) + 1, trace.Length - 2);
        int end = start + 1;
        while (end < trace.Length - 1 && trace[end] > Faded * trace[start])
        {
            end++;
        }

        return (end - start) / Math.Log(trace[start] / trace[end]);
    }

    private float[] LightOf(Flash flash, int frame, Region region) => View(frame, region, (_, part, pixels) =>
    {
        pixels[..part.Area].Clear();
        flash.AddTo(frame, part, pixels);
    });

    // The specimen just before the onset. Optics that change from frame to frame must be those of the peak.
    private float[] RestBefore(Flash flash, int peakFrame, Region region)
    {
        Painter specimen = effects.Through(Layer.Specimen, scene.Cells[0].Draw);
        int seenOn = effects.Reach > 0 ? peakFrame : flash.Onset - 1;
        return View(seenOn, region, (_, part, pixels) => specimen(flash.Onset - 1, part, pixels));
    }

    private float[] View(int frame, Region region, Painter paint)
    {
        float[] pixels = new float[region.Area];
        effects.Through(Layer.Optics, scene.Drift.Move(paint))(Math.Min(frame, scene.Settings.Frames - 1), region, pixels);
        return pixels;
    }

    /// <summary>The photons that reach a voxel of the camera when the specimen gives this many.</summary>
    private float Lit(Voxel voxel, float photons)
    {
        Span<float> pixel = stackalloc float[1];
        effects.Through(Layer.Lighting, (_, _, given) => given[0] = photons)(voxel.Frame, Box.Of(voxel).Region, pixel);
        return pixel[0];
    }

    private double GainAt(Voxel voxel) => Lit(voxel, 1) - Lit(voxel, 0);
}
