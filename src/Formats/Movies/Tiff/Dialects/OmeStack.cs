using System.Xml.Linq;

namespace AstroBeats.Formats;

/// <summary>OME-TIFF: XML gives the axes of each image (a position), and the file and page of each of its planes.</summary>
internal sealed class OmeStack
{
    private const string Source = "OME-XML";

    private readonly XElement pixels;
    private readonly OmeFiles set;
    private readonly Findings findings;
    private readonly List<Axis> axes;
    private readonly List<Run> runs;
    private readonly int samples;

    private OmeStack(XElement pixels, OmeFiles set, int samples, Findings findings)
    {
        this.pixels = pixels;
        this.set = set;
        this.samples = samples;
        this.findings = findings;
        string order = pixels.Text("DimensionOrder") ?? "";
        if (order is not ("XYCZT" or "XYCTZ" or "XYZCT" or "XYZTC" or "XYTCZ" or "XYTZC"))
        {
            throw InputFile.Damaged(findings.Path, $"its OME-XML gives '{order}' as the order of axes");
        }

        // SizeC counts the colours of an RGB page one by one.
        axes = [.. order[2..].Reverse().Select(
            letter => Axis.Claimed(letter, pixels.Number($"Size{letter}") / (letter == 'C' ? samples : 1), findings.Path))];
        int count = Limits.CheckImages(findings.Path, Axis.Product(axes));
        runs = [.. pixels.Children("TiffData").DefaultIfEmpty(new XElement("TiffData")).Select(data => new Run(
            IndexOf(data, "First"),
            PlanesOf(data, count),
            set.NameOf(data),
            (long)(data.Number("IFD") ?? 0))).OrderBy(run => run.First)];
        if (runs[0].First < 0)
        {
            throw InputFile.Damaged(findings.Path, "its OME-XML places an image outside the axes that it gives");
        }
    }

    /// <summary>Null when the XML does not describe the pages, which are then read by other means.</summary>
    public static TiffStack? Read(TiffIndex index, string xml, MovieSelection selection, Findings findings, InputFiles files)
    {
        XElement? own = OmeDocument.Parse(xml);
        XElement? root = own;
        string problem = "Its OME-XML is damaged or describes no image.";
        if (own?.Children("BinaryOnly").FirstOrDefault()?.Text("MetadataFile") is { } name)
        {
            string path = OmeFiles.Beside(findings.Path, name);
            root = File.Exists(path) ? OmeDocument.Load(files.Open(path)) : null;
            problem = $"Its OME-XML is in {name}, which is missing or damaged.";
        }
        else if (own is not null && ThorImageSet.IsLaterFile(own, index))
        {
            root = ThorImageSet.FindDescription(findings.Path, files);
            problem = "It is one image of a ThorImage recording, whose first file lists the others and is missing.";
        }

        List<XElement> images = [.. root?.Children("Image").SelectMany(image => image.Children("Pixels")) ?? []];
        if (images.Count == 0)
        {
            if (selection.Axes is null && index.Pages.Count > 1 && !index.First.Has(TiffTag.MicroManager))
            {
                throw new InputException(
                    findings.Path, problem, "Restore it, or say what the pages are with --axes, such as T or TC2.");
            }

            findings.Warnings.Add($"{problem} Only this file's pages are read.");
            XElement? described = own?.Children("Image").SelectMany(image => image.Children("Pixels")).FirstOrDefault();
            findings.OfferPixelSize(
                described?.Microns("PhysicalSizeX"), described?.Microns("PhysicalSizeY"), "OME PhysicalSizeX");
            findings.OfferTimes([ThorImageSet.TimeOf(index)], "OME plane times");
            return null;
        }

        findings.Format = index.First.Has(TiffTag.MicroManager) ? "Micro-Manager OME-TIFF" : "OME-TIFF";
        if (xml.Contains("<ModuloAlong", StringComparison.Ordinal))
        {
            findings.Warnings.Add(
                "Its OME-XML folds a further axis (Modulo) into time, channels or planes. Separate them with --axes.");
        }

        // Each file of a set may hold one position or channel: that is the one that its user means.
        var set = new OmeFiles(index, own!.Text("UUID"), images, findings, files);
        int usual = images.FindIndex(image => image.Children("TiffData").Any(data => set.NameOf(data) == OmeFiles.Own));
        int position =
            images.Count > 1 ? AxisChoice.Pick('P', images.Count, selection.Position, findings, Math.Max(0, usual)) : 0;
        double? stated = images[position].Children("Channel").FirstOrDefault()?.Number("SamplesPerPixel");
        int samples = stated is >= 1 and <= ushort.MaxValue ? (int)stated : index.Pages[0].Format.Samples;
        return new OmeStack(images[position], set, samples, findings).Stack(index, images.Count, selection);
    }

    // NumPlanes is the name in schemas before 2009.
    private static int PlanesOf(XElement data, int all) =>
        (int)Math.Clamp(data.Number("PlaneCount") ?? data.Number("NumPlanes") ?? (data.Text("IFD") is null ? all : 1), 0, all);

