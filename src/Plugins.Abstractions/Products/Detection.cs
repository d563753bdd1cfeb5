namespace AstroBeats;

/// <summary>A group of bright voxels that may be a transient, in movie pixels.</summary>
/// <param name="Peak">Its brightest voxel.</param>
/// <param name="Strength">The signal there, in σ.</param>
/// <param name="Voxels">Every voxel of the group.</param>
public sealed record Detection(Voxel Peak, float Strength, ReadOnlyMemory<Voxel> Voxels)
{
    private VoxelRuns runs = new(Voxels.Span);

    /// <summary>Every voxel of the group. They are stored compactly, and each call unpacks them anew.</summary>
    public ReadOnlyMemory<Voxel> Voxels
    {
        get => Binning == 1 ? Cells : Spread();
        init
        {
            runs = new(value.Span);
            Binning = 1;
        }
    }

    /// <summary>The group on the signal map's own grid. Without binning these are its voxels.</summary>
    public ReadOnlyMemory<Voxel> Cells => runs.ToArray();

    /// <summary>Movie pixels along the side of one of <see cref="Cells"/>.</summary>
    public int Binning { get; private init; } = 1;

    /// <summary>The signal at each of <see cref="Cells"/>, or empty when the detector does not keep it.</summary>
    public ReadOnlyMemory<float> Signal { get; init; }

    /// <summary>The estimated chance that it is not noise, from 0 to 1; NaN when no stage estimates it.</summary>
    public double Confidence { get; init; } = double.NaN;

    /// <summary>The smallest box that holds its voxels.</summary>
    public Box Extent
    {
        get
        {
            var (start, frames, (top, left, height, width)) = runs.Extent;
            return new(start, frames, new Region(top * Binning, left * Binning, height * Binning, width * Binning));
        }
    }

    /// <summary>A detection made of cells of a signal map, at least one, that peaks where their signal does.</summary>
    public static Detection FromCells(ReadOnlyMemory<Voxel> cells, ReadOnlyMemory<float> signal, int binning)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(signal.Length, cells.Length);
        ReadOnlySpan<float> values = signal.Span;
        int best = 0;
        for (int i = 1; i < values.Length; i++)
        {
            best = values[i] > values[best] ? i : best;
        }

        var (frame, y, x) = cells.Span[best];
        var peak = new Voxel(frame, (y * binning) + (binning / 2), (x * binning) + (binning / 2));
        return new Detection(peak, values[best], cells) { Binning = binning, Signal = signal };
    }

    private Voxel[] Spread()
    {
        Voxel[] cells = runs.ToArray();
        Voxel[] voxels = new Voxel[cells.Length * Binning * Binning];
        int count = 0;
        foreach (var (frame, y, x) in cells)
        {
            for (int i = 0; i < Binning * Binning; i++)
            {
                voxels[count++] = new Voxel(frame, (y * Binning) + (i / Binning), (x * Binning) + (i % Binning));
            }
        }

        return voxels;
    }
}
