using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>Reads the JSON that software embeds in TIFFs, where anything may be missing or of another type.</summary>
internal static class JsonFields
{
    /// <summary>An undefined element when the text is not JSON.</summary>
    public static JsonElement Parse(string text)
    {
        try
        {
            return JsonElement.Parse(text);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    public static JsonElement Field(this JsonElement parent, string name)
    {
        try
        {
            bool isObject = parent.ValueKind == JsonValueKind.Object;
            return isObject && parent.TryGetProperty(name, out JsonElement child) ? child : default;
        }
        catch (InvalidOperationException)
        {
            // A name with half of an escaped surrogate pair.
            return default;
        }
    }

    /// <summary>An object's fields, with their names as they are written.</summary>
    public static IEnumerable<(string Name, JsonElement Value)> Fields(this JsonElement parent) =>
        parent.ValueKind == JsonValueKind.Object ? parent.EnumerateObject().Select(field => (NameOf(field), field.Value)) : [];

    /// <summary>A number or a string, as it is written.</summary>
    public static string? Text(this JsonElement parent, string name) =>
        parent.Field(name) is { ValueKind: JsonValueKind.Number or JsonValueKind.String } value
            ? value.GetRawText().Trim('"')
            : null;

    public static double? Number(this JsonElement parent, string name) => MetadataUnits.Number(parent.Text(name));

    private static string NameOf(JsonProperty field) => Encoding.UTF8.GetString(JsonMarshal.GetRawUtf8PropertyName(field));
}
