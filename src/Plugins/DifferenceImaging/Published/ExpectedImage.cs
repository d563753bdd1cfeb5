using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>
/// What a frame would look like with no transient: the mean image, scaled by one gain on dendrites and another off them.
/// </summary>
internal sealed class ExpectedImage
{
    private readonly float[] mean;
    private readonly int width;
    private readonly Part foreground;
    private readonly Part background;

    public ExpectedImage(FrameLevels levels, DendriteMask mask, int gainRadius, int blendWidth)
    {
        mean = levels.MeanImage;
        width = mask.Width;
        float[] blend = new float[mean.Length];
        for (int i = 0; i < blend.Length; i++)
        {
            blend[i] = mask.Pixels[i] ? 1 : 0;
        }

        blend = Filter.Smooth(blend, mask.Height, mask.Width, Filter.TopHat(blendWidth));
        foreground = Model(levels.Foreground, blend, gainRadius);
        Rows.Scale(blend, -1, 1, blend);
        background = Model(levels.Background, blend, gainRadius);
    }

    public void SubtractFrom(Span<float> pixels, int frame, Region region)
    {
        // Whole rows lie end to end, and are done in one go.
        int rows = region.Width == width ? region.Height : 1;
        for (int y = region.Top; y < region.Bottom; y += rows)
        {
            int start = (y * width) + region.Left;
            Simd.Run(rows * region.Width, new Kernel
            {
                Pixels = pixels[region.IndexOf(y, region.Left)..],
                Mean = mean.AsSpan(start),
                Foreground = foreground.Image.AsSpan(start),
                Background = background.Image.AsSpan(start),
                ForegroundChange = foreground.Changes[frame],
                BackgroundChange = background.Changes[frame],
            });
        }
    }

    private Part Model(Level level, float[] share, int gainRadius)
    {
        float[] image = [.. share];
        float[] changes = new float[level.Frames.Length];

        // A level that reaches zero, as in a ΔF/F movie, has no meaningful gain: its change is added instead.
        if (level.InMeanImage > 0 && level.Frames.Min() > 0)
        {
            Rows.Multiply(image, mean, image);
            Rows.Scale(image, 1 / level.InMeanImage, 0, image);
        }

        for (int frame = 0; frame < changes.Length; frame++)
        {
            double sum = 0;
            for (int other = frame - gainRadius; other <= frame + gainRadius; other++)
            {
                sum += level.Frames[Filter.Mirror(other, changes.Length)];
            }

            changes[frame] = (float)((sum / ((2 * gainRadius) + 1)) - level.InMeanImage);
        }

        return new Part(image, changes);
    }

    /// <summary>What one unit of change in a level adds to each pixel, and that change on each frame.</summary>
    private sealed record Part(float[] Image, float[] Changes);

    private ref struct Kernel : IKernel
    {
        public Span<float> Pixels;
        public ReadOnlySpan<float> Mean;
        public ReadOnlySpan<float> Foreground;
        public ReadOnlySpan<float> Background;
        public float ForegroundChange;
        public float BackgroundChange;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Apply<T>(int index)
            where T : struct, ILanes<T>
        {
            T onDendrites = T.Fill(ForegroundChange);
            T elsewhere = T.Fill(BackgroundChange);
            T change = (T.Load(Foreground, index) * onDendrites) + (T.Load(Background, index) * elsewhere);
            (T.Load(Pixels, index) - T.Load(Mean, index) - change).Store(Pixels, index);
        }
    }
}
