using AstroBeats.Engine;
using AstroBeats.Imaging;

namespace AstroBeats.Evaluation;

/// <summary>
/// A signal map is computed whenever it is read. This holds one in memory, when it fits, for a search's many trials.
/// </summary>
[Stage("Keeps the signal map in memory.")]
[Needs<SignalMap>]
[Makes<SignalMap>]
internal sealed class KeepSignal : IStage
{
    private const long MostBytes = 1L << 30;

    /// <summary>Adds the stage after the last signal map that no searched parameter changes, if there is one.</summary>
    public static void InsertInto(Pipeline pipeline, int firstSearchedStage)
    {
        int last = pipeline.Stages.FindLastIndex(stage => StageDescriptor.Of(stage).Makes.Contains(typeof(SignalMap)));
        if (last >= 0 && last < firstSearchedStage)
        {
            pipeline.Stages.Insert(last + 1, new KeepSignal());
        }
    }

    public void Run(StageContext context)
    {
        SignalMap map = context.Get<SignalMap>();
        if (map.Bounds.Volume * sizeof(float) > Math.Min(MostBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4))
        {
            context.Set(map);
            return;
        }

        float[] voxels = GC.AllocateUninitializedArray<float>((int)map.Bounds.Volume);
        Box[] bands = Tiles.Bands(map, 64, map.Frames);
        context.For(bands.Length, index => map.Scan(bands[index], (frame, pixels) =>
        {
            context.Cancellation.ThrowIfCancellationRequested();
            pixels.CopyTo(voxels.AsSpan(map.Bounds.IndexOf(new Voxel(frame, bands[index].Region.Top, 0))));
        }));
        context.Set<SignalMap>(new KeptMap(
            context.Get<Movie>(), map.Binning, Movie.FromArray(voxels, map.Frames, map.Height, map.Width)));
    }

    private sealed class KeptMap(Movie movie, int binning, Movie values) : SignalMap(movie, binning)
    {
        public override void Read(int frame, Region region, Span<float> pixels) => values.Read(frame, region, pixels);
    }
}
