namespace AstroBeats.Experiments;

/// <summary>One independent value in a comparison of two groups. Values of one block share an unknown level.</summary>
internal readonly record struct Datum(double Value, bool IsSecond, string Block = "");

/// <summary>Least-squares estimates whose intervals hold when the groups differ in size and in scatter.</summary>
/// <remarks>
/// The errors are HC2, with the degrees of freedom of Bell and McCaffrey; see Imbens and Kolesár (2016). In a balanced design
/// they are exactly those of Student's t-test, or of the analysis of variance with blocks.
/// </remarks>
internal static class LinearModel
{
    // Scatter below this is rounding: the values are all the same, and say nothing of their variance.
    private const double Rounding = 1e-9;

    /// <summary>The mean, as in the one-sample t-test.</summary>
    public static Estimate Mean(IEnumerable<double> values)
    {
        var sample = Sample.Of(values);
        double error = sample.Deviation / Math.Sqrt(sample.Count);
        return error > Rounding ? new Estimate(sample.Mean, error, sample.Count - 1) : Estimate.None with { Value = sample.Mean };
    }

    /// <summary>The second group less the first, within blocks. A block that holds only one group adds nothing.</summary>
    public static Estimate Difference(IEnumerable<Datum> data)
    {
        Centred[] points = [.. data.GroupBy(datum => datum.Block).Where(HoldsBothGroups).SelectMany(Centre)];
        if (points.Length == 0)
        {
            return Estimate.None;
        }

        double spread = points.Sum(point => point.Group * point.Group);
        double difference = points.Sum(point => point.Group * point.Value) / spread;

        // An element of I − H, the matrix that turns values into residuals.
        double Unexplained(int i, int j)
        {
            double byBlock = points[i].Block == points[j].Block ? 1.0 / points[i].BlockSize : 0;
            double byGroup = points[i].Group * points[j].Group / spread;
            return (i == j ? 1 : 0) - byBlock - byGroup;
        }

        // A value that the model fits exactly, such as the only one of its group, hides its own scatter.
        if (Enumerable.Range(0, points.Length).Any(i => Unexplained(i, i) < Rounding))
        {
            return Estimate.None with { Value = difference };
        }

        double[] weights = [.. points.Select((point, i) => Math.Pow(point.Group / spread, 2) / Unexplained(i, i))];
        double variance = points.Select((point, i) => weights[i] * Math.Pow(point.Value - (difference * point.Group), 2)).Sum();
        double error = Math.Sqrt(variance);
        return error > Rounding
            ? new Estimate(difference, error, Freedom(weights, Unexplained))
            : Estimate.None with { Value = difference };
    }

    /// <summary>The p-value of the one-way analysis of variance, that the samples share one mean.</summary>
    public static double SameMean(IReadOnlyList<Sample> samples)
    {
        int count = samples.Sum(sample => sample.Count);
        int freedomBetween = samples.Count - 1;
        int freedomWithin = count - samples.Count;
        double mean = samples.Sum(sample => sample.Count * sample.Mean) / count;
        double between = samples.Sum(sample => sample.Count * Math.Pow(sample.Mean - mean, 2));
        double within = samples.Where(sample => sample.Count > 1).Sum(sample => (sample.Count - 1) * sample.Variance);
        return freedomBetween > 0 && within > 0
            ? MathNet.Numerics.SpecialFunctions.BetaRegularized(
                freedomWithin / 2.0, freedomBetween / 2.0, within / (within + between))
            : double.NaN;
    }

    // Satterthwaite's approximation for a weighted sum of squared residuals.
    private static double Freedom(double[] weights, Func<int, int, double> unexplained)
    {
        double trace = 0;
        double squares = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            trace += weights[i] * unexplained(i, i);
            for (int j = 0; j < weights.Length; j++)
            {
                squares += weights[i] * weights[j] * Math.Pow(unexplained(i, j), 2);
            }
        }

        return trace * trace / squares;
    }

    private static bool HoldsBothGroups(IEnumerable<Datum> block) => block.DistinctBy(datum => datum.IsSecond).Count() == 2;

    private static IEnumerable<Centred> Centre(IEnumerable<Datum> block, int number)
    {
        Datum[] data = [.. block];
        double mean = data.Average(datum => datum.Value);
        double share = data.Average(datum => datum.IsSecond ? 1.0 : 0);
        return data.Select(datum => new Centred(datum.Value - mean, (datum.IsSecond ? 1 : 0) - share, number, data.Length));
    }

    /// <summary>A value and its group's indicator, each less its block's mean.</summary>
    private readonly record struct Centred(double Value, double Group, int Block, int BlockSize);
}
