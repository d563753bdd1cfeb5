using Xunit.Abstractions;

namespace AstroBeats.Experiments.Tests;

/// <summary>Over many simulated tables, p-values and intervals are wrong as often as they say.</summary>
public class CalibrationTests(ITestOutputHelper output)
{
    private const int Tables = 2000;

    public static TheoryData<string, string, int> Designs => new()
    {
        { "groups", "AAAAAABBBBBB", 1 },
        { "groups of unequal size", "AAAABBBBBBBBBB", 1 },
        { "three groups", "AAAAABBBBBCCCCC", 1 },
        { "groups within batches", "AABB AABB AABB", 1 },
        { "groups within uneven batches", "AAAB ABBB AABB AB BB", 1 },
        { "groups by batch", "AAAA AAAA AAAA BBBB BBBB BBBB", 1 },
        { "groups by uneven batches", "AA AAAAA AAA BBBB BB BBB BBBBB", 1 },
        { "phases", "AAAAAA", 2 },
        { "three phases in batches", "AA AA AA", 3 },
        { "groups and phases", "AAAAAABBBBBB", 2 },
        { "groups and phases within batches", "AABB AABB AABB", 2 },
        { "groups and phases by batch", "AAA AAA AAA BBB BBB BBB", 2 },
    };

    [Theory]
    [MemberData(nameof(Designs))]
    public void Without_an_effect_one_p_value_in_twenty_is_under_5_percent(string name, string batches, int phases) =>
        Assert.All(
            Shares(name, batches, phases, effect: 1, (found, _) => found.P < 0.05), share => Assert.InRange(share, 0.03, 0.07));

    [Theory]
    [MemberData(nameof(Designs))]
    public void With_an_effect_95_percent_of_the_intervals_cover_it(string name, string batches, int phases) => Assert.All(
        Shares(name, batches, phases, effect: 2, (found, truth) => found.Low <= truth && truth <= found.High),
        share => Assert.InRange(share, 0.93, 0.97));

    [Fact]
    public void A_small_group_that_scatters_more_gives_no_excess_of_findings()
    {
        var random = new Random(1);
        int findings = Enumerable.Range(0, Tables).Count(_ => LinearModel.Difference(Enumerable.Range(0, 18).Select(index =>
            new Datum(MathNet.Numerics.Distributions.Normal.Sample(random, 0, index < 5 ? 3 : 1), index < 5))).P < 0.05);

        // Student's t-test finds a difference in about one of five such tables.
        Assert.InRange(findings, 0.03 * Tables, 0.08 * Tables);
    }

    // The share of tables in which something holds, for each term of the rate and of the amplitude.
    private double[] Shares(string name, string batches, int phases, double effect, Func<Effect, double, bool> holds)
    {
        Design design = MadeDesigns.Of(batches, phases);
        Contrast[] contrasts = [.. Contrast.Of(design)];
        var random = new Random((int)effect);
        int[] counts = new int[2 * contrasts.Length];
        for (int table = 0; table < Tables; table++)
        {
            var (rate, amplitude) = MadeDesigns.Draw(design, effect, random);
            for (int index = 0; index < counts.Length; index++)
            {
                Contrast contrast = contrasts[index / 2];
                double truth = contrast.Term == contrasts[^1].Term ? effect : 1;
                counts[index] += holds(EffectFit.Fit(design, index % 2 == 0 ? rate : amplitude, contrast), truth) ? 1 : 0;
            }
        }

        double[] shares = [.. counts.Select(count => (double)count / Tables)];
        output.WriteLine($"{name}, ratio {effect}: {string.Join(' ', shares.Select(TextTable.Percent))}");
        return shares;
    }
}
