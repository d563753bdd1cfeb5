namespace AstroBeats.Formats;

/// <summary>Lines of <c>name = value</c>, as ImageJ and ScanImage write them.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, string> values = [];

    public Settings(string text)
    {
        foreach (string line in text.Split('\n', '\r'))
        {
            if (line.IndexOf('=') is > 0 and int equals)
            {
                values.TryAdd(line[..equals].Trim(), line[(equals + 1)..].Trim());
            }
        }
    }

    public string? this[string name] => values.GetValueOrDefault(name);

    public double? Number(string name) => MetadataUnits.Number(this[name]);

    /// <summary>The value of the first of some names that is there, whatever dotted prefix it has.</summary>
    public string? Ending(params string[] names) => names
        .SelectMany(name => values.Where(entry => entry.Key.EndsWith($".{name}", StringComparison.Ordinal)))
        .Select(entry => entry.Value).FirstOrDefault();
}
