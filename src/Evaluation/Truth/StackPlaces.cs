namespace AstroBeats.Evaluation;

/// <summary>
/// Turns ImageJ's places in a stack into frames. A point keeps the number of its image, and in a hyperstack every channel and
/// plane of a frame is an image.
/// </summary>
internal static class StackPlaces
{
    /// <summary>The ROIs with their true frames, and what the user should know about them, if anything.</summary>
    public static (IReadOnlyList<Roi> Rois, string? Warning) ToFrames(IReadOnlyList<Roi> rois, TruthContext context)
    {
        int[] places = [.. rois.SelectMany(PlacesOf).OfType<int>()];
        if (places.Length == 0 || context.Movie is not { } movie)
        {
            return (rois, null);
        }

        int? known = movie.ImagesPerFrame ?? AskFile(movie);
        if (known is not (> 1 and int images))
        {
            return (rois, known is null && movie.Selection is not { Channel: null, Plane: null }
                ? "its places are read as frames, because the movie cannot be opened to count its channels and planes."
                : null);
        }

        // People mark one channel. Marks on several, none beyond the number of frames, were made on a channel that was split off.
        if (places.DistinctBy(place => place % images).Count() > 1 && places.Max() < context.FirstFrame + movie.Frames)
        {
            return (rois, $"its places are read as frames of one channel, and not as the {images} images that each frame has.");
        }

        int? FrameOf(int? place, bool countsImages) => countsImages ? place / images : place;
        Roi Moved(Roi roi) => roi with
        {
            Frame = FrameOf(roi.Frame, roi.CountsImages),
            Points = [.. roi.Points.Select(point => point with { Frame = FrameOf(point.Frame, point.CountsImages) })],
        };
        return ([.. rois.Select(Moved)], null);
    }

    private static IEnumerable<int?> PlacesOf(Roi roi) => roi.IsPoints
        ? roi.Points.Where(point => point.CountsImages).Select(point => point.Frame)
        : [roi.CountsImages ? roi.Frame : null];

    private static int? AskFile(InputRecord movie)
    {
        try
        {
            using MovieFile file = MovieOpener.OpenSequential(movie.Path, movie.Selection, []);
            return file.Info.Channels * file.Info.Planes;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
