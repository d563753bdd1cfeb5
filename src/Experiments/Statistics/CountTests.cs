using MathNet.Numerics;

namespace AstroBeats.Experiments;

/// <summary>Tests of one synapse's counts.</summary>
internal static class CountTests
{
    /// <summary>
    /// The exact two-sided test that two Poisson rates are equal. Given their sum, the second count is binomial.
    /// </summary>
    /// <param name="first">The earlier count.</param>
    /// <param name="second">The later count.</param>
    /// <param name="dispersion">
    /// The counts' variance over their mean. Events that come in bursts count for that much less.
    /// </param>
    public static double SameRate(Tally first, Tally second, double dispersion = 1)
    {
        if (!(first.Seconds > 0 && second.Seconds > 0))
        {
            return double.NaN;
        }

        double share = second.Seconds / (first.Seconds + second.Seconds);
        double rise = AtLeast(second.Events / dispersion, first.Events / dispersion, share);
        double fall = AtLeast(first.Events / dispersion, second.Events / dispersion, 1 - share);
        return Math.Min(1, 2 * Math.Min(rise, fall));
    }

    /// <summary>Pearson's estimate of the variance over the mean, or 1 unless it is clearly more than Poisson's.</summary>
    /// <param name="series">For each steady rate, its counts in successive stretches of time.</param>
    public static double Dispersion(IEnumerable<IEnumerable<Tally>> series)
    {
        double chiSquared = 0;
        int freedom = 0;
        foreach (IEnumerable<Tally> counts in series)
        {
            Tally[] seen = [.. counts.Where(tally => tally.Seconds > 0)];
            Tally whole = Tally.Sum(seen);
            if (whole.Events < 2)
            {
                continue;
            }

            foreach (Tally tally in seen)
            {
                double expected = whole.Events * tally.Seconds / whole.Seconds;
                chiSquared += Math.Pow(tally.Events - expected, 2) / expected;
            }

            freedom += seen.Length - 1;
        }

        bool isClear =
            freedom > 0 && SpecialFunctions.GammaUpperRegularized(freedom / 2.0, chiSquared / 2) < Corrections.Significance;
        return isClear ? chiSquared / freedom : 1;
    }

    // The binomial tail as an incomplete beta function, which also takes counts that are not whole.
    private static double AtLeast(double successes, double failures, double chance) =>
        successes == 0 ? 1 : SpecialFunctions.BetaRegularized(successes, failures + 1, chance);
}
