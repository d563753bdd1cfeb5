namespace AstroBeats.Plugins;

/// <summary>Removes large-scale light from an image.</summary>
internal static class Unsharp
{
    /// <summary>The image less its mean over a disc around each pixel, with mirrored edges.</summary>
    public static float[] SubtractDisc(float[] image, int height, int width, int radius)
    {
        // Each row of the disc is the difference of two running sums. Centring keeps those small, and so precise.
        float[] sharp = new float[image.Length];
        Rows.Scale(image, 1, -(float)(Reductions.Sum(image) / image.Length), sharp);
        var padded = new PaddedImage(sharp, height, width, radius + 1);
        padded.AccumulateRows();

        var offsets = new List<int>();
        var signs = new List<float>();
        int area = 0;
        for (int dy = -radius; dy <= radius; dy++)
        {
            int half = (int)Math.Sqrt((radius * radius) - (dy * dy));
            offsets.AddRange([padded.Offset(dy, half), padded.Offset(dy, -half - 1)]);
            signs.AddRange([1, -1]);
            area += (2 * half) + 1;
        }

        int[] steps = [.. offsets];
        float[] weights = [.. signs];
        float[] sums = new float[width];
        for (int y = 0; y < height; y++)
        {
            WeightedSum.Compute(padded.FromRow(y), steps, weights, sums);
            Rows.Add(sums, -1f / area, sharp.AsSpan(y * width, width));
        }

        return sharp;
    }
}
