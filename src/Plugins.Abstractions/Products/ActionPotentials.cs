namespace AstroBeats;

/// <summary>A flash of a whole cell.</summary>
/// <param name="Frame">The frame of its peak.</param>
/// <param name="FirstFrame">The first frame that it lights.</param>
/// <param name="LastFrame">The last frame that it lights.</param>
/// <param name="Coverage">The share of the dendrite mask that it lights, from 0 to 1.</param>
public sealed record ActionPotential(int Frame, int FirstFrame, int LastFrame, double Coverage)
{
    /// <summary>The pixels in which it hides events, when it lights one cell of several. Null means the whole field.</summary>
    public DendriteMask? Cell { get; init; }

    /// <summary>Whether an event at the voxel would be lost in this flash.</summary>
    public bool Hides(Voxel voxel) => Covers(voxel.Frame) && (Cell is null || Cell[voxel.Y, voxel.X]);

    internal bool Covers(int frame) => frame >= FirstFrame && frame <= LastFrame;
}

/// <summary>The action potentials of a movie, in time order. They are kept out of <see cref="Events"/>.</summary>
/// <param name="spikes">The action potentials, in any order.</param>
public sealed class ActionPotentials(IEnumerable<ActionPotential> spikes)
    : ProductList<ActionPotential>(spikes.OrderBy(s => s.Frame))
{
    /// <summary>Whether an event at the voxel would be lost in one of them.</summary>
    public bool Hides(Voxel voxel) => this.Any(spike => spike.Hides(voxel));

    /// <summary>Whether any of them lights the frame, in any cell. Ask <see cref="Hides"/> about an event.</summary>
    public bool Covers(int frame)
    {
        for (int i = 0; i < Count; i++)
        {
            if (this[i].Covers(frame))
            {
                return true;
            }
        }

        return false;
    }
}
