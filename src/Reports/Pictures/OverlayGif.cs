using AstroBeats.Formats;
using AstroBeats.Imaging;

namespace AstroBeats.Reports;

/// <summary><c>overlay.gif</c>: the movie with each event outlined while it lasts, and the time.</summary>
internal static class OverlayGif
{
    // Few greys, with the background's noise in the darkest, keep the file small.
    private const int LongestSide = 640;
    private const int MostFrames = 600;
    private const int Greys = 32;
    private const int Footer = 26;
    private const int LeastWidth = 120;

    public static void Write(Stream stream, Subject subject)
    {
        Movie movie = subject.Movie!;
        GreyImage look = GreyImage.Of(subject.Sample!.Mean, movie.Height, movie.Width, LongestSide);
        look = look with
        {
            Black = look.Black + (0.02f * (look.White - look.Black)),
            White = look.Black + (1.3f * (look.White - look.Black))
        };
        int zoom = Math.Max(1, 512 / Math.Max(look.Height, look.Width));
        int height = look.Height * zoom;
        int width = Math.Max(LeastWidth, look.Width * zoom);
        int merged = (movie.Frames + MostFrames - 1) / MostFrames;
        int[] colours = [.. subject.Result.Events.Select(transient => KindColours.Of(transient.Kind)).Distinct()];
        Box[] extents = [.. subject.Result.Events.Select(transient => transient.Extent)];
        int hundredths = (int)Math.Clamp(Math.Round(100 * merged / subject.Result.Calibration.FrameRate), 3, 20);
        using var gif = new GifWriter(stream, height + Footer, width, Palette(colours), hundredths);
        float[] mean = new float[movie.Field.Area];
        byte[] indices = new byte[(height + Footer) * width];
        for (int start = 0; start < movie.Frames; start += merged)
        {
            subject.Cancellation.ThrowIfCancellationRequested();
            var span = new Box(start, Math.Min(merged, movie.Frames - start), movie.Field);
            Array.Clear(mean);
            movie.Scan(span, (_, pixels) => Rows.Add(pixels, 1f / span.Frames, mean));
            Array.Clear(indices);
            Enlarge(look.Shade(mean, movie.Height, movie.Width), look, zoom, indices, width);
            foreach (Transient transient in subject.Result.Events.Where(transient =>
                    extents[transient.Id - 1].Intersect(span).Frames > 0))
            {
                byte colour = (byte)(Greys + Array.IndexOf(colours, KindColours.Of(transient.Kind)));
                Outline outline = Outline.Near(transient, Math.Clamp(transient.Peak.Frame, span.Start, span.End - 1));
                Trace(outline, (float)zoom / look.Binning, colour, indices, height, width);
            }

            Stamp(subject.Result.SecondsAtFrame(start), (double)span.End / movie.Frames, indices.AsSpan(height * width), width);
            gif.Write(indices);
        }

        gif.Finish();
    }

    private static byte[] Palette(int[] colours)
    {
        byte[] palette = new byte[3 * 256];
        for (int i = 0; i < Greys + colours.Length; i++)
        {
            int colour = i < Greys ? 0x010101 * (255 * i / (Greys - 1)) : colours[i - Greys];
            (palette[3 * i], palette[(3 * i) + 1], palette[(3 * i) + 2]) = (
                (byte)(colour >> 16),
                (byte)(colour >> 8),
                (byte)colour);
        }

        return palette;
    }

    private static void Enlarge(byte[] shades, GreyImage look, int zoom, byte[] indices, int width)
    {
        for (int y = 0; y < look.Height * zoom; y++)
        {
            int at = y * width;
            foreach (byte shade in shades.AsSpan(y / zoom * look.Width, look.Width))
            {
                for (int end = at + zoom; at < end; at++)
                {
                    indices[at] = (byte)(shade * Greys / 256);
                }
            }
        }
    }

    private static void Trace(Outline outline, float scale, byte colour, byte[] indices, int height, int width)
    {
        int thickness = scale >= 4 ? 2 : 1;
        foreach (int[] loop in outline.Loops)
        {
            for (int i = 0; i < loop.Length; i += 2)
            {
                int next = (i + 2) % loop.Length;
                int Low(int axis, int size) =>
                    Math.Clamp((int)(scale * Math.Min(loop[i + axis], loop[next + axis])), 0, Math.Max(0, size - thickness));
                int High(int axis, int size) =>
                    Math.Min(size, (int)(scale * Math.Max(loop[i + axis], loop[next + axis])) + thickness);
                for (int y = Low(0, height); y < High(0, height); y++)
                {
                    indices.AsSpan(((y * width) + Low(1, width))..((y * width) + High(1, width))).Fill(colour);
                }
            }
        }
    }

    private static void Stamp(double seconds, double progress, Span<byte> footer, int width)
    {
        var canvas = new Canvas(Footer, width, 0);
        canvas.Fill(0, 0, (int)(width * progress), 3, 0x909090);
        canvas.Write(FormattableString.Invariant($"{seconds:0.00} s"), width - 8, Footer - 6, 11, 0xFFFFFF, anchor: 1);
        for (int i = 0; i < footer.Length; i++)
        {
            footer[i] = (byte)(canvas.Pixels[3 * i] * Greys / 256);
        }
    }
}
