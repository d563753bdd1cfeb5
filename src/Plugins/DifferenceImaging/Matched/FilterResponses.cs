namespace AstroBeats.Plugins;

/// <summary>
/// All that defines the two filters: the cells' noise, the baseline's windows, and the kernels in time and space.
/// </summary>
internal sealed record FilterDesign(
    CellNoise Noise, Knots Baseline, TimeTemplate Time, float[] Narrow, float[] Wide, float WideLimit, BlindSpots Blind);

/// <summary>Streams the narrow and the wide filter's responses, before they are scaled to σ.</summary>
internal sealed class FilterResponses(BinnedMovie cells, FilterDesign design)
{
    /// <summary>
    /// Takes a frame's responses, and the share of one frame's skewness that the filter in time leaves in them.
    /// </summary>
    public delegate void Visitor(int frame, Span<float> narrow, Span<float> wide, float skewShare);

    public BinnedMovie Cells => cells;

    public FilterDesign Design => design;

    /// <summary>Visits the frames of a box in order: all of them, or those that are wanted.</summary>
    public void Scan(Box box, Visitor visit, Func<int, bool>? isWanted = null)
    {
        var (template, peak) = design.Time;
        BlindSpots blind = design.Blind;
        Region kept = box.Region;
        Region held = kept.Grow(Math.Max(design.Narrow.Length, design.Wide.Length) / 2).Intersect(cells.Field);
        Box centred = new Box(box.Start - peak, box.Frames + template.Length - 1, held).Intersect(cells.Bounds);
        using Scratch recent = new(held.Area, template.Length);
        using Scratch weights = new(held.Area);
        using Scratch excess = new(held.Area);
        using Scratch summed = new(held.Area);
        using Scratch responses = new(kept.Area, 2);
        Tiles.Crop(design.Noise.Weights, cells.Field, held, weights.Span);
        Tiles.Crop(design.Noise.Excess, cells.Field, held, excess.Span);
        int[] offsets = new int[template.Length];
        float[] taps = new float[template.Length];
        int next = box.Start;

        void Respond(int frame)
        {
            // Frames that are hidden or outside the movie are left out, and the rest scaled to the same noise.
            int count = 0;
            for (int k = 0; k < template.Length && !blind.HidesFrame(frame); k++)
            {
                if (frame - peak + k is var other && other >= 0 && other < cells.Frames && !blind.HidesFrame(other))
                {
                    offsets[count] = recent.OffsetOf(other);
                    taps[count++] = template[k];
                }
            }

            Span<float> used = taps.AsSpan(0, count);
            float norm = (float)Math.Sqrt(Reductions.Dot(used, used));
            float skewShare = 0;
            foreach (ref float tap in used)
            {
                tap /= norm;
                skewShare += tap * tap * tap;
            }

            WeightedSum.Compute(recent.All, offsets.AsSpan(0, count), used, summed.Span);
            Rows.Multiply(summed.Span, weights.Span, summed.Span);
            Filter.Smooth(summed.Span, held, design.Narrow, responses[0], kept);
            Rows.Clamp(summed.Span, -design.WideLimit, design.WideLimit);
            Filter.Smooth(summed.Span, held, design.Wide, responses[1], kept);
            blind.Clear(frame, kept, cells.Binning, responses[0]);
            blind.Clear(frame, kept, cells.Binning, responses[1]);
            visit(frame, responses[0], responses[1], skewShare);
        }

        // The baseline is the noise's mean: the median, which events hardly move, plus what the skew puts between the two.
        void Baseline(Scratch frames, int knot, int count, Scratch levels)
        {
            IEnumerable<int> planes = design.Baseline.FramesOf(knot);
            Span<float> level = levels[knot];
            StackMedian.Compute(
                frames, planes.All(blind.HidesFrame) ? planes : planes.Where(frame => !blind.HidesFrame(frame)), level);
            Rows.Add(excess.Span, 1, level);
        }

        using var baseline = new RollingWindow(design.Baseline, centred, held.Area, Baseline, (frame, pixels, low, high, part) =>
        {
            Interpolation.Subtract(pixels, low, high, part, recent[frame]);
            blind.Clear(frame, held, cells.Binning, recent[frame]);
            while (next < box.End && Math.Min(next - peak + template.Length, cells.Frames) - 1 <= frame)
            {
                if (isWanted?.Invoke(next) ?? true)
                {
                    Respond(next);
                }

                next++;
            }
        });

        Box read = design.Baseline.Support(centred);
        for (int frame = read.Start; frame < read.End; frame++)
        {
            cells.Read(frame, held, baseline.Slot(frame));
            blind.Clear(frame, held, cells.Binning, baseline.Slot(frame));
            baseline.Advance(frame);
        }
    }
}
