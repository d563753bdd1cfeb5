namespace AstroBeats.Formats;

/// <summary>Opens a TIFF: finds which software wrote it, then which of its pages are the frames that were asked for.</summary>
internal static class TiffReader
{
    public static StoredMovie Open(InputFile file, MovieSelection selection, InputFiles files)
    {
        var index = new TiffIndex(file);
        try
        {
            return Open(index, selection, files);
        }
        catch (InputException exception) when (index.Damage is not null && !exception.Message.Contains(index.Damage))
        {
            // A missing channel or a page count that does not fit is then only a symptom.
            throw new InputException(file.Path, index.Damage, "Copy or export it again.", exception);
        }
    }

    private static TiffMovie Open(TiffIndex index, MovieSelection selection, InputFiles files)
    {
        InputFile file = index.Tiff.File;
        string format = index.Tiff.OffsetBytes == sizeof(long) ? "BigTIFF" : "TIFF";
        var findings = new Findings(file.Path, format) { Damage = index.Damage };
        TiffStack stack = Dialects.Understand(index, selection, findings, files);
        TiffPage first = stack.PageAt(stack.Skipped) ?? index.Pages[0];
        int samples = IsGrey(stack, first) ? 1 : first.Format.Samples;
        if (samples < first.Format.Samples)
        {
            findings.Notes.Add("Grey saved as RGB: the three colours are equal, and are read as one channel.");
        }

        var choice = new AxisChoice(
            AxesOf(stack, samples, selection, findings),
            stack.Source,
            stack.HasPosition ? selection with { Position = null } : selection,
            findings,
            stack.Usual);
        var (frames, chosen) = Collect(stack, choice, samples, findings);
        stack.Calibrate?.Invoke(chosen);
        if (findings is { HasFrameRate: true, Stamps: null })
        {
            choice.WarnOfChangedRate(stack.Axes, selection, findings);
        }

        OfferResolution(index.First, findings);
        Describe(index, frames[0].Page.Format, findings);
        Shading? shading = Shading.Choose(frames[0].Page, stack.KeepsValues, findings);
        return new TiffMovie(frames, frames[0].Page.Format, shading, findings);
    }

    private static List<Axis> AxesOf(TiffStack stack, int samples, MovieSelection selection, Findings findings)
    {
        if (selection.Axes is not { } text)
        {
            return [.. stack.Axes, new Axis('C', samples)];
        }

        AxesOption.RequireImages(text, samples > 1, findings.Path);
        List<Axis> given = AxesOption.ParseStack(text);
        return samples > 1 && (given is [.., { Letter: 'C', Size: 0 }] || Axis.Product(stack.Axes) == 1)
            ? AxesOption.Apply(text, [.. stack.Axes, new Axis('C', samples)], findings)
            : [.. AxesOption.Apply(text, stack.Axes, findings), new Axis('C', samples)];
    }

    // The frames up to the first that is missing or unlike the others.
    private static (List<TiffFrame> Frames, List<int> Indices) Collect(
        TiffStack stack, AxisChoice choice, int samples, Findings findings)
    {
        var frames = new List<TiffFrame>();
        var indices = new List<int>();
        for (int frame = 0; frame < choice.Frames; frame++)
        {
            var (index, sample) = Math.DivRem(choice.IndexOf(frame), samples);
            if (index < stack.Skipped)
            {
                continue;
            }

            if (stack.PageAt(index) is not { } page)
            {
                choice.ExplainGap(frame, image => stack.PageAt(image / samples) is not null, findings);
                break;
            }

            PageFormat format = page.Format;
            PageFormat usual = frames.Count > 0 ? frames[0].Page.Format : format;
            if (sample >= format.Samples || (format != usual && $"{format}" != $"{usual}"))
            {
                findings.Damage = $"Its pages differ in size or type: frame 0 is {usual}, and frame {frames.Count} is {format}.";
                break;
            }

            frames.Add(new TiffFrame(page, sample));
            indices.Add(index);
        }

        AxisChoice.RequireFrames(frames.Count, findings);
        return (frames, indices);
    }

    // Frames from across the movie are compared, since the first may be dark.
    private static bool IsGrey(TiffStack stack, TiffPage first)
    {
        if (first is not { IsLsm: false, Format: { Photometric: PageFormat.Rgb or PageFormat.YCbCr, Samples: 3 or 4 } format })
        {
            return false;
        }

        const int Compared = 5;
        const int Colours = 3;
        var field = new Region(0, 0, format.Height, format.Width);
        float[] red = new float[field.Area];
        float[] other = new float[field.Area];
        double last = Math.Min(Limits.Images, Axis.Product(stack.Axes)) - 1;
        foreach (int index in Enumerable.Range(0, Compared).Select(step => (int)(last * step / (Compared - 1))).Distinct())
        {
            TiffPage page = stack.PageAt(index) is { } found && found.Format == format ? found : first;
            page.Read(0, field, red);
            for (int sample = 1; sample < format.Samples; sample++)
            {
                page.Read(sample, field, other);

                // A fourth sample is opacity, which says nothing while it is the same everywhere.
                if (sample < Colours ? !red.AsSpan().SequenceEqual(other) : other.AsSpan().ContainsAnyExcept(other[0]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    // Units 4 and 5 are tifffile's additions to the standard's inch and centimetre.
    private static void OfferResolution(TiffDirectory tags, Findings findings)
    {
        const int Inch = 2;
        int code = tags.Number(TiffTag.ResolutionUnit, Inch);
        string? name = code switch { Inch => "inch", 3 => "cm", 4 => "mm", 5 => "um", _ => null };
        double? unit = MetadataUnits.Microns(name);
        findings.OfferPixelSize(unit / tags.Real(TiffTag.XResolution), unit / tags.Real(TiffTag.YResolution), "TIFF resolution");
    }

    private static void Describe(TiffIndex index, PageFormat format, Findings findings)
    {
        string order = index.Tiff.BigEndian ? "big-endian" : "little-endian";
        string codec = Codec.For(format.Compression)!.Name;
        findings.Notes.Add($"Stored {order} in {(format.Tiled ? "tiles" : "strips")}, compression: {codec}.");
        if (format.Compression == Codec.Jpeg)
        {
            findings.Warnings.Add("Its compression (JPEG) is lossy: it can erase small events and make false ones. "
                + "Analyse the microscope's own file if you have it.");
        }

        if (index.Thumbnails > 0)
        {
            findings.Notes.Add($"Thumbnails left out: {index.Thumbnails}.");
        }

        if (index.First.Number(TiffTag.Orientation, 1) > 1)
        {
            findings.Notes.Add("Its Orientation tag is ignored, as in ImageJ: rows and columns are as stored.");
        }
    }
}
