using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using AstroBeats.Imaging;

namespace AstroBeats.Reports;

/// <summary>
/// What the pictures need of a whole movie, from evenly spaced frames: its look at rest, its bleaching and its saturation.
/// </summary>
internal sealed class MovieSample
{
    private const int MostFrames = 200;
    private const int FewestFrames = 16;
    private const int VoxelBudget = 1 << 24;
    private const int LongestSide = 1024;

    public MovieSample(Movie movie, MovieResult result, CancellationToken cancellation)
    {
        int area = movie.Field.Area;
        Frames = CalmFrames(
            movie.Frames, Math.Min(movie.Frames, Math.Clamp(VoxelBudget / area, FewestFrames, MostFrames)), result);
        int count = Frames.Length;
        float[] pixels = new float[area];
        float[] sum = new float[area];
        float[] peak = new float[area];
        float[] steadied = result.Drift is null ? pixels : new float[area];
        float[]? mask = result.Dendrites is { Area: > 0 } dendrites && dendrites.Area < area ? Weights(dendrites) : null;
        Array.Fill(peak, float.MinValue);
        Brightness = new double[count];
        IsAboveBackground = mask is not null;
        long atMaximum = 0;
        for (int i = 0; i < count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            movie.Read(Frames[i], movie.Field, pixels);
            if (result.Drift is { } drift)
            {
                Steady(pixels, steadied, movie.Height, movie.Width, drift[Frames[i]]);
            }

            float greatest = Accumulate(steadied, sum, peak);
            if (greatest >= Maximum)
            {
                atMaximum = (greatest > Maximum ? 0 : atMaximum) + MemoryMarshal.Cast<float, int>(steadied)
                    .Count(BitConverter.SingleToInt32Bits(greatest));
                Maximum = greatest;
            }

            double total = Reductions.Sum(steadied);
            double inside = mask is null ? 0 : Reductions.Dot(steadied, mask);
            Brightness[i] = mask is null
                ? total / area
                : (inside / result.Dendrites!.Area) - ((total - inside) / (area - result.Dendrites.Area));
        }

        // Leaving out each pixel's brightest frame keeps cosmic rays out of the picture.
        for (int i = 0; i < area && count > 1; i++)
        {
            sum[i] = (sum[i] - peak[i]) / (count - 1);
        }

        ShareAtMaximum = (double)atMaximum / count / area;
        Image = GreyImage.Of(sum, movie.Height, movie.Width, LongestSide);
        Mean = sum;
    }

    /// <summary>The mean frame, with drift taken out.</summary>
    public float[] Mean { get; }

    public GreyImage Image { get; }

    public int[] Frames { get; }

    /// <summary>On each of <see cref="Frames"/>.</summary>
    public double[] Brightness { get; }

    /// <summary>
    /// Whether brightness is the mask's mean less the rest's, which the camera's offset cancels out of; else it is the field's
    /// mean.
    /// </summary>
    public bool IsAboveBackground { get; }

    public float Maximum { get; } = float.MinValue;

    public double ShareAtMaximum { get; }

    // Frames that were left out are skipped, and so are action potentials unless they fill most of the movie.
    private static int[] CalmFrames(int frames, int count, MovieResult result)
    {
        FrameRanges leftOut = result.FramesLeftOut;
        int[] kept = [.. Enumerable.Range(0, frames).Where(frame => leftOut.Count == frames || !leftOut.Contains(frame))];
        int[] all = Array.ConvertAll(Tiles.Spread(kept.Length, count), index => kept[index]);
        int[] calm = Array.FindAll(all, frame => !result.ActionPotentials.Covers(frame));
        return 4 * calm.Length >= all.Length ? calm : all;
    }

    private static float[] Weights(DendriteMask mask)
    {
        ReadOnlySpan<bool> inside = mask.Pixels;
        float[] weights = new float[inside.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = inside[i] ? 1 : 0;
        }

        return weights;
    }

    // By whole pixels, as the events were moved. What has left the field keeps the frame's own pixels.
    private static void Steady(float[] pixels, float[] steadied, int height, int width, Shift shift)
    {
        int down = (int)Math.Round(shift.Y);
        int right = Math.Clamp((int)Math.Round(shift.X), -width, width);
        pixels.CopyTo(steadied, 0);
        for (int y = Math.Max(0, -down); y < Math.Min(height, height - down) && (down != 0 || right != 0); y++)
        {
            Array.Copy(
                pixels,
                ((y + down) * width) + Math.Max(0, right),
                steadied,
                (y * width) + Math.Max(0, -right),
                width - Math.Abs(right));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Accumulate(float[] pixels, float[] sum, float[] peak)
    {
        Span<Vector128<float>> values = MemoryMarshal.Cast<float, Vector128<float>>(pixels.AsSpan());
        Span<Vector128<float>> sums = MemoryMarshal.Cast<float, Vector128<float>>(sum.AsSpan()), peaks = MemoryMarshal.Cast<float,
            Vector128<float>>(peak.AsSpan());
        var greatest = Vector128.Create(float.MinValue);
        for (int i = 0; i < values.Length; i++)
        {
            sums[i] += values[i];
            peaks[i] = Vector128.MaxNative(peaks[i], values[i]);
            greatest = Vector128.MaxNative(greatest, values[i]);
        }

        float result = Math.Max(Math.Max(greatest[0], greatest[1]), Math.Max(greatest[2], greatest[3]));
        for (int i = values.Length * Vector128<float>.Count; i < pixels.Length; i++)
        {
            sum[i] = sum[i] + pixels[i];
            peak[i] = Math.Max(peak[i], pixels[i]);
            result = Math.Max(result, pixels[i]);
        }

        return result;
    }
}
