using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>Collects the voxels of a signal map that pass a threshold. This is the pass that computes a lazy map.</summary>
internal static class CandidateScan
{
    /// <summary>About 2.5 GB of working memory, and a hundred times what a busy movie has.</summary>
    public const int MostVoxels = 50_000_000;

    private const int BandRows = 64, BandFrames = 1200;

    // A map's last scan answers any higher threshold at once, which makes tuning and the console quick.
    private static readonly ConditionalWeakTable<SignalMap, Candidates> Scans = [];

    /// <summary>The voxels at or above the threshold, and if asked those at or below minus it, with their signs turned.</summary>
    public static (VoxelList Bright, VoxelList Dark) Find(StageContext context, SignalMap map, float threshold, bool withDark)
    {
        if (!Scans.TryGetValue(map, out Candidates? known) || known.Threshold > threshold || (withDark && !known.WithDark))
        {
            Scans.Remove(map);
            Scans.AddOrUpdate(map, known = Scan(context, map, threshold, withDark));
        }

        VoxelList Passing(VoxelList list) => known.Threshold == threshold ? list : list.Where(i => list.Weights[i] >= threshold);
        return (Passing(known.Bright), Passing(known.Dark));
    }

    private static Candidates Scan(StageContext context, SignalMap map, float threshold, bool withDark)
    {
        long total = 0;
        Box[] bands = Tiles.Bands(map, BandRows, BandFrames);
        int across = bands.Count(band => band.Start == 0), finished = 0;

        // One list for each frame of each band, in the order that sorts their voxels.
        var bright = new VoxelList?[map.Frames * across];
        var dark = new VoxelList?[map.Frames * across];
        ParallelLoop.For(bands.Length, context.Threads, ScanBand, null, context.Cancellation);
        return new Candidates(threshold, withDark, Join(bright), Join(dark));

        void ScanBand(int index)
        {
            Region region = bands[index].Region;
            Collector above = new(), below = new();
            map.Scan(bands[index], (frame, pixels) =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                for (int i = 0; (i = Reductions.NextBeyond(pixels, i, threshold)) >= 0; i++)
                {
                    if (pixels[i] >= 0 || withDark)
                    {
                        var voxel = new Voxel(frame, region.Top + (i / region.Width), i % region.Width);
                        (pixels[i] >= 0 ? above : below).Add(voxel, Math.Min(Math.Abs(pixels[i]), float.MaxValue));
                    }
                }

                if (Interlocked.Add(ref total, above.Count + below.Count) > MostVoxels)
                {
                    throw new InputException(
                        "Dbscan.Threshold",
                        FormattableString.Invariant($"Over {MostVoxels:N0} voxels pass {threshold} σ."),
                        "Raise the threshold, or analyse the movie in parts with --frames.");
                }

                int place = (frame * across) + (index % across);
                (bright[place], dark[place]) = (above.Take(), below.Take());
                if (Interlocked.Increment(ref finished) % 32 == 0)
                {
                    context.ReportProgress((double)finished / bright.Length);
                }
            });
        }
    }

    private static VoxelList Join(VoxelList?[] parts)
    {
        int count = parts.Sum(part => part?.Count ?? 0), next = 0;
        var whole = new VoxelList(new Voxel[count], new float[count]);
        foreach (VoxelList part in parts.OfType<VoxelList>())
        {
            part.Voxels.CopyTo(whole.Voxels, next);
            part.Weights.CopyTo(whole.Weights, next);
            next += part.Count;
        }

        return whole;
    }

    private sealed record Candidates(float Threshold, bool WithDark, VoxelList Bright, VoxelList Dark);

    private sealed class Collector
    {
        private Voxel[] voxels = new Voxel[256];
        private float[] weights = new float[256];

        public int Count { get; private set; }

        public void Add(Voxel voxel, float weight)
        {
            if (Count == voxels.Length)
            {
                Array.Resize(ref voxels, 2 * Count);
                Array.Resize(ref weights, 2 * Count);
            }

            (voxels[Count], weights[Count]) = (voxel, weight);
            Count++;
        }

        public VoxelList? Take()
        {
            VoxelList? taken = Count == 0 ? null : new VoxelList(voxels[..Count], weights[..Count]);
            Count = 0;
            return taken;
        }
    }
}
