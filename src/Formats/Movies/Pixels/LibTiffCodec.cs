using BitMiracle.LibTiff.Classic;
using Tag = BitMiracle.LibTiff.Classic.TiffTag;

namespace AstroBeats.Formats;

/// <summary>
/// Decodes JPEG and fax compression with LibTiff. Each strip or tile is handed over as a small TIFF of its own, made in memory,
/// so that the library never walks a file's directories, and any thread may decode any page.
/// </summary>
internal static class LibTiffCodec
{
    [ThreadStatic]
    private static string? complaint;

    static LibTiffCodec() => Tiff.SetErrorHandler(new Listener());

    /// <summary>Returns the number of bytes written.</summary>
    /// <exception cref="InvalidDataException">The data does not decode, or decodes only in part.</exception>
    public static int Decode(TiffDirectory tags, PageFormat format, ArraySegment<byte> stored, ArraySegment<byte> output)
    {
        int rows = output.Count / format.Raster.RowBytes;
        byte[] small = SmallTiff.Of(tags, format, stored, rows);
        complaint = null;
        try
        {
            using Tiff? tiff = Tiff.ClientOpen("block", "rc", new MemoryStream(small), new TiffStream());
            if (format.Photometric == PageFormat.YCbCr)
            {
                tiff?.SetField(Tag.JPEGCOLORMODE, JpegColorMode.RGB);
            }

            int written = tiff?.ReadEncodedStrip(0, output.Array, output.Offset, output.Count) ?? -1;

            // A warning means that the library made up the pixels that it could not decode.
            return written >= 0 && complaint is null ? written : throw new InvalidDataException(complaint);
        }
        catch (Exception exception) when (exception is not (InvalidDataException or OutOfMemoryException))
        {
            // The library throws all kinds of exceptions at damaged data.
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    // Without one, the library prints to standard error.
    private sealed class Listener : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) => complaint ??= format;

        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) => complaint ??= format;
    }
}
