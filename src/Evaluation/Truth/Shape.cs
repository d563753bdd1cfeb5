using AstroBeats.Formats;
using AstroBeats.Imaging;

namespace AstroBeats.Evaluation;

/// <summary>The voxels that somebody drew for one event, on one frame or several, counted from the start of the movie's file.</summary>
internal sealed record Shape(string Id, Voxel[] Voxels)
{
    /// <summary>The event at the middle of its largest frame.</summary>
    public TrueEvent ToEvent()
    {
        Voxel[] largest = [.. Voxels.GroupBy(voxel => voxel.Frame).MaxBy(frame => frame.Count())!];
        return new TrueEvent(
            Id, largest[0].Frame, largest.Average(voxel => voxel.Y), largest.Average(voxel => voxel.X))
        { Outline = largest };
    }

    /// <summary>Each label of a stack; or, if it is a binary mask, each group of touching voxels.</summary>
    public static List<Shape> ReadLabels(string path, TruthContext context, CancellationToken cancellation)
    {
        Dictionary<int, List<Voxel>> labels = ReadAll(path, context, cancellation);
        return labels.Count == 1
            ? Split(labels.Values.First())
            : [.. labels.OrderBy(label => label.Key).Select(label => new Shape($"{label.Key}", [.. label.Value]))];
    }

    /// <summary>The voxels of each value of a stack.</summary>
    public static Dictionary<int, List<Voxel>> ReadAll(string path, TruthContext context, CancellationToken cancellation)
    {
        Box bounds;
        using (MovieFile stack = MovieOpener.OpenSequential(path, new MovieSelection(), []))
        {
            bounds = stack.Bounds;
        }

        if (context.Movie is { } movie)
        {
            // The stack covers the whole file, of which --frames may have taken a part. Reading refuses any other size.
            int end = context.FirstFrame + movie.Frames;
            bounds = new Box(0, movie.Selection.EndFrame is null ? end : Math.Max(end, bounds.Frames), context.Field);
        }

        return LabelStack.Read(path, bounds, cancellation);
    }

    private static List<Shape> Split(List<Voxel> voxels)
    {
        Dictionary<Voxel, int> indexOf = voxels.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var groups = new DisjointSets(voxels.Count);
        foreach (var (index, (frame, y, x)) in voxels.Index())
        {
            // The 13 neighbours that come before a voxel; the other 13 find it themselves.
            for (int n = 0; n < 13; n++)
            {
                if (indexOf.TryGetValue(new Voxel(frame + (n / 9) - 1, y + (n / 3 % 3) - 1, x + (n % 3) - 1), out int other))
                {
                    groups.Join(index, other);
                }
            }
        }

        return [.. voxels.GroupBy(voxel => groups.Find(indexOf[voxel])).Select((group, index) => new Shape($"{index + 1}", [.. group]))];
    }
}
