namespace AstroBeats.Results;

/// <summary>The finite values of a group. A statistic that needs more values than there are is NaN.</summary>
internal sealed class Sample
{
    private readonly double[] sorted;

    private Sample(double[] sorted) => this.sorted = sorted;

    public IReadOnlyList<double> Sorted => sorted;

    public int Count => sorted.Length;

    public double Mean => Count == 0 ? double.NaN : sorted.Average();

    /// <summary>With n − 1 in the denominator, and exactly 0 when all the values are the same.</summary>
    public double Variance
    {
        get
        {
            double mean = Mean;
            return Count < 2 ? double.NaN : sorted[0] == sorted[^1]
                ? 0
                : sorted.Sum(value => (value - mean) * (value - mean)) / (Count - 1);
        }
    }

    public double Deviation => Math.Sqrt(Variance);

    public double Median => Count == 0 ? double.NaN : (sorted[(Count - 1) / 2] + sorted[Count / 2]) / 2;

    public static Sample Of(IEnumerable<double> values) => new([.. values.Where(double.IsFinite).Order()]);

    /// <summary>The value that a share of the others lie below, interpolated between the two nearest.</summary>
    public double Quantile(double share)
    {
        double rank = share * (Count - 1);
        return Count == 0 ? double.NaN : double.Lerp(sorted[(int)rank], sorted[(int)Math.Ceiling(rank)], rank % 1);
    }
}
