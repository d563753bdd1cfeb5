namespace AstroBeats.Formats;

/// <summary>
/// Reads a user's region as a mask: all the ROIs of a .roi or RoiSet.zip, or what is above 0 on any page of an image.
/// </summary>
internal static class MaskReader
{
    private static ReadOnlySpan<byte> JpegStart => [0xFF, 0xD8];

    public static DendriteMask Read(string path, int height, int width)
    {
        using var file = new InputFile(path);
        byte[] header = file.Header();
        bool isMeantAsRegion = Path.GetExtension(path).ToLowerInvariant() is ".roi" or ".zip" or ".png";
        DendriteMask mask = header switch
        {
            _ when RoiReader.Recognises(header) => FromRois(path, RoiReader.Read(path), height, width),
            _ when PictureFile.Recognises(header) => FromValues(path, PictureMask.Read(file, height, width), height, width),
            _ when isMeantAsRegion || header.AsSpan().StartsWith(JpegStart) => throw new InputException(
                path, "It is not an ImageJ ROI, a RoiSet.zip or a lossless image.", "Save the region as one of these."),
            _ => ReadImage(path, height, width),
        };
        return mask.Area > 0 ? mask : throw new InputException(
            path, $"The region covers no pixel of the movie's {width}×{height}.", "Draw it on this movie.");
    }

    /// <summary>A mask image in any format that a movie may have. It may be empty.</summary>
    public static DendriteMask ReadImage(string path, int height, int width) =>
        FromValues(path, ReadPages(path, height, width), height, width);

    /// <summary>The values of any mask image that <see cref="Read"/> takes.</summary>
    public static float[] ReadValues(string path, int height, int width)
    {
        using var file = new InputFile(path);
        return PictureFile.Recognises(file.Header()) ? PictureMask.Read(file, height, width) : ReadPages(path, height, width);
    }

    // Each pixel's greatest value on any page.
    private static float[] ReadPages(string path, int height, int width)
    {
        using MovieFile image = MovieOpener.OpenSequential(path, new MovieSelection(), []);
        CheckSize(path, image.Height, image.Width, height, width);
        float[] greatest = new float[height * width];
        image.Scan(image.Bounds, (_, pixels) =>
        {
            for (int i = 0; i < greatest.Length; i++)
            {
                greatest[i] = pixels[i] > greatest[i] ? pixels[i] : greatest[i];
            }
        });
        return greatest;
    }

    public static DendriteMask FromRois(string path, IReadOnlyList<Roi> rois, int height, int width)
    {
        bool[] inside = new bool[height * width];
        foreach (Roi roi in rois)
        {
            if (roi.IsPoints || (roi.Line.Count > 0 && roi.LineWidth <= 1))
            {
                throw new InputException(
                    path,
                    $"The ROI '{roi.Name}' is a point or a thin line, which has no area.",
                    "Draw an area, or give the line a width.");
            }

            IReadOnlyList<(int Y, int X)> pixels = roi.Pixels(new Region(0, 0, height, width));
            if (pixels.Count == 0)
            {
                throw new InputException(
                    path, $"The ROI '{roi.Name}' covers no pixel of the movie's {width}×{height}.", "Draw it on this movie.");
            }

            foreach (var (y, x) in pixels)
            {
                inside[(y * width) + x] = true;
            }
        }

        return new DendriteMask(inside, height, width);
    }

    public static void CheckSize(string path, int maskHeight, int maskWidth, int height, int width)
    {
        if ((maskHeight, maskWidth) != (height, width))
        {
            throw new InputException(
                path, $"The mask is {maskWidth}×{maskHeight} pixels, and the movie {width}×{height}.", "Draw it on this movie.");
        }
    }

    // A projection, or labels counted from 1, would otherwise select the whole field in silence.
    private static DendriteMask FromValues(string path, float[] values, int height, int width) =>
        Array.TrueForAll(values, value => value > 0) && Array.Exists(values, value => value != values[0])
            ? throw new InputException(
                path, "It has no pixel of 0, so it is not a mask.", "Threshold it so that the background is 0.")
            : new DendriteMask(Array.ConvertAll(values, value => value > 0), height, width);
}
