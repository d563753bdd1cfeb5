namespace AstroBeats.Formats;

/// <summary>A position in an image. Pixel (0, 0) covers 0 to 1 in both directions.</summary>
internal readonly record struct Corner(double Y, double X);

/// <summary>A point that someone marked, with its frame from 0 where the ROI gives one.</summary>
internal readonly record struct RoiPoint(int? Frame, double Y, double X)
{
    /// <inheritdoc cref="Roi.CountsImages"/>
    public bool CountsImages { get; init; }
}

/// <summary>An ImageJ region of interest: an area, a line or a set of points.</summary>
/// <param name="Name">Its name in the ROI Manager.</param>
/// <param name="Frame">Its frame, from 0; null when it belongs to all.</param>
internal sealed record Roi(string Name, int? Frame)
{
    /// <summary>
    /// Whether its frame is really its place among all the images of a stack, in which channels and planes take turns.
    /// </summary>
    public bool CountsImages { get; init; }

    /// <summary>The closed outlines of an area. A pixel is inside when an odd number of them surround its centre.</summary>
    public IReadOnlyList<Corner[]> Loops { get; init; } = [];

    /// <summary>The course of a line.</summary>
    public IReadOnlyList<Corner> Line { get; init; } = [];

    public double LineWidth { get; init; }

    public IReadOnlyList<RoiPoint> Points { get; init; } = [];

    public bool IsPoints => Points.Count > 0;

    /// <summary>The pixels that it covers inside a field, row after row.</summary>
    public IReadOnlyList<(int Y, int X)> Pixels(Region field)
    {
        if (IsPoints)
        {
            return [.. Points.Select(p => (Y: (int)Math.Floor(p.Y + 0.5), X: (int)Math.Floor(p.X + 0.5)))
                .Where(p => field.Contains(p.Y, p.X)).Distinct().Order()];
        }

        double radius = Line.Count > 0 ? Math.Max(1, LineWidth) / 2 : 0;
        Region box = Around([.. Line, .. Loops.SelectMany(loop => loop)], radius, field);
        bool[] inside = new bool[box.Area];
        Fill(inside, box);
        for (int i = 1; i < Line.Count; i++)
        {
            Stroke(inside, box, Line[i - 1], Line[i], radius, roundStart: i > 1);
        }

        var pixels = new List<(int Y, int X)>();
        for (int i = 0; i < inside.Length; i++)
        {
            if (inside[i])
            {
                pixels.Add((box.Top + (i / box.Width), box.Left + (i % box.Width)));
            }
        }

        return pixels;
    }

    private static Region Around(Corner[] corners, double margin, Region field)
    {
        if (corners.Length == 0)
        {
            return default;
        }

        int top = (int)Math.Floor(corners.Min(c => c.Y) - margin);
        int left = (int)Math.Floor(corners.Min(c => c.X) - margin);
        int bottom = (int)Math.Ceiling(corners.Max(c => c.Y) + margin);
        int right = (int)Math.Ceiling(corners.Max(c => c.X) + margin);
        return new Region(top, left, bottom - top, right - left).Intersect(field);
    }

    private static void Stroke(bool[] inside, Region box, Corner from, Corner to, double radius, bool roundStart)
    {
        Region near = Around([from, to], radius, box);
        double down = to.Y - from.Y;
        double right = to.X - from.X;
        double length = double.Hypot(down, right);
        for (int y = near.Top; y < near.Bottom; y++)
        {
            for (int x = near.Left; x < near.Right; x++)
            {
                double dy = y + 0.5 - from.Y;
                double dx = x + 0.5 - from.X;
                double along = ((dy * down) + (dx * right)) / length;
                double across = ((dy * right) - (dx * down)) / length;
                inside[box.IndexOf(y, x)] |= (along >= -0.5 && along <= length + 0.5 && across > -radius && across <= radius)
                    || (roundStart && (dy * dy) + (dx * dx) < radius * radius);
            }
        }
    }

    // Each edge flips the pixels to its right. As in ImageJ, a centre exactly on an edge is in the area to its left or above it.
    private void Fill(bool[] inside, Region box)
    {
        foreach (Corner[] loop in Loops)
        {
            for (int i = 0; i < loop.Length && box.Area > 0; i++)
            {
                Corner a = loop[i];
                Corner b = loop[(i + 1) % loop.Length];
                int end = Math.Min(box.Bottom, (int)Math.Floor(Math.Max(a.Y, b.Y) + 0.5));
                for (int y = Math.Max(box.Top, (int)Math.Floor(Math.Min(a.Y, b.Y) + 0.5)); y < end; y++)
                {
                    int x = Math.Max(box.Left, (int)Math.Floor(a.X + ((y + 0.5 - a.Y) * (b.X - a.X) / (b.Y - a.Y)) + 0.5 + 1e-8));
                    if (x < box.Right)
                    {
                        inside[box.IndexOf(y, x)] ^= true;
                    }
                }
            }
        }

        for (int i = 1; i < inside.Length; i++)
        {
            inside[i] ^= i % box.Width != 0 && inside[i - 1];
        }
    }
}
