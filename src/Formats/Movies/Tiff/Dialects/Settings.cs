using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>
/// Lines of <c>name = value</c>, as ImageJ and ScanImage write them, or JSON read as such lines with dotted names.
/// </summary>
internal sealed class Settings
{
    private readonly Dictionary<string, string> values = [];

    /// <summary>Where a name is in several texts, the first stands.</summary>
    public Settings(params string[] texts)
    {
        foreach (string text in texts)
        {
            if (text.AsSpan().TrimStart() is ['{', ..] && JsonFields.Parse(text) is { ValueKind: JsonValueKind.Object } json)
            {
                AddFields("", json);
            }
            else
            {
                AddLines(text);
            }
        }
    }

    public string? this[string name] => values.GetValueOrDefault(name);

    public double? Number(string name) => MetadataUnits.Number(this[name]);

    /// <summary>The value of the first of some names that is there, whatever dotted prefix it has.</summary>
    public string? Ending(params string[] names) => names
        .Select(name => $".{name}")
        .SelectMany(ending => values.Where(entry => entry.Key.EndsWith(ending, StringComparison.Ordinal)))
        .Select(entry => entry.Value).FirstOrDefault();

    private void AddLines(string text)
    {
        foreach (string line in text.Split('\n', '\r'))
        {
            if (line.IndexOf('=') is > 0 and int equals)
            {
                values.TryAdd(line[..equals].Trim(), line[(equals + 1)..].Trim());
            }
        }
    }

    private void AddFields(string prefix, JsonElement parent)
    {
        foreach (var (name, value) in parent.Fields())
        {
            if (value.ValueKind == JsonValueKind.Object)
            {
                AddFields($"{prefix}{name}.", value);
            }
            else
            {
                values.TryAdd(prefix + name, value.GetRawText().Trim('"'));
            }
        }
    }
}
