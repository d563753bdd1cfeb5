namespace AstroBeats.Plugins;

/// <summary>Finds detections that light links, that peak together and that rise and fall alike. Two synapses seldom do.</summary>
internal sealed class HotSpots(Detection[] detections, CoreTraces traces, int separation, float maxDifference)
{
    // Two traces of one event differ by noise alone, whose χ² a frame is 1 ± √(2 / frames).
    // They may be this many deviations out.
    private const double Tolerance = 2;

    // The light that links two spots is at least this share of the weaker one's.
    private const float LeastBridge = 0.22f;

    private const int FewestFrames = 4;

    private readonly BoxIndex peaks = new(detections.Select(detection => Box.Of(detection.Peak)));

    /// <summary>The numbers of the later detections that are spots of the same event as this one.</summary>
    public IEnumerable<int> Partners(int index) => peaks.Overlapping(Box.Of(detections[index].Peak).Grow(1, separation))
        .Where(other => separation > 0 && other > index && AreOne(detections[index], detections[other]));

    /// <summary>The pixel with the most signal where two detections touch on the first one's peak frame; null if none.</summary>
    private static Voxel? Saddle(Detection a, Detection b)
    {
        Dictionary<Voxel, float> OnPeakFrame(Detection detection) => detection.Cells.ToArray().Zip(detection.Signal.ToArray())
            .Where(pair => pair.First.Frame == a.Peak.Frame)
            .ToDictionary();
        Dictionary<Voxel, float> others = OnPeakFrame(b);
        (int Down, int Across)[] steps = [(-1, 0), (1, 0), (0, -1), (0, 1)];
        var passes =
            from cell in OnPeakFrame(a)
            from step in steps
            let next = cell.Key with { Y = cell.Key.Y + step.Down, X = cell.Key.X + step.Across }
            where others.ContainsKey(next)
            orderby Math.Min(cell.Value, others[next]) descending
            select (Voxel?)Between(cell.Key, next);
        return passes.FirstOrDefault();

        Voxel Between(Voxel one, Voxel two) =>
            one with { Y = (one.Y + two.Y + 1) * a.Binning / 2, X = (one.X + two.X + 1) * a.Binning / 2 };
    }

    private bool AreOne(Detection a, Detection b)
    {
        var (strong, weak) = a.Strength >= b.Strength ? (a, b) : (b, a);
        if (a.Extent.Grow(0, 1).Intersect(b.Extent).Volume == 0 || Saddle(strong, weak) is not { } saddle)
        {
            return false;
        }

        int start = strong.Peak.Frame - (traces.Reach / 2);
        int end = strong.Peak.Frame + traces.Reach;
        CoreTrace model = traces.Of(strong, start, end);
        CoreTrace other = traces.Of(weak, start, end);
        CoreTrace bridge = traces.Around(saddle, start, end);
        int frames = model.Values.Length;
        if (frames < FewestFrames || !other.Spans(model) || !bridge.Spans(model))
        {
            return false;
        }

        // The other traces are fitted by the stronger one, scaled and shifted.
        Rows.Scale(model.Values, 1, -model.Values.Average(), model.Values);
        float norm = (float)Math.Sqrt(Reductions.Dot(model.Values, model.Values));
        float GainOf(CoreTrace trace) => (float)Reductions.Dot(model.Values, trace.Values) / norm / norm;
        float gain = GainOf(other);
        float highestBridge = GainOf(bridge) + (bridge.Noise / norm);

        float height = gain * (model.Values.Max() - model.Values.Min());
        Rows.Add(model.Values, -gain, other.Values);
        Rows.Scale(other.Values, 1, -other.Values.Average(), other.Values);
        double misfit = Reductions.Dot(other.Values, other.Values) / (frames - 2);
        double noise = Math.Pow(other.Noise, 2) + Math.Pow(gain * model.Noise, 2);
        double allowed = (noise * (1 + (Tolerance * Math.Sqrt(2.0 / (frames - 2))))) + Math.Pow(maxDifference * height, 2);
        return gain > 0 && misfit <= allowed && highestBridge >= LeastBridge * Math.Min(1, gain);
    }
}
