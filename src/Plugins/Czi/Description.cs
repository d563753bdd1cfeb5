using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace AstroBeats.Plugins.Czi;

/// <summary>The parts of ZEN's XML that say what a movie's scale and channels are.</summary>
internal sealed class Description
{
    private const double MicronsInMetre = 1e6;

    private readonly XElement? image;
    private readonly XElement? scaling;

    public Description(string? xml)
    {
        if (string.IsNullOrEmpty(xml))
        {
            return;
        }

        try
        {
            var settings = new XmlReaderSettings { CheckCharacters = false };
            using var reader = XmlReader.Create(new StringReader(xml.Trim('\0', '\uFEFF')), settings);

            // Most of the document describes the hardware, so only these two parts are built.
            const int PartDepth = 2;
            while (!reader.EOF)
            {
                if (reader is not { NodeType: XmlNodeType.Element, Depth: PartDepth })
                {
                    reader.Read();
                }
                else if (reader.LocalName == "Information")
                {
                    image = ((XElement)XNode.ReadFrom(reader)).Element("Image");
                }
                else if (reader.LocalName == "Scaling")
                {
                    scaling = (XElement)XNode.ReadFrom(reader);
                }
                else
                {
                    reader.Skip();
                }
            }
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException or InvalidOperationException)
        {
            IsDamaged = true;
        }
    }

    public bool IsDamaged { get; }

    /// <summary>Whether its channels are the bands of a spectral detector.</summary>
    public bool IsSpectral => Channels.Any(channel => channel.Element("AcquisitionMode")?.Value == "SpectralImaging");

    public IEnumerable<string> ChannelNames => Channels.Select(channel => channel.Attribute("Name")?.Value ?? "unnamed");

    /// <summary>The number of time points that it lists.</summary>
    public double? Times => Number(image?.Element("SizeT")?.Value);

    /// <summary>The seconds between time points.</summary>
    public double? Interval => Number(Time?.Element("Interval")?.Element("Increment")?.Value);

    /// <summary>The time of each time point in seconds, where it lists them.</summary>
    public double[] Offsets =>
    [
        .. (Time?.Element("List")?.Element("Offsets")?.Value ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(offset => Number(offset) ?? double.NaN),
    ];

    private XElement? Time => image?.Element("Dimensions")?.Element("T")?.Element("Positions");

    private IEnumerable<XElement> Channels => image?.Element("Dimensions")?.Element("Channels")?.Elements("Channel") ?? [];

    /// <summary>A pixel's size in µm along "X" or "Y".</summary>
    public double? PixelSize(string dimension)
    {
        XElement? distance = scaling?.Element("Items")?.Elements("Distance")
            .FirstOrDefault(item => item.Attribute("Id")?.Value == dimension);
        return MicronsInMetre * Number(distance?.Element("Value")?.Value);
    }

    private static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}
