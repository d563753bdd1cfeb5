using System.Buffers.Text;
using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace AstroBeats.Plugins.Nd2;

/// <summary>The metadata of version 2, in which each node is an element with its type and value as attributes.</summary>
internal sealed class XmlVariant(XElement element) : Variant
{
    private List<Variant>? children;

    public override string Name => element.Name.LocalName;

    public override double? Value => Text switch
    {
        "true" => 1,
        "false" => 0,
        _ when double.TryParse(Text, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) => number,
        _ => null,
    };

    public override string? Text => element.Attribute("value")?.Value;

    public override byte[]? Bytes =>
        element.Attribute("runtype")?.Value == "CLxByteArray" && Text is { } text && Base64.IsValid(text)
            ? Convert.FromBase64String(text)
            : null;

    public override IReadOnlyList<Variant> Children =>
        children ??= [.. element.Elements().Select(child => new XmlVariant(child))];

    public static XmlVariant Root(byte[] bytes, InputFile file)
    {
        try
        {
            // The text is UTF-8, whatever it declares.
            string text = System.Text.Encoding.UTF8.GetString(bytes).Trim('\0', '\uFEFF');
            using var reader = XmlReader.Create(new StringReader(text), new XmlReaderSettings { CheckCharacters = false });
            return new XmlVariant(XElement.Load(reader));
        }
        catch (Exception exception) when (exception is XmlException or ArgumentException)
        {
            throw file.Damaged("its metadata is not well-formed XML", exception);
        }
    }
}
