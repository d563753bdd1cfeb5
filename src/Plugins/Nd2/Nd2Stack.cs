using System.Buffers;
using System.IO.Compression;
using static System.Buffers.Binary.BinaryPrimitives;

namespace AstroBeats.Plugins.Nd2;

/// <summary>The images of an ND2 file: each channel of each of its frames.</summary>
internal sealed class Nd2Stack(Chunks chunks, FrameFormat format, Picture picture, List<StackAxis> axes, MovieInfo info)
    : ImageSet(axes, format.Height, format.Width, info)
{
    private const string Unfinished = "The file is truncated or was never finished: its list of frames is missing.";

    // More than deflate can shrink anything by, which exposes an impossible size before it is allocated.
    private const int BestRatio = 1100;
    private const double SquareEnough = 0.01;

    // Filled by Holds before anything is read, so that threads only look things up.
    private readonly Dictionary<int, (Payload Payload, int Sample)> located = [];

    // The same stamps as the frames carry, but some writers fill in only these.
    private readonly byte[] stamps = chunks.Read("CustomData|AcqTimesCache!") ?? [];

    public override bool ReadsRegionsCheaply => !format.IsCompressed && format.Raster.IsCheap;

    public override MovieAccess Access => MovieAccess.Parallel;

    private int Channels => format.Raster.Step;

    public static Nd2Stack Open(Chunks chunks, MovieSelection selection)
    {
        var picture = new Picture(chunks);
        var experiment = new Experiment(Variant.Read(chunks, "ImageMetadata"), chunks);
        FrameFormat format = Variant.Read(chunks, "ImageAttributes") is { } attributes
            ? FrameFormat.Read(attributes, chunks.File)
            : FrameFormat.Given(selection.Axes, picture.Components, chunks.Frame(0)?.Length ?? 0)
                ?? throw SizeIsLost(chunks, experiment, picture);
        List<string> warnings = [.. experiment.Warnings];
        if (Math.Abs(picture.Aspect - 1) > SquareEnough)
        {
            warnings.Add(FormattableString.Invariant(
                $"Its pixels have sides in the ratio {picture.Aspect:G4}, and are read as square. Areas may be wrong."));
        }

        var info = new MovieInfo("Nikon ND2", format.Raster.Type.Name)
        {
            PixelSize = picture.PixelSize,
            PixelSizeSource = "ND2 calibration",
            FrameRate = 1 / experiment.Interval,
            FrameRateSource = "ND2 time loop",
            Damage = chunks.IsWhole ? null : Unfinished,
            Notes = format.Raster.Step > 1 ? [$"The channels are {string.Join(", ", picture.ChannelNames)}."] : [],
            Warnings = warnings,
        };
        return new Nd2Stack(chunks, format, picture, [.. experiment.Axes, new(AxisKind.Channel, format.Raster.Step)], info);
    }

    public override bool Holds(int image)
    {
        if (chunks.Frame(image / Channels) is not { } payload)
        {
            return false;
        }

        if ((payload.Length - FrameFormat.StampBytes) * (format.IsCompressed ? BestRatio : 1) < format.Bytes)
        {
            throw chunks.File.Damaged($"frame {image / Channels} has too little data for its {Width}×{Height} pixels");
        }

        located[image] = (payload, picture.SampleOf(image % Channels, Channels));
        return true;
    }

    public override double TimeOf(int image)
    {
        int frame = image / Channels;
        ReadOnlySpan<byte> stamp = stamps.Length / sizeof(double) >= chunks.Frames && frame < chunks.Frames
            ? stamps.AsSpan(frame * sizeof(double))
            : chunks.File.Read(located[image].Payload.Offset, FrameFormat.StampBytes);
        return ReadDoubleLittleEndian(stamp) / 1000;
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        var (payload, sample) = located[frame];
        long start = payload.Offset + FrameFormat.StampBytes;
        if (!format.IsCompressed)
        {
            format.Raster.Read(chunks.File, start, sample, region, pixels);
            return;
        }

        byte[] stored = chunks.File.Read(start, payload.Length - FrameFormat.StampBytes);
        byte[] decoded = ArrayPool<byte>.Shared.Rent(format.Bytes);
        try
        {
            using var stream = new ZLibStream(new MemoryStream(stored), CompressionMode.Decompress);
            stream.ReadExactly(decoded, 0, format.Bytes);

            // The checksum is only tested by reading to the end.
            stream.ReadByte();
            format.Raster.Convert(decoded, sample, region, pixels);
        }
        catch (Exception exception) when (exception is InvalidDataException or IOException)
        {
            throw chunks.File.Damaged($"frame {frame / Channels} does not decode to its pixels", exception);
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(decoded);
        }
    }

    protected override void Dispose(bool disposing)
    {
        chunks.File.Dispose();
        base.Dispose(disposing);
    }

    // NIS-Elements writes the size of the frames after the last of them.
    private static InputException SizeIsLost(Chunks chunks, Experiment experiment, Picture picture)
    {
        if (chunks.IsWhole)
        {
            return chunks.File.Damaged("it does not give the size of its frames");
        }

        List<StackAxis> axes = [.. experiment.Axes, new(AxisKind.Channel, picture.Components)];
        double perTime = experiment.Axes.SkipWhile(axis => axis.Kind != AxisKind.Time).Skip(1)
            .Aggregate(1.0, (product, axis) => product * axis.Size);
        int times = Math.Max(1, axes.Find(axis => axis.Kind == AxisKind.Time).Size);
        int whole = (int)Math.Min(times, Math.Ceiling(chunks.Frames / perTime));
        if (whole == 0)
        {
            return new InputException(chunks.File.Path, $"{Unfinished} No frame is whole.", "Copy it again.");
        }

        string letters = string.Concat(axes.Where(axis => axis.Size > 1).Select(axis => "TCZP"[(int)axis.Kind]));
        return new InputException(
            chunks.File.Path,
            $"{Unfinished} {whole} frames are whole, but the record of their height and width is lost.",
            $"Copy it again, or read those with --frames 0:{whole} and their size, as in --axes {letters}Y512X512.");
    }
}
