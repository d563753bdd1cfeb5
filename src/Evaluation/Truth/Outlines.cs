namespace AstroBeats.Evaluation;

/// <summary>Gives true events their outlines from another file.</summary>
internal static class Outlines
{
    // A mark may be this many pixels beside the outline that was drawn for it, and this many frames from it.
    private const int Pixels = 2;
    private const int Frames = 6;

    /// <summary>Pairs events with shapes one to one: by id where the two are in the same place, otherwise by nearness.</summary>
    public static GroundTruth Attach(GroundTruth truth, IReadOnlyList<Shape> shapes, string path, int firstFrame)
    {
        var slices = shapes
            .SelectMany(
                (shape, index) =>
                    shape.Voxels.Select(voxel => voxel with { Frame = voxel.Frame - firstFrame })
                        .GroupBy(voxel => voxel.Frame)
                        .Select(frame => new Slice(index, [.. frame])))
            .ToLookup(slice => slice.Voxels[0].Frame);
        (Slice Slice, double Cost)[] Near(TrueEvent target) =>
        [
            .. (
                from frame in Enumerable.Range(target.Voxel.Frame - Frames, (2 * Frames) + 1)
                from slice in slices[frame]
                where slice.Reach.Contains(target.Voxel.Y, target.Voxel.X)
                let gap = slice.Voxels.Min(voxel => double.Hypot(voxel.Y - target.Y, voxel.X - target.X))
                where gap <= Pixels
                let cost = gap
                    + ((Pixels + 1) * Math.Abs(frame - target.Voxel.Frame))
                    + (shapes[slice.Shape].Id == target.Id ? 0 : 0.5)
                orderby cost
                select (slice, cost)).DistinctBy(option => option.slice.Shape),
        ];

        (Slice Slice, double Cost)[][] options = [.. truth.Events.Select(Near)];
        int[] chosen = Assignment.Solve(
            [.. options.Select(near => Array.ConvertAll(near, o => (o.Slice.Shape, o.Cost)))],
            shapes.Count);
        truth = truth with
        {
            OutlineFile = path,
            Events =
            [
                .. truth.Events.Select(
                    (target, i) =>
                        chosen[i] < 0
                            ? target
                            : target with
                            {
                                Outline = Array.Find(options[i], o => o.Slice.Shape == chosen[i]).Slice.Voxels,
                            }),
            ],
        };
        int bare = chosen.Count(shape => shape < 0);
        return bare == 0
            ? truth
            : truth.Warn($"{path}: {bare} of {chosen.Length} true events have no outline there, so Dice leaves them out.");
    }

    private sealed record Slice(int Shape, Voxel[] Voxels)
    {
        public Region Reach { get; } = Box.Around(Voxels).Region.Grow(Pixels + 1);
    }
}
