using AstroBeats.Imaging;

namespace AstroBeats.Evaluation;

/// <summary>
/// The voxels that somebody drew for one event, on one frame or several, counted from the start of the movie's file.
/// </summary>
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

    // A stack is read in order, which is how the labeller needs its voxels.
    private static List<Shape> Split(List<Voxel> voxels) =>
    [
        .. ConnectedComponents.Groups([.. voxels], Adjacency.Corners)
            .Select((group, index) => new Shape($"{index + 1}", Array.ConvertAll(group, member => voxels[member]))),
    ];
}
