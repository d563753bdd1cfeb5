namespace AstroBeats.Simulator;

/// <summary>Scales a flash to its signal-to-noise ratio, and measures it without noise as the camera sees it.</summary>
internal sealed class FlashTruth(SimulationSettings settings, RestingLight resting, StageDrift drift, Camera camera)
{
    public const string Snr = "snr", Amplitude = "amplitude_dff", Decay = "decay_s";

    /// <summary>An outline is the pixels at or above this share of the peak.</summary>
    public const float OutlineLevel = 0.25f;

    public (Flash Scaled, Transient Truth) Measure(Flash flash, double snr)
    {
        Region region = flash.Bounds.Region.Grow(drift.Margin).Intersect(new Region(0, 0, settings.Height, settings.Width));
        float[] Light(int frame) => View(frame, region, (at, part, pixels) =>
        {
            pixels[..part.Area].Clear();
            flash.AddTo(at, part, pixels);
        });

        float[][] frames = [.. Enumerable.Range(flash.Onset, flash.Course.Length).Select(Light)];
        float[] heights = Array.ConvertAll(frames, frame => frame.Max());
        int recorded = Math.Min(frames.Length, settings.Frames - flash.Onset);
        float height = heights.Take(recorded).Max();
        int top = Array.IndexOf(heights, height), brightest = Array.IndexOf(frames[top], height);
        int[] Outline(int frame) => [.. Enumerable.Range(0, region.Area).Where(pixel => frames[frame][pixel] >= OutlineLevel * height)];
        Voxel VoxelAt(int frame, int pixel) =>
            new(flash.Onset + frame, region.Top + (pixel / region.Width), region.Left + (pixel % region.Width));

        int[] outline = Outline(top);
        double[] trace = Array.ConvertAll(frames, frame => outline.Average(pixel => (double)frame[pixel]));
        float[] before = View(flash.Onset - 1, region, resting.Draw);
        double scale = snr * camera.NoiseAt(before[brightest]) / height;
        Voxel[] voxels = [.. Enumerable.Range(0, recorded).Where(frame => heights[frame] >= OutlineLevel * height)
            .SelectMany(frame => Outline(frame).Select(pixel => VoxelAt(frame, pixel)))];
        Transient truth = new Transient(VoxelAt(top, brightest), voxels) { Kind = flash.Kind }
            .With(Snr, snr)
            .With(Amplitude, scale * trace.Max() / outline.Average(pixel => (double)before[pixel]))
            .With(Decay, DecayFrames(trace) / settings.FrameRate);
        return (flash with { Scale = scale }, truth);
    }

    // The peak frame's exposure includes part of the rise, so the fall is timed from the frame after it.
    private static double DecayFrames(double[] trace)
    {
        int start = Math.Min(Array.IndexOf(trace, trace.Max()) + 1, trace.Length - 2), end = start + 1;
        while (end < trace.Length - 1 && trace[end] > 0.2 * trace[start])
        {
            end++;
        }

        return (end - start) / Math.Log(trace[start] / trace[end]);
    }

    private float[] View(int frame, Region region, Painter paint)
    {
        float[] pixels = new float[region.Area];
        drift.View(Math.Min(frame, settings.Frames - 1), region, pixels, (_, part, target) => paint(frame, part, target));
        return pixels;
    }
}
