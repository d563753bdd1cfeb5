using System.Text;
using System.Text.Unicode;
using System.Xml;
using System.Xml.Linq;

namespace AstroBeats.Formats;

/// <summary>Reads OME-XML of any schema version, by names without their namespaces.</summary>
internal static class OmeDocument
{
    public static bool Recognises(string description) => description.AsSpan().TrimStart("\uFEFF \t\r\n") is ['<', ..]
        && (description.Contains("<OME", StringComparison.Ordinal) || description.Contains(":OME ", StringComparison.Ordinal));

    /// <summary>Null when the text is not well formed.</summary>
    public static XElement? Parse(string xml)
    {
        try
        {
            var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Prohibit, CheckCharacters = false };
            using var reader = XmlReader.Create(new StringReader(xml.TrimStart('\uFEFF', ' ', '\t', '\r', '\n')), settings);
            return XElement.Load(reader);
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The OME-XML of a companion file, or of another TIFF of the set.</summary>
    public static XElement? Load(InputFile file)
    {
        if (!TiffBytes.Recognises(file.Header()))
        {
            // Windows editors save as UTF-16 or in a code page, whatever the XML declares.
            byte[] bytes = file.Read(0, file.Length);
            using var reader = new StreamReader(new MemoryStream(bytes), Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1);
            return Parse(reader.ReadToEnd());
        }

        var tiff = new TiffBytes(file);
        string? xml = TiffDirectory.At(tiff, tiff.FirstDirectory)?.Texts(TiffTag.Description).FirstOrDefault(Recognises);
        return xml is null ? null : Parse(xml);
    }

    public static IEnumerable<XElement> Children(this XElement parent, string name) =>
        parent.Elements().Where(child => child.Name.LocalName == name);

    public static string? Text(this XElement element, string attribute) => element.Attribute(attribute)?.Value;

    public static double? Number(this XElement element, string attribute) => MetadataUnits.Number(element.Text(attribute));

    public static double? Microns(this XElement element, string attribute) =>
        element.Number(attribute) * MetadataUnits.Microns(element.Text($"{attribute}Unit") ?? "um");

    public static double? Seconds(this XElement element, string attribute) =>
        element.Number(attribute) * MetadataUnits.Seconds(element.Text($"{attribute}Unit") ?? "s");
}
