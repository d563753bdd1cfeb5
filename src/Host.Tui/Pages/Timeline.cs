namespace AstroBeats.Host.Tui;

/// <summary>Two rows across the movie's length: how many events there are when, and the frame on show.</summary>
internal static class Timeline
{
    public const int Height = 2;

    private const string Bars = " ▁▂▃▄▅▆▇";

    public static void Draw(Surface surface, Session session)
    {
        int frames = session.Document!.Movie.Frames;
        int width = Math.Max(1, surface.Width);
        int ColumnOf(int frame) => (int)(((2L * frame) + 1) * width / (2L * frames));
        int[] counts = new int[width];
        foreach (EventRow row in session.Table.Rows.Where(row => row.Verdict != Verdict.Rejected))
        {
            counts[ColumnOf(row.Peak.Frame)]++;
        }

        double most = Math.Max(3, counts.Max());
        surface.Write(
            0, 0, string.Concat(counts.Select(count => Bars[(int)Math.Ceiling(count / most * (Bars.Length - 1))])), Theme.Accent);
        int now = ColumnOf(session.Viewer.Frame);
        surface.Write(0, 1, new string('━', now));
        surface.Write(now, 1, new string('─', width - now), Theme.Faint);
        foreach (var (start, end) in session.Findings?.Result.FramesLeftOut.Runs ?? [])
        {
            surface.Write(ColumnOf(start), 1, new string('×', ColumnOf(end - 1) - ColumnOf(start) + 1), Theme.Caution);
        }

        foreach (ActionPotential spike in session.Findings?.Result.ActionPotentials ?? new ActionPotentials([]))
        {
            surface.Write(ColumnOf(spike.Frame), 1, "A", Theme.Caution);
        }

        surface.Write(now, 1, "●", Theme.Key);
        surface.OnClick((column, _) => session.Viewer.Seek((int)((long)column * frames / width)));
    }
}
