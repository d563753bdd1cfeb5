namespace AstroBeats.Simulator;

/// <summary>The distributions that the simulator draws from.</summary>
internal static class RandomDraws
{
    /// <summary>A generator for one part of a simulation, so that changing another part leaves this one as it was.</summary>
    public static Random Stream(int seed, int part) => new((int)(Camera.Hash(((ulong)(uint)seed << 8) + (uint)part) >> 33));

    public static double Between(this Random random, double least, double most) => least + ((most - least) * random.NextDouble());

    public static double LogBetween(this Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    public static double Gaussian(this Random random, double deviation) =>
        MathNet.Numerics.Distributions.Normal.Sample(random, 0, deviation);

    public static double Angle(this Random random) => random.Between(0, Math.Tau);

    public static int Side(this Random random) => (2 * random.Next(2)) - 1;

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
