namespace AstroBeats.Plugins.Lif;

/// <summary>Where each image of a series lies in its block. The two fastest dimensions are its columns and rows.</summary>
internal sealed class Layout
{
    private readonly List<Channel> channels;

    // From the slowest to the fastest, as the axes are. The channels have no dimension.
    private readonly List<Dimension?> outer;

    /// <param name="series">A series that <see cref="UnreadVariant"/> has nothing against.</param>
    /// <param name="file">The file that an error names.</param>
    public Layout(Series series, InputFile file)
    {
        channels = series.Channels;
        Columns = series.Dimensions[0];
        Rows = series.Dimensions[1];
        if (channels.Count == 0 || !channels.TrueForAll(Fits) || !AreNested(series.Dimensions))
        {
            throw file.Damaged($"the sizes that it gives for the series '{series.Name}' do not fit together");
        }

        outer = [.. series.Dimensions.Skip(2).Reverse()];
        long channelStride = channels.Count > 1 ? Math.Abs(channels[1].Offset - channels[0].Offset) : 0;
        outer.Insert(outer.Count(dimension => dimension!.Stride > channelStride), null);
        Axes = outer.ConvertAll(dimension => new StackAxis(KindOf(dimension), dimension?.Count ?? channels.Count));
    }

    public Dimension Columns { get; }

    public Dimension Rows { get; }

    public List<StackAxis> Axes { get; }

    /// <summary>What kind of recording a series is, if it is not a series of frames; otherwise null.</summary>
    public static string? UnreadVariant(Series series)
    {
        List<DimensionId> ids = series.Dimensions.ConvertAll(dimension => dimension.Id);
        return ids switch
        {
            _ when series.IsLifetime => "lifetime (FLIM) recording",
            _ when ids.Contains(DimensionId.Emission) || ids.Contains(DimensionId.Excitation) => "spectral scan",
            _ when ids.Contains(DimensionId.Tile) => "mosaic of tiles",
            _ when ids.Contains(DimensionId.Rotation) => "series of rotations",
            not [DimensionId.X or DimensionId.Y, DimensionId.X or DimensionId.Y or DimensionId.Z, ..] => "line or point scan",
            _ when ids.Exists(id => !Enum.IsDefined(id)) => "series with a further dimension than time and depth",
            _ => null,
        };
    }

    /// <summary>Where an image starts in the block, and how it is stored.</summary>
    public (long Offset, Raster Raster) Locate(int image)
    {
        long offset = 0;
        Channel channel = channels[0];
        for (int axis = Axes.Count - 1; axis >= 0; axis--)
        {
            int index = image % Axes[axis].Size;
            image /= Axes[axis].Size;
            channel = outer[axis] is null ? channels[index] : channel;
            offset += index * (outer[axis]?.Stride ?? 0);
        }

        return (offset + channel.Offset, new Raster(channel.Type, (int)Rows.Stride, (int)Columns.Stride / channel.Type.Bytes));
    }

    /// <summary>The bytes from an image's first sample to the end of its last.</summary>
    public long BytesOf(Raster raster) =>
        ((Rows.Count - 1) * Rows.Stride) + ((Columns.Count - 1) * Columns.Stride) + raster.Type.Bytes;

    // A vertical section that is moved along y has its planes there.
    private static AxisKind KindOf(Dimension? dimension) => dimension?.Id switch
    {
        null => AxisKind.Channel,
        DimensionId.Time => AxisKind.Time,
        _ => AxisKind.Plane,
    };

    // Each step of a dimension must have room for the whole of the one inside it.
    private static bool AreNested(List<Dimension> dimensions) => dimensions.TrueForAll(dimension => dimension.Count > 0)
        && dimensions[1].Stride <= int.MaxValue
        && dimensions.Zip(dimensions.Skip(1)).All(pair => (double)pair.First.Stride * pair.First.Count <= pair.Second.Stride);

    private bool Fits(Channel channel) =>
        channel.Type is { IsSupported: true, Bytes: > 0 } && Columns.Stride > 0 && Columns.Stride % channel.Type.Bytes == 0;
}
