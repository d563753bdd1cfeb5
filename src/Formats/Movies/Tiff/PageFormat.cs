namespace AstroBeats.Formats;

/// <summary>How a page's pixels are stored. A block is a strip or a tile.</summary>
internal sealed record PageFormat
{
    // Values of the Photometric tag.
    public const int WhiteIsZero = 0;
    public const int BlackIsZero = 1;
    public const int Rgb = 2;
    public const int Palette = 3;
    public const int YCbCr = 6;
    private const int Inks = 5;
    private const int ColourFilterArray = 32803;
    private const int LinearRaw = 34892;

    // Values of SampleFormat, PlanarConfiguration, FillOrder and SubfileType, and bits of NewSubfileType.
    private const int UnsignedSamples = 1;
    private const int SignedSamples = 2;
    private const int FloatSamples = 3;
    private const int UndefinedSamples = 4;
    private const int SeparatePlanes = 2;
    private const int LowBitFirst = 2;
    private const int ReducedImage = 2;
    private const int ReducedOrMask = 0b101;

    private readonly bool mixedSamples;
    private readonly bool hasDepth;
    private readonly int sampleFormat;

    public PageFormat(TiffDirectory tags, bool lsm)
    {
        Height = tags.Number(TiffTag.Height, 0);
        Width = tags.Number(TiffTag.Width, 0);
        Samples = tags.Number(TiffTag.SamplesPerPixel, 1);
        int bits = tags.Number(TiffTag.BitsPerSample, 1);
        if (lsm && tags.Count(TiffTag.BitsPerSample) == 2
            && tags.Numbers(TiffTag.BitsPerSample) is not [8 or 16 or 32, 8 or 16 or 32])
        {
            // Zeiss stores two channels' depths elsewhere, although they would fit in the entry.
            bits = (int)tags.Tiff.Integer(tags.Tiff.File.Read(tags.Pointer(TiffTag.BitsPerSample), 2));
        }
        else if (Samples > 1)
        {
            mixedSamples = tags.Numbers(TiffTag.BitsPerSample).Take(Samples).Any(other => other != bits);
        }

        sampleFormat = tags.Number(TiffTag.SampleFormat, UnsignedSamples);
        SampleKind kind = sampleFormat switch
        {
            SignedSamples => SampleKind.SignedInteger,
            FloatSamples => SampleKind.FloatingPoint,
            _ => SampleKind.UnsignedInteger,
        };
        Type = new SampleType(kind, bits, tags.Tiff.BigEndian);
        Planar = Samples > 1 && tags.Number(TiffTag.PlanarConfiguration, 0) == SeparatePlanes;
        Compression = tags.Number(TiffTag.Compression, Codec.Uncompressed);
        bool isPredicted = Compression != Codec.Uncompressed && Codec.For(Compression)?.Decode is not null;
        Prediction = isPredicted ? Math.Max(Predictor.None, tags.Number(TiffTag.Predictor, Predictor.None)) : Predictor.None;
        Photometric = tags.Number(TiffTag.Photometric, BlackIsZero);
        ReversedBits = tags.Number(TiffTag.FillOrder, 0) == LowBitFirst;
        Tiled = tags.Has(TiffTag.TileWidth);
        BlockWidth = Tiled ? tags.Number(TiffTag.TileWidth, 0) : Width;
        BlockHeight = Tiled ? tags.Number(TiffTag.TileHeight, 0) : Math.Min(Height, tags.Number(TiffTag.RowsPerStrip, Height));
        BlockHeight = BlockHeight == 0 && !Tiled ? Height : BlockHeight;
        IsThumbnail = (tags.Number(TiffTag.NewSubfileType, 0) & ReducedOrMask) != 0
            || tags.Number(TiffTag.SubfileType, 0) == ReducedImage;
        hasDepth = tags.Number(TiffTag.ImageDepth, 1) > 1;
    }

    public int Height { get; }

    public int Width { get; }

    public int Samples { get; }

    public SampleType Type { get; }

    /// <summary>Whether each sample has blocks of its own.</summary>
    public bool Planar { get; }

    public int Compression { get; }

    public int Prediction { get; }

    public int Photometric { get; }

    public bool ReversedBits { get; }

    public bool Tiled { get; }

    public int BlockHeight { get; }

    public int BlockWidth { get; }

    /// <summary>Whether the page is marked as a preview or a transparency mask of another.</summary>
    public bool IsThumbnail { get; }

    /// <summary>The layout of a decoded block.</summary>
    public Raster Raster => new(Type, (int)RowBytes, Planar ? 1 : Samples);

    public int BlocksAcross => (Width + BlockWidth - 1) / BlockWidth;

    public int BlocksDown => (Height + BlockHeight - 1) / BlockHeight;

    public long Blocks => (long)BlocksAcross * BlocksDown * (Planar ? Samples : 1);

    /// <summary>The size of an uncompressed page of strips.</summary>
    public long Bytes => RowBytes * Height * (Planar ? Samples : 1);

    private long RowBytes => (((long)BlockWidth * (Planar ? 1 : Samples) * Type.Bits) + 7) / 8;

    /// <summary>The decoded size of a block. Tiles are padded to full size, and the last strip is not.</summary>
    public int BytesOf(int block) =>
        (int)RowBytes * (Tiled ? BlockHeight : Math.Min(BlockHeight, Height - (block % BlocksDown * BlockHeight)));

    /// <summary>Everything that the frames of a movie must share.</summary>
    public override string ToString() => $"{Width}×{Height} {Type.Name}"
        + Photometric switch { WhiteIsZero => " white-is-zero", Palette => " indexed", _ => "" }
        + (Samples > 1 ? $" with {Samples} samples" : "");

    /// <summary>
    /// Refuses a page that cannot be read exactly. The computed sizes mean something only once this has passed.
    /// </summary>
    public void Check(string path)
    {
        Limits.CheckFrame(path, Height, Width);
        string? unsupported = this switch
        {
            _ when Codec.For(Compression) is null => Codec.NameOfUnknown(Compression),
            { Compression: Codec.Jpeg, Type.Bits: not 8 } => $"JPEG compression of {Type.Bits} bits",
            { Compression: >= Codec.FaxRuns and <= Codec.FaxGroup4 } and not { Type.Bits: 1, Samples: 1 } =>
                "fax compression of more than one bit",
            { sampleFormat: < UnsignedSamples or > UndefinedSamples } => "complex or unknown samples",
            { Type.IsSupported: false } => $"{Type.Name} samples",
            { mixedSamples: true } => "channels of different bit depths",
            { hasDepth: true } => "volumes in place of pages",
            { Prediction: > Predictor.FloatingPoint } or { Prediction: > Predictor.None, Type.IsPacked: true } =>
                $"predictor {Prediction}",
            { Photometric: YCbCr, Compression: Codec.Jpeg, Samples: 3, Planar: false } => null,
            { Photometric: not (<= Inks or ColourFilterArray or LinearRaw) } => $"colour space {Photometric}",
            _ => null,
        };
        if (unsupported is not null)
        {
            throw new InputException(
                path, $"It uses {unsupported}, and cannot be read.", "Open it in Fiji and save it as a plain TIFF.");
        }

        if (Samples is < 1 or > ushort.MaxValue || BlockHeight is < 1 or > Limits.Side || BlockWidth is < 1 or > Limits.Side
            || RowBytes * BlockHeight > Limits.BlockBytes)
        {
            throw InputFile.Damaged(
                path, $"it claims strips or tiles of {BlockWidth}×{BlockHeight} pixels with {Samples} samples each");
        }
    }
}
