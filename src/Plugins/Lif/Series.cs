using System.Globalization;
using System.Xml.Linq;

namespace AstroBeats.Plugins.Lif;

/// <summary>Leica's numbers for the dimensions of a series.</summary>
internal enum DimensionId
{
    X = 1,
    Y = 2,
    Z = 3,
    Time = 4,
    Emission = 5,
    Rotation = 6,
    Excitation = 9,
    Tile = 10,
}

/// <summary>One dimension of a series.</summary>
/// <param name="Id">What it is.</param>
/// <param name="Count">Its number of steps.</param>
/// <param name="Stride">The bytes from one step to the next.</param>
/// <param name="Step">The size of a step in metres or seconds; null when it has none.</param>
internal sealed record Dimension(DimensionId Id, int Count, long Stride, double? Step);

/// <summary>One channel of a series.</summary>
/// <param name="Offset">The bytes from the first channel's first sample to its own.</param>
/// <param name="Type">The type of its samples.</param>
/// <param name="Colour">1 to 3 for a colour camera's red, green and blue; otherwise 0.</param>
internal sealed record Channel(long Offset, SampleType Type, long Colour);

/// <summary>An image, stack or movie of a project, as its XML describes it.</summary>
internal sealed class Series
{
    private const double TicksInSecond = 1e7;

    // No file is so large, and sums of products of such strides cannot overflow.
    private const double LargestNumber = 1L << 40;

    private readonly XElement data;

    private Series(XElement data)
    {
        this.data = data;
        Name = data.Parent?.Attribute("Name")?.Value ?? "unnamed";
        Dimensions = [.. Described("Dimensions").Select(ReadDimension)
            .Where(dimension => dimension.Count != 1 || dimension.Id == DimensionId.X).OrderBy(dimension => dimension.Stride)];
        Channels = [.. Described("Channels").Select(ReadChannel).OrderBy(channel => channel.Offset)];
        if (Channels is [{ Colour: > 0 }, { Colour: > 0 }, { Colour: > 0 }])
        {
            Channels = [.. Channels.OrderBy(channel => channel.Colour)];
        }
    }

    public string Name { get; }

    /// <summary>Those of more than one step, from the fastest to the slowest.</summary>
    public List<Dimension> Dimensions { get; }

    public List<Channel> Channels { get; }

    /// <summary>Whether it holds the arrival times of photons in place of images.</summary>
    public bool IsLifetime => data.Element("Image") is null;

    public string? BlockName => data.Parent?.Element("Memory")?.Attribute("MemoryBlockID")?.Value;

    /// <summary>Every series of a project, in the order in which LAS X lists them.</summary>
    public static List<Series> AllIn(XElement root) =>
    [
        .. root.DescendantsAndSelf("Data")
            .Where(data => data.Parent is null || data.Parent.Name == "Element")
            .Where(data => data.Element("Image")?.Element("ImageDescription") is not null
                || data.Element("SingleMoleculeDetection")?.Attribute("IsImage")?.Value == "true")
            .Select(data => new Series(data)),
    ];

    /// <summary>The time of each stored image in seconds from the first, and NaN for one that was never taken.</summary>
    public double[] ReadStamps()
    {
        // LAS X lists Windows file times in hexadecimal. LAS AF gave each an element, in two halves.
        XElement? list = data.Element("Image")?.Element("TimeStampList");
        IEnumerable<ulong> found = list is { HasElements: true }
            ? list.Elements("TimeStamp").Select(JoinHalves)
            : (list?.Value ?? "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(ParseTicks);
        ulong[] ticks = [.. found];
        return Array.ConvertAll(ticks, stamp => stamp == 0 ? double.NaN : (long)(stamp - ticks[0]) / TicksInSecond);
    }

    public override string ToString()
    {
        string size = string.Join('×', Dimensions.Take(2).Select(dimension => dimension.Count));
        int frames = Dimensions.Find(dimension => dimension.Id == DimensionId.Time)?.Count ?? 1;
        return IsLifetime ? $"'{Name}'" : $"'{Name}' ({size}, {(frames == 1 ? "1 frame" : $"{frames} frames")})";
    }

    private static ulong JoinHalves(XElement stamp) => (ulong)((Whole(stamp, "HighInteger") << 32) | Whole(stamp, "LowInteger"));

    private static ulong ParseTicks(string text) =>
        ulong.TryParse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out ulong ticks) ? ticks : 0;

    private static double? Number(XElement element, string name) =>
        double.TryParse(element.Attribute(name)?.Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    // 0 when it is missing or senseless.
    private static long Whole(XElement element, string name) =>
        Number(element, name) is >= 0 and <= LargestNumber and double value ? (long)value : 0;

    // The length runs from the first step to the last.
    private static Dimension ReadDimension(XElement element)
    {
        int count = (int)Math.Min(int.MaxValue, Whole(element, "NumberOfElements"));
        double? unit = element.Attribute("Unit")?.Value switch
        {
            "m" or "s" => 1,
            "mm" or "ms" => 1e-3,
            "um" or "µm" => 1e-6,
            _ => null,
        };
        double? step = unit * Math.Abs(Number(element, "Length") ?? 0) / (count - 1);
        return new Dimension((DimensionId)Whole(element, "DimID"), count, Whole(element, "BytesInc"), step > 0 ? step : null);
    }

    // The resolution counts the bits that the detector fills, such as 12 of 16.
    private static Channel ReadChannel(XElement element)
    {
        int bits = 8 * (int)Math.Min(sizeof(double) + 1, (Whole(element, "Resolution") + 7) / 8);
        SampleKind kind = Whole(element, "DataType") == 1 ? SampleKind.FloatingPoint : SampleKind.UnsignedInteger;
        return new Channel(Whole(element, "BytesInc"), new SampleType(kind, bits), Whole(element, "ChannelTag"));
    }

    private IEnumerable<XElement> Described(string list) =>
        data.Element("Image")?.Element("ImageDescription")?.Element(list)?.Elements() ?? [];
}
