using System.Text;

namespace AstroBeats.Formats;

/// <summary>A file's name, split into its numbers and the text around them.</summary>
internal sealed class NumberedName
{
    private readonly List<string> labels = [];

    public NumberedName(string path)
    {
        Path = path;
        string name = System.IO.Path.GetFileNameWithoutExtension(path).ToLowerInvariant();
        var pattern = new StringBuilder();
        for (int i = 0; i < name.Length;)
        {
            int word = i;
            for (; i < name.Length && !char.IsAsciiDigit(name[i]); i++)
            {
                pattern.Append(name[i]);
            }

            int digits = i;
            UInt128 number = 0;
            for (; i < name.Length && char.IsAsciiDigit(name[i]); i++)
            {
                number = (number * 10) + (uint)(name[i] - '0');
            }

            if (i > digits)
            {
                pattern.Append('/');
                Numbers.Add(number);
                labels.Add(name[word..digits]);
            }
        }

        string extension = System.IO.Path.GetExtension(path).ToLowerInvariant();
        Pattern = pattern.Append(extension == ".tiff" ? ".tif" : extension).ToString();
    }

    /// <summary>Orders names of one pattern by their numbers, so that 2 comes before 10.</summary>
    public static Comparer<NumberedName> Natural { get; } =
        Comparer<NumberedName>.Create((first, second) => first.Numbers.ToArray().SequenceCompareTo(second.Numbers.ToArray()));

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    /// <summary>The name in lower case, with a slash, which no name can hold, for each number.</summary>
    public string Pattern { get; }

    public List<UInt128> Numbers { get; } = [];

    /// <summary>The name with its numbers padded to one width, which orders names of different patterns.</summary>
    public string SortKey =>
        string.Concat(Pattern.Split('/').Select((text, i) => i < Numbers.Count ? $"{text}{Numbers[i]:D40}" : text));

    /// <summary>The axis that the word before a number names, as in ch2, w1, z03, pos4 or t0001.</summary>
    public char LetterOf(int field)
    {
        // A single letter must touch its number: the c of "cell_c_001" is no label.
        string text = labels[field];
        string trimmed = text.TrimEnd('_', '-', ' ', '=', '.');
        string word = new([.. trimmed.Reverse().TakeWhile(char.IsLetter).Reverse()]);
        return (word.Length == 1 && trimmed != text ? "" : word) switch
        {
            "c" or "ch" or "chn" or "chan" or "channel" or "w" or "wave" or "wavelength" or "cam" or "camera" => 'C',
            "z" or "plane" or "slice" => 'Z',
            "s" or "p" or "xy" or "pos" or "position" or "site" or "series" or "fov" or "well" => 'P',
            "t" or "time" or "frame" or "cycle" => 'T',
            _ => Axis.Unknown,
        };
    }

    /// <summary>
    /// Whether this is the unnumbered first file of a series that goes on as name_1, name-2, name@0001 or name_X2.
    /// </summary>
    public bool Precedes(NumberedName next)
    {
        int omeLength = Name.Contains(".ome.", StringComparison.OrdinalIgnoreCase) ? ".ome".Length : 0;
        string stem = Name[..^(omeLength + System.IO.Path.GetExtension(Name).Length)];
        string ending = Name[stem.Length..];
        return next.Name.Length > Name.Length && next.Name.StartsWith(stem, StringComparison.Ordinal)
            && next.Name.EndsWith(ending, StringComparison.Ordinal) && !char.IsAsciiDigit(next.Name[stem.Length])
            && next.Name[stem.Length..^ending.Length].TrimStart('_', '-', '@', 'X').TrimStart('0') is "1" or "2";
    }
}
