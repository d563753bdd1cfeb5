namespace AstroBeats.Plugins;

/// <summary>The Rolling Hough Transform: a Hough transform at ρ = 0 in a round window on every pixel.</summary>
internal sealed class RollingHough(int radius, int angles, double litFraction)
{
    /// <summary>The pixels through which some line is lit enough. The image holds 1 for lit and 0 for dark.</summary>
    public bool[] FindLines(StageContext context, float[] lit, int height, int width)
    {
        var padded = new PaddedImage(lit, height, width, radius);
        int[][] lines = [.. Enumerable.Range(0, angles).Select(k => Line(padded, k * (Math.PI / angles)))];
        float[] ones = new float[lines.Max(line => line.Length)];
        Array.Fill(ones, 1);

        bool[] found = new bool[height * width];
        context.For(height, y =>
        {
            using var counts = new Scratch(width);
            Span<float> row = counts.Span;
            foreach (int[] line in lines)
            {
                WeightedSum.Compute(padded.FromRow(y), line, ones, row);
                float needed = (float)Math.Ceiling(litFraction * line.Length);
                for (int x = 0; (x = Reductions.NextBeyond(row, x, needed)) >= 0; x++)
                {
                    found[(y * width) + x] = true;
                }
            }
        });
        return found;
    }

    // The window's pixels whose ρ = x cos θ + y sin θ rounds to 0.
    private int[] Line(PaddedImage padded, double angle)
    {
        var offsets = new List<int>();
        double cosine = Math.Cos(angle);
        double sine = Math.Sin(angle);
        for (int dy = -radius; dy <= radius; dy++)
        {
            for (int dx = -radius; dx <= radius; dx++)
            {
                if ((dy * dy) + (dx * dx) <= radius * radius && Math.Abs((dx * cosine) + (dy * sine)) <= 0.5)
                {
                    offsets.Add(padded.Offset(dy, dx));
                }
            }
        }

        return [.. offsets];
    }
}
