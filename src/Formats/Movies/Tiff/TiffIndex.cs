namespace AstroBeats.Formats;

/// <summary>The pages of one TIFF file, found by walking its directories once.</summary>
internal sealed class TiffIndex
{
    // Thumbnails are null: they count in OME's page numbers, and are never read.
    private readonly List<TiffPage?> directories = [];

    public TiffIndex(InputFile file)
    {
        Tiff = new TiffBytes(file);
        TiffDirectory? first = Tiff.FirstDirectory >= TiffBytes.HeaderBytes ? TiffDirectory.At(Tiff, Tiff.FirstDirectory) : null;
        First = first ?? throw new InputException(
            file.Path,
            "The file is truncated or was never finished: its first directory is missing.",
            "Copy or export it again.");
        Walk(skipThumbnails: true);
        if (Pages.Count == 0 && Damage is null)
        {
            directories.Clear();
            Walk(skipThumbnails: false);
        }

        if (Pages.Count == 0)
        {
            throw new InputException(file.Path, Damage!, "Copy or export it again.");
        }

        First = Pages[0].Directory == Tiff.FirstDirectory ? First : Pages[0].ReadTags();
    }

    public TiffBytes Tiff { get; }

    /// <summary>The tags of the first page, which describe the file.</summary>
    public TiffDirectory First { get; }

    /// <summary>The whole pages, without thumbnails. There is at least one.</summary>
    public List<TiffPage> Pages { get; } = [];

    public int Thumbnails => directories.Count - Pages.Count;

    /// <summary>Why the walk stopped before the last page, as a sentence; null when it did not.</summary>
    public string? Damage { get; private set; }

    /// <summary>The offset of the directory at which the walk stopped; 0 when it reached the last.</summary>
    public long Stop { get; private set; }

    public TiffPage? AtDirectory(long number) => number >= 0 && number < directories.Count ? directories[(int)number] : null;

    private void Walk(bool skipThumbnails)
    {
        var seen = new HashSet<long>();
        for (Stop = Tiff.FirstDirectory; Stop != 0 && Damage is null;)
        {
            Limits.CheckImages(Tiff.File.Path, directories.Count + 1);
            Tiff.CheckProgress();
            try
            {
                Damage = seen.Add(Stop)
                    ? Visit(skipThumbnails)
                    : $"The file is damaged: its directories form a cycle after {Pages.Count} pages.";
            }
            catch (InputException exception) when (Pages.Count > 0)
            {
                Damage = $"Page {Pages.Count} cannot be read. {Wording.CauseOf(exception, Tiff.File.Path)}";
            }
        }
    }

    private string? Visit(bool skipThumbnails)
    {
        if (TiffDirectory.At(Tiff, Stop) is not { } tags)
        {
            return Truncation();
        }

        bool lsm = First.Has(TiffTag.ZeissLsm);
        var format = new PageFormat(tags, lsm);
        TiffPage? page = null;

        // Some writers mark frames as thumbnails, which their size gives away. An LSM's real thumbnails may have that size too.
        if (!format.IsThumbnail || !skipThumbnails || (!lsm && Pages.Count > 0 && $"{format}" == $"{Pages[0].Format}"))
        {
            if (Pages.Count > 0 && format == Pages[^1].Format)
            {
                format = Pages[^1].Format;
            }
            else
            {
                format.Check(Tiff.File.Path);
            }

            page = TiffPage.Locate(tags, Stop, format, lsm);
            if (page is null)
            {
                return Truncation();
            }

            Pages.Add(page);
        }

        directories.Add(page);
        Stop = tags.Next;
        return null;
    }

    private string Truncation() => $"The file is truncated: it ends within page {Pages.Count}.";
}
