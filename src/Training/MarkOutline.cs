using AstroBeats.Imaging;

namespace AstroBeats.Training;

/// <summary>Outlines an event that a review marked with a point, so that it can be learnt like the detected ones.</summary>
internal static class MarkOutline
{
    private const double ShareOfPeak = 0.4;
    private static readonly Distance Radius = Distance.Microns(1.3);
    private static readonly Duration Rest = Duration.Seconds(1.5), Rise = Duration.Seconds(0.1), Decay = Duration.Seconds(0.5);

    /// <summary>The voxels near the mark whose smoothed rise over their median reaches a share of the mark's own.</summary>
    public static Voxel[] Around(Voxel mark, Movie movie, Calibration scale)
    {
        Box box = Box.Of(mark).Grow(scale.WholeFrames(Rest), scale.WholePixels(Radius)).Intersect(movie.Bounds);
        Region region = box.Region;
        float[] voxels = movie.Read(box);
        float[] rest = [.. Enumerable.Range(0, region.Area).Select(pixel =>
            Robust.Median([.. Enumerable.Range(0, box.Frames).Select(frame => voxels[(frame * region.Area) + pixel])]))];
        float[] RiseOn(int frame) => Filter.Smooth(
            [.. voxels.Skip((frame - box.Start) * region.Area).Zip(rest, (value, level) => value - level)],
            region.Height, region.Width, Filter.Gaussian(1, 2));

        double least = ShareOfPeak * RiseOn(mark.Frame)[region.IndexOf(mark.Y, mark.X)];
        return least <= 0 ? [mark] :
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
