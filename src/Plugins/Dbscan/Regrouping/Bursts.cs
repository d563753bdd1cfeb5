namespace AstroBeats.Plugins;

/// <summary>Splits a detection in time where its trace falls and rises again.</summary>
internal sealed class Bursts(Detections detections, CoreTraces traces, float minProminence, Calibration scale)
{
    // The highest and lowest of n noisy values lie about 2 √(2 ln n) apart. A peak must be this many σ more prominent than that.
    private const float Margin = 1.2f;

    // Two peaks and the dip between them take this many frames of the signal map.
    private const int FewestFrames = 4;

    // A neighbour that peaks within this distance lights the core too.
    private static readonly Distance Spill = Distance.Microns(2.5);

    private readonly BoxIndex neighbours =
        new(detections.Select(other => Box.Of(other.Peak).Grow(1, scale.WholePixels(Spill, least: 4))));

    public Detection[] Split(Detection detection)
    {
        if (detection.Signal.IsEmpty || minProminence >= 1 || detection.Extent.Frames < FewestFrames)
        {
            return [detection];
        }

        Voxel peak = detection.Peak;
        int size = detection.Binning;
        var cells = new VoxelList(detection.Cells.ToArray(), detection.Signal.ToArray());
        int[] frames =
            [.. cells.Voxels.Where(cell => cell.Y == peak.Y / size && cell.X == peak.X / size).Select(cell => cell.Frame)];
        CoreTrace trace = traces.Of(detection, frames.Min() - traces.Reach, frames.Max() + 1 + traces.Reach);
        float[] values = trace.Values;
        float height = values[peak.Frame - trace.Start] - values.Min();
        float least = Math.Max(minProminence * height, trace.Noise * (Margin + (2 * MathF.Sqrt(2 * MathF.Log(frames.Length)))));

        bool IsOwn(int top) => frames.Contains(trace.Start + top) && neighbours
            .Overlapping(Box.Of(peak with { Frame = trace.Start + top })).All(i => ReferenceEquals(detections[i], detection));
        int main = peak.Frame - trace.Start;
        int[] tops = [.. Tops(values, least).Where(top => Math.Abs(top - main) <= 1 || IsOwn(top))];
        if (tops.Length < 2)
        {
            return [detection];
        }

        int[] troughs = [.. tops.Zip(tops.Skip(1), (a, b) => trace.Start + Array.IndexOf(values, values[a..b].Min(), a))];
        int[] parts = Array.ConvertAll(cells.Voxels, cell => troughs.Count(trough => cell.Frame > trough));
        return [.. tops.Select((top, part) => Part(detection, cells.Where(i => parts[i] == part), trace.Start + top))];
    }

    /// <summary>The peaks that a trace climbs to, and then falls from, by at least so much.</summary>
    private static IEnumerable<int> Tops(float[] values, float least)
    {
        int low = 0;
        int high = 0;
        bool isRising = false;
        for (int k = 1; k < values.Length; k++)
        {
            if (isRising && values[k] < values[high] - least)
            {
                yield return high;
                isRising = false;
                low = k;
            }

            low = !isRising && values[k] < values[low] ? k : low;
            if (isRising ? values[k] > values[high] : values[k] > values[low] + least)
            {
                isRising = true;
                high = k;
            }
        }

        if (isRising)
        {
            yield return high;
        }
    }

    private static Detection Part(Detection whole, VoxelList cells, int frame)
    {
        var cell = new Voxel(frame, whole.Peak.Y / whole.Binning, whole.Peak.X / whole.Binning);
        int index = Array.IndexOf(cells.Voxels, cell);
        Detection part = Detection.FromCells(cells.Voxels, cells.Weights, whole.Binning) with { Confidence = whole.Confidence };
        return index < 0 ? part : part with { Peak = whole.Peak with { Frame = frame }, Strength = cells.Weights[index] };
    }
}