    private TiffStack Stack(TiffIndex index, int positions, MovieSelection selection)
    {
        findings.OfferPixelSize(pixels.Microns("PhysicalSizeX"), pixels.Microns("PhysicalSizeY"), "OME PhysicalSizeX");
        PageFormat? format = PageAt(runs[0].First)?.Format;
        if (format is not null && (format.Width != pixels.Number("SizeX") || format.Height != pixels.Number("SizeY")))
        {
            findings.Warnings.Add($"Its pages are {format}, unlike its OME-XML, whose axes and pixel size may be stale too.");
        }

        if (positions == 1 && runs.TrueForAll(run => run.File == OmeFiles.Own) && index.Pages.Count > Axis.Product(axes))
        {
            findings.OfferInterval(pixels.Seconds("TimeIncrement"), "OME TimeIncrement");
            return TiffStack.Mismatched(axes, Source, index.Pages, selection, findings);
        }

        int first = runs.Find(run => run.File == OmeFiles.Own)?.First ?? 0;
        bool spread = runs.Exists(run => run.File != OmeFiles.Own);
        return new TiffStack(axes, Source, PageAt)
        {
            HasPosition = positions > 1,
            Usual = spread
                ? new MovieSelection { Channel = Coordinate(first, 'C') * samples, Plane = Coordinate(first, 'Z') }
                : null,
            Calibrate = chosen => Calibrate(chosen, index.First),
        };
    }

    private Run? RunOf(int plane)
    {
        int found = runs.BinarySearch(new Run(plane, 0, "", 0));
        Run? run = runs.ElementAtOrDefault(found >= 0 ? found : ~found - 1);
        return plane - run?.First < run?.Count ? run : null;
    }

    private TiffPage? PageAt(int plane)
    {
        if (RunOf(plane) is not { } run || set.IndexOf(run.File) is not { } file)
        {
            return null;
        }

        TiffPage? page = file.AtDirectory(run.Directory + plane - run.First);
        if (page is null)
        {
            string name = Path.GetFileName(file.Tiff.File.Path);
            findings.Damage ??=
                $"{name} is truncated or unfinished: it holds {file.Pages.Count} pages, and the OME-XML lists more.";
        }

        return page;
    }

    private void Calibrate(List<int> chosen, TiffDirectory tags)
    {
        var listed = new Dictionary<int, XElement>();
        foreach (XElement plane in pixels.Children("Plane"))
        {
            listed[IndexOf(plane, "The")] = plane;
        }

        // One plane without a time makes the others useless, so the search stops there.
        List<double> times = [.. chosen.Select(TimeOf).TakeWhile(double.IsFinite)];
        double? increment = pixels.Seconds("TimeIncrement");
        findings.OfferTimes(times.Count == chosen.Count ? times : [], "OME plane times", increment);

        // Micro-Manager copies the interval that was asked for. Other writers may give an exposure in ms without saying so.
        XElement? first = listed.GetValueOrDefault(chosen[0]);
        bool isMicroManager = tags.Has(TiffTag.MicroManager);
        double? exposure = isMicroManager ? JsonFields.Parse(tags.Text(TiffTag.MicroManager)).Number("Exposure-ms") / 1000 : null;
        exposure ??= isMicroManager || first?.Text("ExposureTimeUnit") is not null ? first?.Seconds("ExposureTime") : null;
        MicroManagerStack.OfferInterval(increment, exposure, "OME TimeIncrement", findings);

        double TimeOf(int plane) => listed.GetValueOrDefault(plane)?.Seconds("DeltaT") ?? OwnTimeOf(plane);
    }

    // Micro-Manager stamps each page, and ThorImage each file, also where the set's OME-XML has no times.
    private double OwnTimeOf(int plane)
    {
        if (PageAt(plane) is not { } page)
        {
            return double.NaN;
        }

        page.Tiff.CheckProgress();
        if (page.ReadTags().Text(TiffTag.MicroManager) is { Length: > 0 } json)
        {
            return JsonFields.Parse(json).Number("ElapsedTime-ms") / 1000 ?? double.NaN;
        }

        return set.IndexOf(RunOf(plane)!.File) is { Pages.Count: 1 } file ? ThorImageSet.TimeOf(file) : double.NaN;
    }

    // The index of the plane whose coordinates are FirstT, FirstZ and FirstC, say; -1 when they are outside the axes.
    private int IndexOf(XElement element, string prefix)
    {
        int index = 0;
        foreach (var (letter, size) in axes)
        {
            double coordinate = element.Number($"{prefix}{letter}") ?? 0;
            if (coordinate < 0 || coordinate >= size)
            {
                return -1;
            }

            index = (index * size) + (int)coordinate;
        }

        return index;
    }

    private int Coordinate(int plane, char letter)
    {
        int axis = axes.FindIndex(axis => axis.Letter == letter);
        return plane / (int)Axis.Product(axes.Skip(axis + 1)) % axes[axis].Size;
    }

    /// <summary>Consecutive planes that lie in consecutive directories of one file.</summary>
    private sealed record Run(int First, int Count, string File, long Directory) : IComparable<Run>
    {
        public int CompareTo(Run? other) => First.CompareTo(other?.First);
    }
}
