namespace AstroBeats.Reports;

/// <summary>Marks in the overview where and when no event was sought.</summary>
internal static class LeftOutMarks
{
    // The hatching's lines, in pixels of the picture.
    private const int Spacing = 12;
    private const int Thickness = 3;
    private const int LineOpacity = 190;
    private const int WashOpacity = 45;
    private const int BandOpacity = 110;

    private static readonly int Colour = KindColours.Of(Treatment.LeftOut);

    /// <summary>Hatches the areas that are left out for the whole movie, on a picture of the field at a place.</summary>
    public static void HatchAreas(Canvas canvas, Subject subject, Region place)
    {
        Region field = subject.Bounds.Region;
        Box[] areas = [.. subject.Result.Facts.Artefacts.LeftOut.Where(box => box.Frames >= subject.Bounds.Frames)];
        if (areas.Length == 0)
        {
            return;
        }

        float[] frames = TintedField.FramesIn(areas, field);
        for (int y = 0; y < place.Height; y++)
        {
            for (int x = 0; x < place.Width; x++)
            {
                int row = (int)((y + 0.5) * field.Height / place.Height);
                int column = (int)((x + 0.5) * field.Width / place.Width);
                if (frames[field.IndexOf(row, column)] > 0)
                {
                    int opacity = (y + x) % Spacing < Thickness ? LineOpacity : WashOpacity;
                    canvas.Fill(place.Left + x, place.Top + y, place.Left + x + 1, place.Top + y + 1, Colour, opacity);
                }
            }
        }
    }

    /// <summary>Shades the frames that are left out, on a plot of time at a place.</summary>
    public static void ShadeFrames(Canvas canvas, Subject subject, Region place)
    {
        int ColumnOf(int frame) => (int)(place.Width * subject.ShareAt(frame));
        var columns =
            new FrameRanges(subject.Result.FramesLeftOut.Runs.Select(run => (ColumnOf(run.Start), ColumnOf(run.End) + 1)));
        foreach (var (start, end) in columns.Within(0, place.Width).Runs)
        {
            canvas.Fill(place.Left + start, place.Top, place.Left + end, place.Bottom, Colour, BandOpacity);
        }
    }
}
