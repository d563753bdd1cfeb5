namespace AstroBeats.Imaging;

/// <summary>The median of estimates that are not equally sure.</summary>
public static class WeightedMedian
{
    /// <summary>The least value at which the weights reach half their total; 0 for none. Both spans are reordered.</summary>
    public static float Of(Span<float> values, Span<float> weights)
    {
        values.Sort(weights);
        double left = Reductions.Sum(weights) / 2;
        for (int i = 0; i < values.Length; i++)
        {
            left -= weights[i];
            if (left <= 0 && weights[i] > 0)
            {
                return values[i];
            }
        }

        return 0;
    }
}
