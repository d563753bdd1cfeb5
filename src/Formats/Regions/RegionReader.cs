using System.Globalization;

namespace AstroBeats.Formats;

/// <summary>Reads a user's regions and keeps them apart: each ROI of a RoiSet.zip, or each value of a label image.</summary>
internal static class RegionReader
{
    // A label's pixels lie together. The greys of a soft-edged or a probability mask are scattered.
    private const double LeastCohesion = 0.8;

    /// <param name="path">Any file that <see cref="MaskReader"/> takes.</param>
    /// <param name="height">The rows of the movie.</param>
    /// <param name="width">The columns of the movie.</param>
    /// <param name="warn">Hears of ROIs that overlap.</param>
    public static NamedRegions Read(string path, int height, int width, Action<string> warn)
    {
        DendriteMask mask = MaskReader.Read(path, height, width);
        using var file = new InputFile(path);
        if (RoiReader.Recognises(file.Header()))
        {
            return FromRois(path, new Region(0, 0, height, width), warn);
        }

        float[] values = MaskReader.ReadValues(path, height, width);
        float[] labels = [.. values.Where(value => value > 0).Distinct().Order()];
        if (labels.Length > 1 && Array.TrueForAll(labels, float.IsInteger) && LieTogether(values, width))
        {
            string[] names = Array.ConvertAll(labels, label => label.ToString("F0", CultureInfo.InvariantCulture));
            return new NamedRegions(
                names,
                Array.ConvertAll(values, value => value > 0 ? Array.BinarySearch(labels, value) + 1 : 0),
                width);
        }

        int[] inside = Array.ConvertAll(mask.Pixels.ToArray(), isInside => isInside ? 1 : 0);
        return new NamedRegions([Path.GetFileNameWithoutExtension(path)], inside, width);
    }

    // Smaller ROIs are drawn last, so that a spine inside a cell's outline keeps its pixels.
    private static NamedRegions FromRois(string path, Region field, Action<string> warn)
    {
        IReadOnlyList<Roi> rois = RoiReader.Read(path);
        int[] owners = new int[field.Area];
        int shared = 0;
        foreach (var (index, pixels) in rois.Select(roi => roi.Pixels(field)).Index().OrderByDescending(roi => roi.Item.Count))
        {
            foreach (var (y, x) in pixels)
            {
                shared += owners[field.IndexOf(y, x)] > 0 ? 1 : 0;
                owners[field.IndexOf(y, x)] = index + 1;
            }
        }

        if (shared > 0)
        {
            warn($"{path}: Its ROIs overlap in {shared} pixel(s). Each of those counts for the smallest ROI that holds it.");
        }

        int[] visible = [.. owners.Where(owner => owner > 0).Distinct().Order()];
        var names = new List<string>();
        foreach (int owner in visible)
        {
            string name = rois[owner - 1].Name.Trim() is { Length: > 0 } given ? given : $"ROI {owner}";
            IEnumerable<string> choices = Enumerable.Range(2, rois.Count).Select(number => $"{name} ({number})").Prepend(name);
            names.Add(choices.First(choice => !names.Contains(choice)));
        }

        return new NamedRegions(
            names,
            Array.ConvertAll(owners, owner => owner > 0 ? Array.BinarySearch(visible, owner) + 1 : 0),
            field.Width);
    }

    // Most values must have most of their pixels in a square of four alike.
    private static bool LieTogether(float[] values, int width)
    {
        bool[] isInSquare = new bool[values.Length];
        for (int corner = 0; corner + width + 1 < values.Length; corner++)
        {
            float value = values[corner];
            bool isSquare = (corner + 1) % width != 0
                && values[corner + 1] == value && values[corner + width] == value && values[corner + width + 1] == value;
            if (isSquare)
            {
                isInSquare.AsSpan(corner, 2).Fill(true);
                isInSquare.AsSpan(corner + width, 2).Fill(true);
            }
        }

        bool[] cohere =
        [
            .. Enumerable.Range(0, values.Length).Where(pixel => values[pixel] > 0).GroupBy(pixel => values[pixel])
                .Select(pixels => pixels.Count(pixel => isInSquare[pixel]) >= LeastCohesion * pixels.Count()),
        ];
        return 2 * cohere.Count(does => does) > cohere.Length;
    }
}
