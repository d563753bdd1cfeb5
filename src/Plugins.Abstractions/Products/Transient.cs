namespace AstroBeats;

/// <summary>One event: where it peaks, its outline on each frame, and what was measured.</summary>
/// <param name="Peak">The position of its peak, in movie pixels.</param>
/// <param name="Voxels">Its mask.</param>
public sealed record Transient(Voxel Peak, ReadOnlyMemory<Voxel> Voxels)
{
    private KeyValuePair<string, double>[] values = [];
    private VoxelRuns runs = new(Voxels.Span);

    /// <summary>Its mask. It is stored compactly, and each call unpacks it anew.</summary>
    public ReadOnlyMemory<Voxel> Voxels
    {
        get => runs.ToArray();
        init => runs = new(value.Span);
    }

    /// <summary>The smallest box that holds its mask.</summary>
    public Box Extent => runs.Extent;

    /// <summary>Its row in <see cref="Events"/>, from 1, and its value in the label stack.</summary>
    public int Id { get; internal init; }

    /// <summary>One of <see cref="EventKinds"/>, or a kind of the stage's own.</summary>
    public string Kind { get; init; } = EventKinds.Unclassified;

    /// <summary>Its brightness over time, or null when no stage measures it.</summary>
    public Trace? Trace { get; init; }

    /// <summary>Its measurements by column name, in the order they were added.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Values => values;

    /// <summary>A measurement by column name; NaN, an empty cell in the table, when it has none.</summary>
    /// <remarks>The run warns when a stage asks for a column that no event has. <see cref="Has"/> asks without that.</remarks>
    public double this[string column]
    {
        get
        {
            int index = IndexOf(column);
            if (index >= 0)
            {
                return values[index].Value;
            }

            MissingColumns.Report(column);
            return double.NaN;
        }
    }

    /// <summary>An event with a detection's peak, strength and confidence, and the given mask.</summary>
    public static Transient From(Detection detection, ReadOnlyMemory<Voxel> voxels)
    {
        Transient transient = new Transient(detection.Peak, voxels).With(EventColumns.Strength, detection.Strength);
        return double.IsNaN(detection.Confidence) ? transient : transient.With(EventColumns.Confidence, detection.Confidence);
    }

    /// <summary>Whether it has a measurement of this name, even an empty one.</summary>
    public bool Has(string column) => IndexOf(column) >= 0;

    /// <summary>A copy with one measurement added or replaced. Put the unit in the name, as in <c>area_um2</c>.</summary>
    public Transient With(string column, double value)
    {
        if (string.IsNullOrWhiteSpace(column) || column is "id" or "frame" or "y" or "x" or "kind")
        {
            throw new ArgumentException($"A measurement cannot be named '{column}': choose a name of its own.", nameof(column));
        }

        int index = IndexOf(column);
        var changed = new KeyValuePair<string, double>[values.Length + (index < 0 ? 1 : 0)];
        values.CopyTo(changed, 0);
        changed[index < 0 ? values.Length : index] = new(column, value);
        return this with { values = changed };
    }

    private int IndexOf(string column)
    {
        int index = values.Length - 1;
        while (index >= 0 && values[index].Key != column)
        {
            index--;
        }

        return index;
    }
}
