using System.Text.Json;

namespace AstroBeats.Formats;

/// <summary>Arrays saved by Python's tifffile, whose description gives their shape and sometimes their axes.</summary>
internal static class ShapedStack
{
    private const string Source = "tifffile's description";

    /// <summary>Null when no description is a shape that these pages can have.</summary>
    public static TiffStack? Read(TiffIndex index, List<string> descriptions, MovieSelection selection, Findings findings)
    {
        if (descriptions.Find(text => text.StartsWith("shape=(", StringComparison.Ordinal)
            || (text.StartsWith('{') && text.Contains("\"shape\"", StringComparison.Ordinal))) is not { } description)
        {
            return null;
        }

        JsonElement json = description[0] == '{' ? JsonFields.Parse(description) : default;
        string sizes = json.Field("shape") is { ValueKind: JsonValueKind.Array } array
            ? array.GetRawText()
            : description["shape=".Length..];
        double[] shape = [.. sizes.Trim('(', ')', '[', ']').Split(',', StringSplitOptions.RemoveEmptyEntries)
            .Select(size => MetadataUnits.Number(size) ?? 0)];
        string letters = json.Text("axes") is { } named && named.Length == shape.Length
            ? named
            : new string(Axis.Unknown, shape.Length);

        // The last axes make up one page.
        PageFormat format = index.Pages[0].Format;
        double wanted = (double)format.Height * format.Width * format.Samples;
        double values = 1;
        int leading = shape.Length;
        for (; leading > 0 && values < wanted; leading--)
        {
            values *= shape[leading - 1];
        }

        if (values != wanted)
        {
            return null;
        }

        List<Axis> axes =
            [.. Enumerable.Range(0, leading).Select(i => Axis.Claimed(Axis.LetterFor(letters[i]), shape[i], findings.Path))];
        if (axes.Exists(axis => axis is { Letter: 'Y' or 'X', Size: > 1 }))
        {
            throw new InputException(
                findings.Path, $"Its axes are {letters}, so its pages are not frames.", "Save it with Y and X last.");
        }

        int count = Limits.CheckImages(findings.Path, Axis.Product(axes));
        List<TiffPage> pages = TiffStack.Contiguous(index, count, findings);
        if (pages.Count == count || (pages.Count < count && findings.Damage is not null))
        {
            return new TiffStack(axes, Source, pages);
        }

        return pages.Count > count
            ? Appended(axes.FindAll(axis => axis.Size > 1), pages, selection, findings)
            : TiffStack.Mismatched(axes, Source, pages, selection, findings);
    }

    // The description is that of the first of several arrays, each added to the file in turn.
    private static TiffStack Appended(List<Axis> axes, List<TiffPage> pages, MovieSelection selection, Findings findings)
    {
        if (axes is [] or [{ Letter: 'T' }] or [{ Letter: Axis.Unknown, Size: > AxisChoice.MostChannels }])
        {
            if (axes.Count > 0)
            {
                findings.Warnings.Add(
                    $"It holds several arrays, the first of {axes[0].Size} images. They are read one after another, as time.");
            }

            return TiffStack.Plain(pages);
        }

        int count = (int)Axis.Product(axes);
        return pages.Count % count == 0
            ? new TiffStack([new Axis(Axis.Unknown, pages.Count / count), .. axes], Source, pages)
            : TiffStack.Mismatched(axes, Source, pages, selection, findings);
    }
}
