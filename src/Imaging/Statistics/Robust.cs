using System.Runtime.CompilerServices;

namespace AstroBeats.Imaging;

/// <summary>Statistics that a few outliers cannot move. They reorder or overwrite their input, and give 0 for none.</summary>
public static class Robust
{
    /// <summary>The standard deviation of a normal distribution over its median absolute deviation.</summary>
    public const float MadToSigma = 1.4826f;

    // The linear congruential generator of Numerical Recipes.
    private const uint RandomMultiplier = 1664525;
    private const uint RandomIncrement = 1013904223;

    /// <summary>The median: the mean of the middle two for an even count.</summary>
    public static float Median(Span<float> values) => Quantile(values, 0.5);

    /// <summary>The value that a <paramref name="fraction"/> of the values lie below, interpolated between ranks.</summary>
    public static float Quantile(Span<float> values, double fraction)
    {
        if (values.IsEmpty)
        {
            return 0;
        }

        double position = fraction * (values.Length - 1);
        int rank = (int)position;
        float low = Select(values, rank);
        if (position == rank)
        {
            return low;
        }

        float high = float.PositiveInfinity;
        foreach (float value in values[(rank + 1)..])
        {
            high = value < high ? value : high;
        }

        return (float)(low + ((high - (double)low) * (position - rank)));
    }

    /// <summary>The median, and 1.4826 times the median distance from it.</summary>
    public static (float Median, float Sigma) MedianAndSigma(Span<float> values)
    {
        float median = Median(values);
        foreach (ref float value in values)
        {
            value = MathF.Abs(value - median);
        }

        return (median, MadToSigma * Median(values));
    }

    // Quickselect. The partition has no branch on the data, which noise would mispredict half the time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Select(Span<float> values, int rank)
    {
        uint random = 1;
        while (values.Length > 1)
        {
            // The pivot is the median of three values. One is drawn at random, so that no pattern in the data is always slow.
            random = (random * RandomMultiplier) + RandomIncrement;
            float a = values[(int)((ulong)random * (uint)values.Length >> 32)];
            float b = values[values.Length / 2];
            float c = values[^1];
            float pivot = MathF.Max(MathF.Min(a, b), MathF.Min(MathF.Max(a, b), c));
            int below = Partition(values, pivot);
            if (rank < below)
            {
                values = values[..below];
                continue;
            }

            if (below == 0)
            {
                // The pivot is the least value: step over its copies. There are none only if it is not finite.
                below = Partition(values, MathF.BitIncrement(pivot));
                if (rank < below || below == 0)
                {
                    return pivot;
                }
            }

            values = values[below..];
            rank -= below;
        }

        return values[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partition(Span<float> values, float pivot)
    {
        int below = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            values[i] = values[below];
            values[below] = value;
            below += value < pivot ? 1 : 0;
        }

        return below;
    }
}
