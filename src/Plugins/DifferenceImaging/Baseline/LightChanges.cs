namespace AstroBeats.Plugins;

/// <summary>The large changes that the baseline took out, so that none of them goes without a trace in the result.</summary>
internal sealed class LightChanges(Movie movie, PatchGrid grid, GainField field, BlindSpots blind)
{
    // A change between two frames is sudden when it is this many times the usual, and this share of the specimen's light.
    private const float Suddenness = 8;
    private const float LeastStep = 0.04f;

    // The whole specimen has risen when it stands this share above its lowest in the time before.
    private const float LeastRise = 0.2f;
    private static readonly Duration Lookback = Duration.Seconds(20);

    // One cell has risen when this share of the bright patches stand this far above the rest. Swells of a branch are smaller.
    private const double LeastPatches = 0.1;
    private const float LeastLocalRise = 0.35f;
    private const float Significance = 3;
    private const int SampledKnots = 50;

    public IEnumerable<Artefact> List(Calibration scale)
    {
        if (grid.Light == 0)
        {
            return [];
        }

        Func<int, bool> offsetJumps = Jumps(field.Offsets, LeastStep * grid.Light);
        Func<int, bool> gainJumps = Jumps(field.CommonGains, LeastStep);
        double[] risen = SharesRisen();
        float leastRise = Math.Max(LeastRise, Suddenness * Pulse.NoiseOf(field.CommonGains));
        int lookback = scale.WholeFrames(Lookback);
        bool IsSudden(int frame) => !blind.IsFlashing(frame) && (offsetJumps(frame) || gainJumps(frame));
        bool IsRisen(int frame) =>
            !blind.IsFlashing(frame) && (HasRisen(frame, lookback, leastRise) || risen[frame / field.Step] > LeastPatches);
        return
        [
            .. Spells.Of("sudden change of light", Treatment.Corrected, movie, IsSudden, gap: field.Step),
            .. Spells.Of("slow rise in a whole cell's brightness", Treatment.Corrected, movie, IsRisen, gap: field.Step),
        ];
    }

    private Func<int, bool> Jumps(float[] values, float least)
    {
        float[] steps = [0, .. values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a))];
        float limit = Math.Max(least, Suddenness * Robust.MadToSigma * Robust.Median([.. steps]));
        return frame => steps[frame] > limit && !blind.IsFlashing(frame - 1);
    }

    private bool HasRisen(int frame, int lookback, float least)
    {
        // Single frames may dip, so each is taken with its neighbours.
        float Level(int at) => Math.Max(field.CommonGains[at], field.CommonGains[Math.Max(0, at - (2 * field.Step))]);
        float now = Math.Min(field.CommonGains[frame], field.CommonGains[Math.Max(0, frame - 1)]);
        for (int earlier = frame; earlier >= Math.Max(0, frame - lookback); earlier -= field.Step)
        {
            if (now - Level(earlier) > least)
            {
                return true;
            }
        }

        return false;
    }

    // Each knot's share of the bright patches that stand far above their own usual gain.
    private double[] SharesRisen()
    {
        int knots = ((movie.Frames - 1) / field.Step) + 1;
        int[] sample = Tiles.Spread(knots, SampledKnots);
        double[] shares = new double[knots];
        foreach (int patch in grid.BrightPatches)
        {
            var (usual, scatter) = Robust.MedianAndSigma(Array.ConvertAll(sample, knot => field.Knot(knot)[patch]));
            float limit = usual + Math.Max(LeastLocalRise, Significance * scatter);
            for (int knot = 0; knot < knots; knot++)
            {
                shares[knot] += field.Knot(knot)[patch] > limit ? 1.0 / grid.BrightPatches.Length : 0;
            }
        }

        return shares;
    }
}
