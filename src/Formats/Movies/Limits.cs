namespace AstroBeats.Formats;

/// <summary>The largest inputs that are read. A file that claims more is refused before anything is allocated for it.</summary>
internal static class Limits
{
    public const int Side = 65_536;
    public const int FramePixels = 8192 * 8192;
    public const int Images = 5_000_000;
    public const int Files = 1_000_000;

    /// <summary>For one strip, tile or chunk once decoded.</summary>
    public const int BlockBytes = 1 << 30;

    public static void CheckFrame(string path, long height, long width)
    {
        if (height < 1 || width < 1)
        {
            throw InputFile.Damaged(path, $"its frames are {width}×{height} pixels");
        }

        if (height > Side || width > Side || height * width > FramePixels)
        {
            throw new InputException(
                path,
                $"Its frames of {width}×{height} pixels are beyond the limit of {FramePixels} pixels (8192×8192) "
                + $"and {Side} a side.",
                "If that size is right, crop or bin the movie; if not, the file is damaged.");
        }
    }

    /// <summary>The count is a double so that a product of claimed sizes cannot overflow.</summary>
    public static int CheckImages(string path, double count) => count <= Images ? (int)count : throw new InputException(
        path,
        $"It claims more than the limit of {Images} images.",
        "If that is right, split the movie; if not, the file is damaged.");
}
