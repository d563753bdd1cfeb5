namespace AstroBeats.Results;

/// <summary>
/// The time in which events could be seen, in some frames of a movie: all of it, less what was left out and what action
/// potentials hid. Each of those counts only where it occurs, and once where they overlap.
/// </summary>
internal sealed class ObservedTime
{
    private readonly MovieClock clock;
    private readonly Region field;
    private readonly int firstFrame;
    private readonly int endFrame;
    private readonly BlindPatch[] patches;
    private readonly Lazy<double[]> shares;

    /// <param name="facts">The movie.</param>
    /// <param name="firstFrame">The first frame that counts.</param>
    /// <param name="endFrame">One past the last.</param>
    /// <param name="area">The pixels to average over; the whole field when null or empty.</param>
    public ObservedTime(MovieFacts facts, int firstFrame, int endFrame, DendriteMask? area)
    {
        clock = facts.Clock;
        field = facts.Bounds.Region;
        this.firstFrame = firstFrame;
        this.endFrame = endFrame;
        var span = new Box(firstFrame, endFrame - firstFrame, field);
        IEnumerable<BlindPatch> leftOut = facts.Artefacts.LeftOut.Select(box => new BlindPatch(box.Intersect(span), null));
        IEnumerable<BlindPatch> flashes = facts.ActionPotentials.Select(spike =>
            new BlindPatch(new Box(spike.FirstFrame, spike.LastFrame + 1 - spike.FirstFrame, field).Intersect(span), spike.Cell));
        patches = [.. leftOut.Concat(flashes).Where(patch => patch.Box.Volume > 0).OrderBy(patch => patch.Box.Start)];
        shares = new(() => SharesInView(area is { Area: > 0 } ? area : null));
    }

    /// <summary>The mean over the area.</summary>
    public double Seconds => Between(firstFrame, endFrame);

    /// <summary>The mean over the area, in the frames from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public double Between(int first, int end)
    {
        double[] inView = shares.Value;
        double seconds = 0;
        end = Math.Min(end, endFrame);

        // Frames that are alike are timed together, so that a movie with nothing hidden gives exactly its duration.
        int start = Math.Max(first, firstFrame);
        for (int frame = start + 1; frame <= end; frame++)
        {
            if (frame == end || inView[frame - firstFrame] != inView[start - firstFrame])
            {
                seconds += inView[start - firstFrame] * clock.Between(start, frame);
                start = frame;
            }
        }

        return seconds;
    }

    /// <summary>
    /// The runs of frames in which most of the area could not be seen, each from its first to one past its last.
    /// </summary>
    public IEnumerable<(int Start, int End)> BlindSpans()
    {
        bool IsBlind(int frame) => frame < endFrame && shares.Value[frame - firstFrame] < 0.5;
        for (int frame = firstFrame; frame < endFrame; frame++)
        {
            int start = frame;
            while (IsBlind(frame))
            {
                frame++;
            }

            if (frame > start)
            {
                yield return (start, frame);
            }
        }
    }

    /// <summary>The time at one point of the reference image.</summary>
    public double SecondsAt(double y, double x)
    {
        int row = Math.Clamp((int)Math.Round(y), 0, field.Height - 1);
        int column = Math.Clamp((int)Math.Round(x), 0, field.Width - 1);
        double seconds = 0;
        int visibleFrom = firstFrame;
        foreach (BlindPatch patch in patches.Where(patch => patch.Hides(row, column)))
        {
            seconds += clock.Between(visibleFrom, Math.Max(visibleFrom, patch.Box.Start));
            visibleFrom = Math.Max(visibleFrom, patch.Box.End);
        }

        return seconds + clock.Between(visibleFrom, endFrame);
    }

    // Goes through the frames with a count of the patches over each pixel, so a patch costs its area twice however long it lasts.
    private double[] SharesInView(DendriteMask? area)
    {
        ILookup<int, BlindPatch> starting = patches.ToLookup(patch => patch.Box.Start);
        ILookup<int, BlindPatch> ending = patches.ToLookup(patch => patch.Box.End);
        int[]? covers = null;
        int wholeFieldCovers = 0;
        int hiddenPixels = 0;

        void Change(BlindPatch patch, int by)
        {
            Region region = patch.Box.Region;
            if (patch.Cell is null && region == field)
            {
                wholeFieldCovers += by;
                return;
            }

            covers ??= new int[field.Area];
            for (int y = region.Top; y < region.Bottom; y++)
            {
                for (int x = region.Left; x < region.Right; x++)
                {
                    if (area?[y, x] != false && patch.Cell?[y, x] != false)
                    {
                        ref int count = ref covers[field.IndexOf(y, x)];
                        hiddenPixels += Math.Sign(count + by) - Math.Sign(count);
                        count += by;
                    }
                }
            }
        }

        double[] inView = new double[endFrame - firstFrame];
        for (int frame = firstFrame; frame < endFrame; frame++)
        {
            foreach (BlindPatch patch in ending[frame])
            {
                Change(patch, -1);
            }

            foreach (BlindPatch patch in starting[frame])
            {
                Change(patch, +1);
            }

            inView[frame - firstFrame] = wholeFieldCovers > 0 ? 0 : 1 - ((double)hiddenPixels / (area?.Area ?? field.Area));
        }

        return inView;
    }

    private sealed record BlindPatch(Box Box, DendriteMask? Cell)
    {
        public bool Hides(int y, int x) => Box.Region.Contains(y, x) && Cell?[y, x] != false;
    }
}
