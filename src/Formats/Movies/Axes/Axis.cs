namespace AstroBeats.Formats;

/// <summary>One way along which a file's images are laid out. Lists of axes run from the slowest to the fastest.</summary>
/// <param name="Letter">T, C, Z or P, or <see cref="Unknown"/>. An array also has Y and X.</param>
/// <param name="Size">The number of steps along it.</param>
internal sealed record Axis(char Letter, int Size)
{
    public const char Unknown = '?';

    /// <summary>An axis whose size a file claims. A missing or senseless size counts as 1.</summary>
    public static Axis Claimed(char letter, double? size, string path) =>
        new(letter, size >= 1 ? Limits.CheckImages(path, size.Value) : 1);

    /// <summary>The number of images, as a double so that it cannot overflow.</summary>
    public static double Product(IEnumerable<Axis> axes)
    {
        double product = 1;
        foreach (Axis axis in axes)
        {
            product *= axis.Size;
        }

        return product;
    }

    /// <summary>The letter for one of the axis codes that tifffile, OME and HDF5 labels share.</summary>
    public static char LetterFor(char code) => char.ToUpperInvariant(code) switch
    {
        'C' or 'S' or 'E' => 'C',
        'P' or 'R' or 'M' => 'P',
        ('T' or 'Z' or 'Y' or 'X') and char letter => letter,
        _ => Unknown,
    };

    public static char LetterFor(AxisKind kind) =>
        kind switch { AxisKind.Time => 'T', AxisKind.Channel => 'C', AxisKind.Plane => 'Z', _ => 'P' };

    public static string Describe(List<Axis> axes) => axes.Count == 0 ? "one image" : string.Join(" × ", axes);

    /// <summary>What one step along an axis is called, which is also the name of its flag.</summary>
    public static string NounFor(char letter) =>
        letter switch { 'T' => "frame", 'C' => "channel", 'Z' => "plane", 'P' => "position", _ => "image" };

    public override string ToString() => $"{Size} {NounFor(Letter)}s";
}
