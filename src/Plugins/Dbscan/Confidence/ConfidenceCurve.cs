namespace AstroBeats.Plugins;

/// <summary>
/// The chance that a detection of a given strength is real. Noise makes as many detections as decoys, so where a share q of
/// all peaks are decoys the chance is 1 − q / (1 − q). The share is fitted to fall with strength, by pooling adjacent violators.
/// </summary>
internal sealed class ConfidenceCurve
{
    private readonly List<Pool> pools = [];

    public ConfidenceCurve(float[] detections, float[] decoys)
    {
        float[] strengths = [.. detections, .. decoys];
        int[] order = [.. Enumerable.Range(0, strengths.Length)];
        Array.Sort(strengths, order);
        for (int i = 0; i < order.Length; i++)
        {
            bool isDecoy = order[i] >= detections.Length;
            var pool = new Pool(strengths[i], isDecoy ? 1 : 0, 1);
            while (pools.Count > 0 && (pools[^1].Share <= pool.Share || pools[^1].Weakest == pool.Weakest))
            {
                pool = new Pool(pools[^1].Weakest, pools[^1].Decoys + pool.Decoys, pools[^1].Count + pool.Count);
                pools.RemoveAt(pools.Count - 1);
            }

            pools.Add(pool);
        }
    }

    public double At(float strength)
    {
        Pool pool = pools.FindLast(pool => pool.Weakest <= strength) ?? pools[0];
        return pool.Share >= 0.5 ? 0 : 1 - (pool.Share / (1 - pool.Share));
    }

    private sealed record Pool(float Weakest, int Decoys, int Count)
    {
        public double Share => (double)Decoys / Count;
    }
}
