namespace AstroBeats.Formats;

/// <summary>
/// The value of <c>--axes</c>: letters from the slowest axis to the fastest, each with an optional size, as in TC2 or YXT.
/// Without sizes they rename the file's axes; with sizes they lay its images out afresh.
/// </summary>
internal static class AxesOption
{
    private const string Usage =
        "Give the axes from slowest to fastest as T (time), C (channel), Z (plane) and P (position), with sizes where needed: "
        + "T, TC2 or TZ5C2. An array also takes Y and X, as in YXT.";

    /// <summary>The axes named, with size 0 where none is given.</summary>
    public static List<Axis> Parse(string text)
    {
        var axes = new List<Axis>();
        for (int i = 0; i < text.Length; i++)
        {
            char letter = char.ToUpperInvariant(text[i]);
            if (letter is ',' or ' ')
            {
                continue;
            }

            int start = i + 1 < text.Length && text[i + 1] == '=' ? i + 2 : i + 1;
            int end = start;
            while (end < text.Length && char.IsAsciiDigit(text[end]))
            {
                end++;
            }

            bool hasSize = end > i + 1;
            bool isCount = int.TryParse(text.AsSpan(start..end), out int size) && size > 0;
            if (!"TCZPYX".Contains(letter) || axes.Exists(axis => axis.Letter == letter) || (hasSize && !isCount))
            {
                throw new InputException("--axes", $"'{text}' is not a list of different axes.", Usage);
            }

            axes.Add(new Axis(letter, size));
            i = end - 1;
        }

        return axes.Count > 0 ? axes : throw new InputException("--axes", "It is empty.", Usage);
    }

    /// <summary>The axes named, other than rows and columns.</summary>
    public static List<Axis> ParseStack(string text) => Parse(text).FindAll(axis => axis.Letter is not ('Y' or 'X'));

    /// <summary>The axes of a stack of images that the file lays out as <paramref name="stated"/>.</summary>
    public static List<Axis> Apply(string text, List<Axis> stated, Findings findings)
    {
        List<Axis> given = ParseStack(text);
        List<Axis> real = stated.FindAll(axis => axis.Size > 1);
        int unsized = given.FindAll(axis => axis.Size == 0).Count;
        List<Axis> renamed = given.Count == real.Count ? real : stated;
        if (unsized == given.Count && renamed.Count == given.Count)
        {
            return [.. given.Zip(renamed, (name, axis) => axis with { Letter = name.Letter })];
        }

        double total = Axis.Product(stated);
        double sized = Axis.Product(given.FindAll(axis => axis.Size > 0));

        // A recording may stop part of the way through its last time point, but no other axis may be left unfilled.
        bool mayStopEarly = given is [{ Letter: 'T', Size: 0 }, ..] && total > sized;
        bool fits = unsized == 0 ? sized == total : total % sized == 0 || mayStopEarly;
        if (unsized > 1 || !fits)
        {
            throw new InputException(
                findings.Path,
                $"--axes {text} does not fit its {Axis.Describe(real)}.",
                "Give one letter for each of these axes, or the size of every axis but one, as in TC2.");
        }

        findings.EndsPartWay = total % sized != 0;
        return given.ConvertAll(axis => axis.Size > 0 ? axis : axis with { Size = (int)Math.Ceiling(total / sized) });
    }

    /// <summary>Refuses an order of Y and X that only an array can have.</summary>
    public static void RequireImages(string text, bool hasSamples, string path)
    {
        string letters = string.Concat(Parse(text).Select(axis => axis.Letter));
        int first = letters.AsSpan().IndexOfAny('Y', 'X');
        if (first >= 0 && letters[first..] != "YX" && !(hasSamples && letters[first..] == "YXC"))
        {
            throw new InputException(
                path, $"--axes {text} does not fit: its images are stored whole.", "Put YX last, or leave them out.");
        }
    }
}
