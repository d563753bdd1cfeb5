namespace AstroBeats.Plugins;

/// <summary>All that defines the two filters: each cell's weight, the baseline's windows, and the kernels in time and space.</summary>
internal sealed record FilterDesign(
    float[] Weights, Knots Baseline, TimeTemplate Time, float[] Narrow, float[] Wide, float WideLimit, ActionPotentials Spikes);

/// <summary>Streams the narrow and the wide filter's responses, before they are scaled to σ.</summary>
internal sealed class FilterResponses(BinnedResidual cells, FilterDesign design)
{
    public delegate void Visitor(int frame, Span<float> narrow, Span<float> wide);

    public SignalMap Cells => cells;

    public FilterDesign Design => design;

    public void Scan(Box box, Visitor visit)
    {
        var (template, peak) = design.Time;
        Region kept = box.Region, held = kept.Grow(Math.Max(design.Narrow.Length, design.Wide.Length) / 2).Intersect(cells.Field);
        Box centred = new Box(box.Start - peak, box.Frames + template.Length - 1, held).Intersect(cells.Bounds);
        using Scratch recent = new(held.Area, template.Length), weights = new(held.Area);
        using Scratch summed = new(held.Area), responses = new(kept.Area, 2);
        Tiles.Crop(design.Weights, cells.Field, held, weights.Span);
        int[] offsets = new int[template.Length];
        float[] taps = new float[template.Length];
        int next = box.Start;

        void Respond(int frame)
        {
            // Frames outside the movie or in an action potential are left out, and the rest scaled to the same noise.
            int count = 0;
            for (int k = 0; k < template.Length && !design.Spikes.Covers(frame); k++)
            {
                if (frame - peak + k is var other && other >= 0 && other < cells.Frames && !design.Spikes.Covers(other))
                {
                    (offsets[count], taps[count]) = (recent.OffsetOf(other), template[k]);
                    count++;
                }
            }

            Span<float> used = taps.AsSpan(0, count);
            float norm = (float)Math.Sqrt(Reductions.Dot(used, used));
            foreach (ref float tap in used)
            {
                tap /= norm;
            }

            WeightedSum.Compute(recent.All, offsets.AsSpan(0, count), used, summed.Span);
            Rows.Multiply(summed.Span, weights.Span, summed.Span);
            Filter.Smooth(summed.Span, held, design.Narrow, responses[0], kept);
            Rows.Clamp(summed.Span, -design.WideLimit, design.WideLimit);
            Filter.Smooth(summed.Span, held, design.Wide, responses[1], kept);
            visit(frame, responses[0], responses[1]);
        }

        using var baseline = new RollingWindow(
            design.Baseline,
            centred,
            held.Area,
            (frames, planes, median) => StackMedian.Compute(frames, CalmIfAny(planes), median),
            (frame, pixels, low, high, part) =>
            {
                Interpolation.Subtract(pixels, low, high, part, recent[frame]);
                while (next < box.End && Math.Min(next - peak + template.Length, cells.Frames) - 1 <= frame)
                {
                    Respond(next++);
                }
            });

        Box read = design.Baseline.Support(centred);
        for (int frame = read.Start; frame < read.End; frame++)
        {
            cells.Read(frame, held, baseline.Slot(frame));
            baseline.Advance(frame);
        }
    }

    private IEnumerable<int> CalmIfAny(IEnumerable<int> frames) =>
        frames.All(design.Spikes.Covers) ? frames : frames.Where(frame => !design.Spikes.Covers(frame));
}
