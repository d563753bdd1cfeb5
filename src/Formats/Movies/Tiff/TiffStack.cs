namespace AstroBeats.Formats;

/// <summary>A TIFF's pages as one kind of software lays them out.</summary>
/// <param name="Axes">The axes of the pages.</param>
/// <param name="Source">The metadata that gave them.</param>
/// <param name="PageAt">The page at an index along the axes; null when it is missing.</param>
internal sealed record TiffStack(List<Axis> Axes, string Source, Func<int, TiffPage?> PageAt)
{
    public TiffStack(List<Axis> axes, string source, List<TiffPage> pages)
        : this(axes, source, index => index < pages.Count ? pages[index] : null)
    {
    }

    /// <summary>Offers the calibration, given the indices of the pages that were chosen as frames.</summary>
    public Action<List<int>>? Calibrate { get; init; }

    /// <summary>What to read where the user does not choose, if not index 0.</summary>
    public MovieSelection? Usual { get; init; }

    /// <summary>Whether the position has been chosen already.</summary>
    public bool HasPosition { get; init; }

    /// <summary>The number of indices at the start whose pages are in the previous file of a series.</summary>
    public int Skipped { get; init; }

    /// <summary>
    /// Whether the stored values are the measurement, and a palette or white-is-zero only says how to display them.
    /// </summary>
    public bool KeepsValues { get; init; }

    /// <summary>Pages that say nothing about their axes.</summary>
    public static TiffStack Plain(List<TiffPage> pages) =>
        new([new Axis(Axis.Unknown, pages.Count)], "the list of pages", pages);

    /// <summary>
    /// The pages of a file whose header counts <paramref name="count"/> images. Those without a directory of their own follow the
    /// first without gaps, as in every ImageJ stack over 4 GB.
    /// </summary>
    public static List<TiffPage> Contiguous(TiffIndex index, int count, Findings findings)
    {
        List<TiffPage> pages = index.Pages;
        TiffPage first = pages[0];
        long size = first.Format.Bytes;
        bool inLine = first.IsPlain && pages[^1].Start == first.Start + ((pages.Count - 1) * size);
        bool directoryAmongPixels = Within(index.Stop) || Within(first.Directory);
        if (count <= pages.Count || !inLine || directoryAmongPixels || (pages.Count > 1 && index.Damage is null))
        {
            return pages;
        }

        int whole = (int)Math.Min(count, (index.Tiff.File.Length - first.Start) / size);
        findings.Damage = whole < count
            ? $"The file is truncated: it holds {whole} of the {count} images that its header lists."
            : null;
        findings.Notes.Add(
            $"The images follow the first directory without gaps, and {count - pages.Count} have none of their own.");
        return [.. Enumerable.Range(0, whole).Select(page => first with { Start = first.Start + (page * size) })];

        bool Within(long offset) => offset > first.Start && offset - first.Start < (double)count * size;
    }

    /// <summary>
    /// Pages whose header lists a different number of images, as when a program edits a stack and keeps its header.
    /// </summary>
    public static TiffStack Mismatched(
        List<Axis> axes, string source, List<TiffPage> pages, MovieSelection selection, Findings findings)
    {
        List<Axis> real = axes.FindAll(axis => axis.Size > 1);
        string cause = $"It holds {pages.Count} pages, but {source} lists {Axis.Describe(real)}.";
        bool couldMix = real.Count > 1 || real is [{ Letter: 'C', Size: <= AxisChoice.MostChannels }];
        if (couldMix && selection.Axes is null && pages.Count > 1)
        {
            throw new InputException(
                findings.Path, cause, "Say what the pages are with --axes: T if all are frames, TC2 for two channels.");
        }

        findings.Warnings.Add($"{cause} The pages are read; check that none is missing.");
        return Plain(pages);
    }

    /// <summary>Pages that each name their own position, plane and channel. Pages with the same names follow in time.</summary>
    public static TiffStack Labelled(List<TiffPage> pages, PageLabel[] labels, string source, Findings findings)
    {
        Dictionary<string, int> positions = Ranks(label => label.Position);
        Dictionary<string, int> planes = Ranks(label => label.Plane);
        Dictionary<string, int> channels = Ranks(label => label.Channel);
        int each = Limits.CheckImages(findings.Path, (double)positions.Count * planes.Count * channels.Count);
        int frames = 0;
        var seen = new Dictionary<int, int>();
        var pageAt = new Dictionary<long, int>();
        for (int page = 0; page < pages.Count; page++)
        {
            PageLabel label = labels[page];
            int view = (positions[label.Position] * planes.Count) + planes[label.Plane];
            int place = (view * channels.Count) + channels[label.Channel];
            int frame = seen.GetValueOrDefault(place);
            seen[place] = frame + 1;
            pageAt[((long)frame * each) + place] = page;
            frames = Math.Max(frames, frame + 1);
        }

        if (channels.Count > 1)
        {
            findings.Notes.Add($"The channels are {Wording.List(channels.Keys, AxisChoice.MostChannels + 1)}.");
        }

        List<Axis> axes = [new('T', frames), new('P', positions.Count), new('Z', planes.Count), new('C', channels.Count)];
        return new TiffStack(axes, source, index => pageAt.TryGetValue(index, out int page) ? pages[page] : null)
        {
            Calibrate = chosen => findings.OfferTimes(chosen.ConvertAll(index => labels[pageAt[index]].Seconds), source),
        };

        // Numbers keep their order; names take the order in which they first appear.
        Dictionary<string, int> Ranks(Func<PageLabel, string> name) => labels.Select(name).Distinct()
            .OrderBy(text => int.TryParse(text, out int number) ? number : 0)
            .Index().ToDictionary(entry => entry.Item, entry => entry.Index);
    }
}

/// <summary>What a page says about itself. Its time is NaN when it has none.</summary>
internal readonly record struct PageLabel(string Position, string Plane, string Channel, double Seconds);
