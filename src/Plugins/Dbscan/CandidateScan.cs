using System.Runtime.CompilerServices;

namespace AstroBeats.Plugins;

/// <summary>The voxels at or above a threshold, and those at or below minus it with their signs turned, up to a frame.</summary>
internal sealed record Candidates(VoxelList Bright, VoxelList Dark, int End);

/// <summary>Collects the voxels of a signal map that pass a threshold. This is the pass that computes a lazy map.</summary>
internal sealed class CandidateScan(StageContext context, SignalMap map, float threshold, bool withDark)
{
    /// <summary>
    /// The most in one block of frames. That is about 2.5 GB of working memory, and thirty times what a busy movie has.
    /// </summary>
    public const int MostVoxels = 50_000_000;

    private const int BlockFrames = 640;
    private const int FewestFramesPerJob = 100;

    // The last scan of a map of one block answers any higher threshold at once, which makes tuning and the console quick.
    private static readonly ConditionalWeakTable<SignalMap, Remembered> Scans = [];

    // Tall bands waste the least on their margins; more threads need more of them.
    private readonly Box[] bands = Tiles.Bands(map, Math.Clamp(map.Height / context.Threads / 2, 16, 64), map.Frames);
    private long total;
    private int finished;

    /// <summary>The candidates, a block of frames at a time.</summary>
    public IEnumerable<Candidates> Blocks()
    {
        int blocks = ((map.Frames - 1) / BlockFrames) + 1;
        if (blocks == 1)
        {
            yield return Whole();
            yield break;
        }

        for (long block = 0; block < blocks; block++)
        {
            yield return Scan((int)(block * map.Frames / blocks), (int)((block + 1) * map.Frames / blocks));

            // Left to itself, the collector lets several blocks' large arrays pile up first.
            GC.Collect();
        }
    }

    private Candidates Whole()
    {
        if (!Scans.TryGetValue(map, out Remembered? known) || known.Threshold > threshold || (withDark && !known.WithDark))
        {
            Scans.Remove(map);
            Scans.AddOrUpdate(map, known = new Remembered(threshold, withDark, Scan(0, map.Frames)));
        }

        VoxelList Passing(VoxelList list) => known.Threshold == threshold ? list : list.Where(i => list.Weights[i] >= threshold);
        return new Candidates(Passing(known.Found.Bright), withDark ? Passing(known.Found.Dark) : VoxelList.Empty, map.Frames);
    }

    private Candidates Scan(int start, int end)
    {
        // Only one block's voxels are held at a time, so a long movie is no nearer the limit than a short one.
        total = 0;

        // One list for each frame of each band, in the order that sorts their voxels.
        var bright = new VoxelList[(end - start) * bands.Length];
        var dark = new VoxelList[bright.Length];
        int pieces = Math.Clamp(((context.Threads - 1) / bands.Length) + 1, 1, Math.Max(1, (end - start) / FewestFramesPerJob));
        ParallelLoop.For(bands.Length * pieces, context.Threads, ScanBand, null, context.Cancellation);
        return new Candidates(VoxelList.Join(bright), VoxelList.Join(dark), end);

        void ScanBand(int job)
        {
            var (piece, band) = Math.DivRem(job, bands.Length);
            int first = start + ((end - start) * piece / pieces);
            int last = start + ((end - start) * (piece + 1) / pieces);
            Region region = bands[band].Region;
            Collector above = new();
            Collector below = new();
            map.Scan(new Box(first, last - first, region), (frame, pixels) =>
            {
                Collect(frame, region, pixels, above, below);
                Account(above.Count + below.Count);
                int place = ((frame - start) * bands.Length) + band;
                bright[place] = above.Take();
                dark[place] = below.Take();
            });
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(int frame, Region band, ReadOnlySpan<float> pixels, Collector above, Collector below)
    {
        for (int i = 0; (i = Reductions.NextBeyond(pixels, i, threshold)) >= 0;)
        {
            for (; i < pixels.Length && Math.Abs(pixels[i]) >= threshold; i++)
            {
                if (pixels[i] >= 0 || withDark)
                {
                    var voxel = new Voxel(frame, band.Top + (i / band.Width), i % band.Width);
                    (pixels[i] >= 0 ? above : below).Add(voxel, Math.Min(Math.Abs(pixels[i]), float.MaxValue));
                }
            }
        }
    }

    private void Account(int voxels)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        if (Interlocked.Add(ref total, voxels) > MostVoxels)
        {
            throw new InputException(
                "Dbscan.Threshold",
                FormattableString.Invariant($"Over {MostVoxels:N0} voxels pass {threshold} σ within {BlockFrames} frames."),
                "Raise the threshold.");
        }

        if (Interlocked.Increment(ref finished) is var done && done % 32 == 0)
        {
            context.ReportProgress((double)done / bands.Length / map.Frames);
        }
    }

    private sealed record Remembered(float Threshold, bool WithDark, Candidates Found);

    private sealed class Collector
    {
        private Voxel[] voxels = new Voxel[256];
        private float[] weights = new float[256];

        public int Count { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Voxel voxel, float weight)
        {
            if (Count == voxels.Length)
            {
                Array.Resize(ref voxels, 2 * Count);
                Array.Resize(ref weights, 2 * Count);
            }

            voxels[Count] = voxel;
            weights[Count] = weight;
            Count++;
        }

        public VoxelList Take()
        {
            VoxelList taken = Count == 0 ? VoxelList.Empty : new VoxelList(voxels[..Count], weights[..Count]);
            Count = 0;
            return taken;
        }
    }
}
