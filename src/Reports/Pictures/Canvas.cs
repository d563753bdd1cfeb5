namespace AstroBeats.Reports;

/// <summary>A picture to draw on, with smooth edges. Colours are 0xRRGGBB, and what falls outside is clipped.</summary>
internal sealed class Canvas
{
    // How much of each pixel the current stroke covers, so that its joints are not painted twice.
    private readonly byte[] coverage;
    private readonly List<int> covered = [];

    public Canvas(int height, int width, int colour)
    {
        Height = height;
        Width = width;
        Pixels = new byte[3 * height * width];
        coverage = new byte[height * width];
        Fill(0, 0, width, 1, colour);
        for (int y = 1; y < height; y++)
        {
            Array.Copy(Pixels, 0, Pixels, 3 * y * width, 3 * width);
        }
    }

    public int Height { get; }

    public int Width { get; }

    /// <summary>Red, green and blue for each pixel, row after row.</summary>
    public byte[] Pixels { get; }

    public void Fill(int left, int top, int right, int bottom, int colour, int opacity = 255)
    {
        for (int y = Math.Max(0, top); y < Math.Min(Height, bottom); y++)
        {
            for (int x = Math.Max(0, left); x < Math.Min(Width, right); x++)
            {
                Blend((y * Width) + x, colour, opacity);
            }
        }
    }

    /// <summary>Adds a line with round ends to the stroke that <see cref="Paint"/> finishes. One of no length is a dot.</summary>
    public void Line(float x0, float y0, float x1, float y1, float thickness)
    {
        float reach = (thickness / 2) + 0.5f;
        float right = x1 - x0;
        float down = y1 - y0;
        float inverse = 1 / Math.Max(1e-6f, (right * right) + (down * down));
        int firstX = Math.Max(0, (int)(Math.Min(x0, x1) - reach));
        int lastX = Math.Min(Width - 1, (int)(Math.Max(x0, x1) + reach));
        int firstY = Math.Max(0, (int)(Math.Min(y0, y1) - reach));
        int lastY = Math.Min(Height - 1, (int)(Math.Max(y0, y1) + reach));
        for (int y = firstY; y <= lastY; y++)
        {
            for (int x = firstX; x <= lastX; x++)
            {
                float dx = x + 0.5f - x0;
                float dy = y + 0.5f - y0;
                float along = Math.Clamp(((dx * right) + (dy * down)) * inverse, 0, 1);
                dx = dx - (along * right);
                dy = dy - (along * down);
                int amount = Math.Min(255, (int)(255 * (reach - MathF.Sqrt((dx * dx) + (dy * dy)))));
                int pixel = (y * Width) + x;
                if (amount > coverage[pixel])
                {
                    if (coverage[pixel] == 0)
                    {
                        covered.Add(pixel);
                    }

                    coverage[pixel] = (byte)amount;
                }
            }
        }
    }

    /// <summary>Paints the lines added since the last call.</summary>
    public void Paint(int colour, int opacity = 255)
    {
        foreach (int pixel in covered)
        {
            Blend(pixel, colour, coverage[pixel] * opacity / 255);
            coverage[pixel] = 0;
        }

        covered.Clear();
    }

    /// <summary>
    /// Draws a grey image over a rectangle inside the canvas: interpolated, or as blocks where a pixel is large enough to
    /// count.
    /// </summary>
    public void Draw(byte[] grey, int height, int width, Region place)
    {
        bool blocks = place.Width > 6 * width;

        // The source position of a target pixel's centre, in 256ths.
        int Source(int target, int targets, int sources) => blocks
            ? 256 * (int)((target + 0.5) * sources / targets)
            : Math.Clamp((int)(256 * (((target + 0.5) * sources / targets) - 0.5)), 0, 256 * (sources - 1));
        int[] columns = new int[place.Width];
        int[] row = new int[width + 1];
        for (int x = 0; x < columns.Length; x++)
        {
            columns[x] = Source(x, place.Width, width);
        }

        for (int y = 0; y < place.Height; y++)
        {
            int source = Source(y, place.Height, height);
            int above = (source >> 8) * width;
            int below = Math.Min(height - 1, (source >> 8) + 1) * width;
            for (int x = 0; x < width; x++)
            {
                row[x] = (grey[above + x] * (256 - (source & 255))) + (grey[below + x] * (source & 255));
            }

            int at = 3 * (((place.Top + y) * Width) + place.Left);
            foreach (int column in columns)
            {
                int value = ((row[column >> 8] * (256 - (column & 255))) + (row[(column >> 8) + 1] * (column & 255))) >> 16;
                Pixels[at] = Pixels[at + 1] = Pixels[at + 2] = (byte)value;
                at += 3;
            }
        }
    }

    private void Blend(int pixel, int colour, int opacity)
    {
        for (int channel = 0, at = 3 * pixel; channel < 3; channel++, at++)
        {
            Pixels[at] += (byte)((((colour >> (16 - (8 * channel))) & 255) - Pixels[at]) * opacity / 255);
        }
    }
}
