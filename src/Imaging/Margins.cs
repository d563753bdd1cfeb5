namespace AstroBeats.Imaging;

/// <summary>How many rows or columns at each side of a frame do not show the specimen.</summary>
/// <param name="Top">Rows at the top.</param>
/// <param name="Bottom">Rows at the bottom.</param>
/// <param name="Left">Columns at the left.</param>
/// <param name="Right">Columns at the right.</param>
public readonly record struct Margins(int Top, int Bottom, int Left, int Right)
{
    // A line that is missing for this share of the movie leaves too little to measure its pixels' rest and noise.
    private const double MostlyMissing = 1.0 / 3;

    /// <summary>A line that is back in view for less than this has no time to show its rest and an event.</summary>
    public static Duration ShortestView { get; } = Duration.Seconds(3);

    /// <summary>What the margins leave of a field.</summary>
    public Region Inside(Region field) =>
        new(Top, Left, Math.Max(0, field.Height - Top - Bottom), Math.Max(0, field.Width - Left - Right));

    /// <summary>The lines that are missing so often that they are left out of every frame.</summary>
    public static Margins Usual(IReadOnlyList<Margins> frames)
    {
        int Depth(Func<Margins, int> side) =>
            frames.Select(side).OrderDescending().ElementAt((int)(MostlyMissing * frames.Count));
        return new Margins(Depth(m => m.Top), Depth(m => m.Bottom), Depth(m => m.Left), Depth(m => m.Right));
    }

    /// <summary>The margins of a movie's frames as artefacts that are left out.</summary>
    /// <param name="kind">The artefacts' kind.</param>
    /// <param name="field">A frame.</param>
    /// <param name="frames">Each frame's margins.</param>
    /// <param name="gap">A line is also left out between two frames that miss it and are at most this far apart.</param>
    public static IEnumerable<Artefact> Describe(string kind, Region field, IReadOnlyList<Margins> frames, int gap)
    {
        Margins usual = Usual(frames);
        (Func<Margins, int> Depth, Func<int, Region> Strip)[] sides =
        [
            (m => m.Top, depth => field with { Height = depth }),
            (m => m.Bottom, depth => field with { Top = field.Height - depth, Height = depth }),
            (m => m.Left, depth => field with { Width = depth }),
            (m => m.Right, depth => field with { Left = field.Width - depth, Width = depth }),
        ];
        foreach (var (depthOf, strip) in sides)
        {
            int[] depths = [.. frames.Select(depthOf)];
            int always = depthOf(usual);
            List<Box> boxes = [];
            for (int depth = depths.Max(); depth > always; depth--)
            {
                // A spell at one depth needs no box of its own when a deeper one has the same frames.
                var spells = Runs.Where(depths.Length, frame => depths[frame] >= depth, gap)
                    .Select(run => new Box(run.Start, run.End - run.Start, strip(depth)))
                    .Where(spell => !boxes.Exists(deeper => deeper.Start == spell.Start && deeper.Frames == spell.Frames));
                boxes.AddRange([.. spells]);
            }

            boxes.AddRange(always > 0 ? [new Box(0, depths.Length, strip(always))] : []);
            foreach (Box box in boxes)
            {
                yield return new Artefact(kind, box, Treatment.LeftOut);
            }
        }
    }
}
