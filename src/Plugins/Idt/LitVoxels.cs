namespace AstroBeats.Plugins;

/// <summary>The voxels over a threshold, from which events are grown one at a time.</summary>
/// <remarks>
/// <see cref="ConnectedComponents"/> cannot do this. The published method limits each event to a window around its own peak,
/// so what is connected depends on the peak and on what brighter events have taken.
/// </remarks>
internal sealed class LitVoxels
{
    private static readonly Voxel[] Steps =
    [
        .. from frames in Enumerable.Range(-1, 3)
           from rows in Enumerable.Range(-1, 3)
           from columns in Enumerable.Range(-1, 3)
           select new Voxel(frames, rows, columns),
    ];

    private readonly Dictionary<Voxel, float> values;
    private readonly HashSet<Voxel> taken = [];

    public LitVoxels(IEnumerable<KeyValuePair<Voxel, float>> voxels) => values = new(voxels);

    /// <summary>A voxel's value, taken or not; −∞ where it is not lit.</summary>
    public float this[Voxel voxel] => values.GetValueOrDefault(voxel, float.NegativeInfinity);

    /// <summary>
    /// The voxels over <paramref name="least"/>, brightest first, less those taken by the time they are reached.
    /// </summary>
    public IEnumerable<Voxel> Seeds(float least) => values.Where(voxel => voxel.Value > least)
        .OrderByDescending(voxel => voxel.Value).ThenBy(voxel => voxel.Key)
        .Select(voxel => voxel.Key).Where(voxel => !taken.Contains(voxel));

    /// <summary>Takes the free voxels that are 26-connected to a seed within <paramref name="frames"/> of it, in order.</summary>
    public Voxel[] Take(Voxel seed, int frames)
    {
        List<Voxel> group = [seed];
        taken.Add(seed);
        for (int next = 0; next < group.Count; next++)
        {
            var (frame, y, x) = group[next];
            foreach (Voxel step in Steps)
            {
                var near = new Voxel(frame + step.Frame, y + step.Y, x + step.X);
                if (Math.Abs(near.Frame - seed.Frame) <= frames && values.ContainsKey(near) && taken.Add(near))
                {
                    group.Add(near);
                }
            }
        }

        group.Sort();
        return [.. group];
    }
}
