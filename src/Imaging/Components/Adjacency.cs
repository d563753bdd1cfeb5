namespace AstroBeats.Imaging;

/// <summary>Which voxels count as neighbours, for <see cref="ConnectedComponents"/>.</summary>
public sealed class Adjacency
{
    /// <summary>Neighbours given row by row. Each row stands for its mirror image too, so half of a shape is enough.</summary>
    /// <param name="rows">How many frames and rows away each row is, and how many columns it reaches to either side.</param>
    public Adjacency(IEnumerable<(int Frames, int Rows, int Columns)> rows)
    {
        Forward = [.. rows.Select(row => (row.Frames, row.Rows).CompareTo((0, 0)) < 0 ? Mirror(row) : row).Distinct()];
        ReachesAlongRow = Forward.Any(row => row is (0, 0, > 0));
    }

    /// <summary>Voxels that share a face: 4 neighbours within a frame, and 6 in all.</summary>
    public static Adjacency Faces { get; } = new([(0, 0, 1), (0, 1, 0), (1, 0, 0)]);

    /// <summary>Voxels that share at least a corner: 8 neighbours within a frame, and 26 in all.</summary>
    public static Adjacency Corners { get; } = new([(0, 0, 1), (0, 1, 1), (1, -1, 1), (1, 0, 1), (1, 1, 1)]);

    /// <summary>A voxel's own row and those that sort after it.</summary>
    internal (int Frames, int Rows, int Columns)[] Forward { get; }

    internal bool ReachesAlongRow { get; }

    private static (int Frames, int Rows, int Columns) Mirror((int Frames, int Rows, int Columns) row) =>
        (-row.Frames, -row.Rows, row.Columns);
}
