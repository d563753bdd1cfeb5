using AstroBeats.Engine;

namespace AstroBeats.Experiments;

/// <summary>The part of a movie's result that one row of the design names. Its figures are the result model's.</summary>
internal sealed class Stretch
{
    private readonly DendriteMask? region;
    private readonly HashSet<int> ids;

    /// <exception cref="InputException">The movie has no such frames or region.</exception>
    public Stretch(DesignRow row, Film film)
    {
        Row = row;
        Film = film;
        int first = Result.Record.Input.Selection.FirstFrame ?? 0;
        int frames = Result.Facts.Bounds.Frames;
        Start = Math.Max(0, row.Frames.First - first);
        End = Math.Min(frames, (row.Frames.End - first) ?? frames);
        string analysed = $"frames {first}:{first + frames}";
        if (Start >= End)
        {
            throw Wrong(
                $"frames {row.Frames}, but only {analysed} were analysed", "Frames count from 0, from the start of the file.");
        }

        if (row.Frames != Epoch.Whole && (row.Frames.First < first || row.Frames.End > first + frames))
        {
            Warning = $"Line {row.Line} asks for frames {row.Frames} of {film.Name}, but only {analysed} were analysed.";
        }

        region = row.Region.Length == 0 ? null : FindRegion();
        Part = region is not null && row.RegionFile is null
            ? Result.PartNamed(Start, End, row.Region)
            : Result.Part(Start, End, region);
        ids = [.. Events.Select(transient => transient.Id)];
    }

    public DesignRow Row { get; }

    public Film Film { get; }

    /// <summary>The first frame, counted as in the result.</summary>
    public int Start { get; }

    /// <summary>One past the last.</summary>
    public int End { get; }

    public ResultPart Part { get; }

    public IReadOnlyList<Transient> Events => Part.Events;

    public string? Warning { get; }

    /// <summary>In seconds, whether or not events could be seen.</summary>
    public double Duration => SecondsTo(End);

    private MovieResult Result => Film.Result;

    /// <summary>The seconds from the stretch's start to a frame.</summary>
    public double SecondsTo(int frame) => Result.SecondsAtFrame(frame) - Result.SecondsAtFrame(Start);

    public bool Holds(Transient transient) => ids.Contains(transient.Id);

    /// <summary>Whether events were sought at a pixel of the reference image, and would count for this row.</summary>
    public bool Covers(double y, double x)
    {
        int row = (int)Math.Round(y);
        int column = (int)Math.Round(x);
        return Result.Facts.Bounds.Region.Contains(row, column) && region?[row, column] != false
            && Result.Regions.WasSearched(row, column);
    }

    /// <summary>The observed time at one pixel, in some of its frames.</summary>
    public double SecondsAt(double y, double x, int start, int end) =>
        (start == Start && end == End ? Part.Observed : new ObservedTime(Result.Facts, start, end, null)).SecondsAt(y, x);

    /// <summary>
    /// The observed time from each event to the next, so that an action potential between them lengthens nothing.
    /// </summary>
    public IEnumerable<double> Intervals() =>
        Events.Zip(Events.Skip(1), (one, next) => Part.Observed.Between(one.Peak.Frame, next.Peak.Frame));

    private DendriteMask FindRegion()
    {
        Grid grid = Film.Grid;
        if (Row.RegionFile is { Name: null } whole)
        {
            return MaskReader.Read(whole.Path, grid.Height, grid.Width);
        }

        NamedRegions regions = Row.RegionFile is { } file
            ? RegionReader.Read(file.Path, grid.Height, grid.Width, _ => { })
            : Result.Regions;
        return regions.Find(Row.Region) ?? throw Wrong(
            $"the region '{Row.Region}', which {Row.RegionFile?.Path ?? "the result"} does not have",
            regions.Names.Count > 0
                ? Spelling.Suggest(Row.Region, regions.Names)
                : "Give a .roi or a mask image there. If the column is not a part of the field, rename it.");
    }

    private InputException Wrong(string what, string remedy) =>
        new(Film.Listed.Path, $"Line {Row.Line} of the table asks for {what}.", remedy);
}
