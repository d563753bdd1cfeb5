using AstroBeats.Imaging;

namespace AstroBeats.Engine;

/// <summary>
/// A first outline for an event that was marked with a point. It stands in for what a detector would have found.
/// </summary>
internal static class MarkOutline
{
    private const double ShareOfPeak = 0.4;
    private static readonly Distance Radius = Distance.Microns(1.3);
    private static readonly Duration Rest = Duration.Seconds(1.5);
    private static readonly Duration Rise = Duration.Seconds(0.1);
    private static readonly Duration Decay = Duration.Seconds(0.5);

    /// <summary>The voxels near the mark whose smoothed rise over their median reaches a share of the mark's own.</summary>
    public static Voxel[] Around(Voxel mark, Movie movie, Calibration scale)
    {
        Box box = Box.Of(mark).Grow(scale.WholeFrames(Rest), scale.WholePixels(Radius)).Intersect(movie.Bounds);
        Region region = box.Region;
        float[][] frames = [.. movie.Read(box).Chunk(region.Area)];
        float[] rest =
        [
            .. Enumerable.Range(0, region.Area).Select(pixel => Robust.Median(Array.ConvertAll(frames, one => one[pixel]))),
        ];
        float[] RiseOn(int frame)
        {
            float[] change = [.. frames[frame - box.Start].Zip(rest, (value, level) => value - level)];
            return Filter.Smooth(change, region.Height, region.Width, Filter.Gaussian(1, 2));
        }

        double least = ShareOfPeak * RiseOn(mark.Frame)[region.IndexOf(mark.Y, mark.X)];
        if (least <= 0)
        {
            return [mark];
        }

        return
        [
            .. from frame in Enumerable.Range(box.Start, box.Frames)
               where frame >= mark.Frame - scale.WholeFrames(Rise) && frame <= mark.Frame + scale.WholeFrames(Decay)
               let rise = RiseOn(frame)
               from pixel in Enumerable.Range(0, region.Area)
               where rise[pixel] >= least
               select new Voxel(frame, region.Top + (pixel / region.Width), region.Left + (pixel % region.Width)),
        ];
    }
}
