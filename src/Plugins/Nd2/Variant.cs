namespace AstroBeats.Plugins.Nd2;

/// <summary>A node in a tree of Nikon's metadata: a named value, or a list of further nodes.</summary>
internal abstract class Variant
{
    public abstract string Name { get; }

    /// <summary>Its value, if that is a finite number. True is 1.</summary>
    public abstract double? Value { get; }

    /// <summary>Its value, if that is a string.</summary>
    public abstract string? Text { get; }

    /// <summary>Its value, if that is an array of bytes.</summary>
    public abstract byte[]? Bytes { get; }

    public abstract IReadOnlyList<Variant> Children { get; }

    public Variant? this[string name] => Children.FirstOrDefault(child => child.Name == name);

    /// <summary>
    /// The tree in a chunk, which is binary from version 3 of the format and XML before; null when there is neither.
    /// </summary>
    public static Variant? Read(Chunks chunks, string name, string suffix = "")
    {
        Variant? root = chunks.Read($"{name}LV{suffix}!") is { } binary ? BinaryVariant.Root(binary, chunks.File)
            : chunks.Read($"{name}{suffix}!") is { } xml ? XmlVariant.Root(xml, chunks.File)
            : null;
        return root?.Unwrapped();
    }

    public double? Number(string name) => this[name]?.Value;

    /// <summary>A count, which is 0 when it is missing or senseless.</summary>
    public int Count(string name) => Number(name) is >= 0 and <= int.MaxValue and double count ? (int)count : 0;

    /// <summary>A list of switches, which is stored as bytes or as nodes; empty when it is missing.</summary>
    public bool[] Flags(string name) => this[name] switch
    {
        null => [],
        { Bytes: { } bytes } => Array.ConvertAll(bytes, flag => flag != 0),
        { } list => [.. list.Children.Select(flag => flag.Value is not (null or 0))],
    };

    /// <summary>Steps inside the lists of one list that Nikon wraps a record in.</summary>
    public Variant Unwrapped()
    {
        const int MostWrappers = 3;
        Variant node = this;
        for (int depth = 0; depth < MostWrappers && node.Children is [{ Children.Count: > 0 } only]; depth++)
        {
            node = only;
        }

        return node;
    }

    /// <summary>The record that this node holds, which may be packed into its bytes.</summary>
    public virtual Variant Record() => Unwrapped();
}
