using System.Runtime.InteropServices;

namespace AstroBeats.Results;

/// <summary>The images of a result that lie on the reference image: masks, the user's regions and the centre lines.</summary>
internal static class MaskImages
{
    /// <summary>The cell of each action potential, numbered from 1 as they first appear; null for the whole field.</summary>
    public static int?[] CellNumbers(ActionPotentials spikes)
    {
        List<DendriteMask> cells = Cells(spikes);
        return
        [
            .. spikes.Select(spike => spike.Cell is { } cell ? 1 + cells.FindIndex(other => AreSame(cell, other)) : (int?)null),
        ];
    }

    /// <summary>The different cells that flash, in the order of <see cref="CellNumbers"/>.</summary>
    public static List<DendriteMask> Cells(ActionPotentials spikes)
    {
        var cells = new List<DendriteMask>();
        foreach (DendriteMask cell in spikes.Select(spike => spike.Cell).OfType<DendriteMask>())
        {
            if (!cells.Exists(other => AreSame(cell, other)))
            {
                cells.Add(cell);
            }
        }

        return cells;
    }

    /// <summary>A page for each mask, with 255 inside, as in ImageJ's own masks.</summary>
    public static void WriteMasks(Stream stream, IReadOnlyList<DendriteMask> masks, Calibration scale)
    {
        DendriteMask first = masks[0];
        using var tiff = new TiffStackWriter(
            stream,
            masks.Count,
            first.Height,
            first.Width,
            TiffStackWriter.UInt8,
            scale,
            compress: true);
        foreach (DendriteMask mask in masks)
        {
            byte[] pixels = MemoryMarshal.AsBytes(mask.Pixels).ToArray();
            pixels.AsSpan().Replace((byte)1, byte.MaxValue);
            tiff.Write(pixels);
        }
    }

    public static DendriteMask[] ReadMasks(string path, Region field) =>
        Array.ConvertAll(ReadPages(path, field), page => new DendriteMask(
            Array.ConvertAll(page, IsInside),
            field.Height,
            field.Width));

    public static void WriteRegions(Stream stream, NamedRegions regions, Region field, Calibration scale)
    {
        using var tiff = new TiffStackWriter(
            stream, 1, field.Height, field.Width, TiffStackWriter.UInt32, scale, compress: true, regions.Names.Count);
        tiff.Write(MemoryMarshal.AsBytes(regions.Labels.Span));
    }

    public static NamedRegions ReadRegions(string path, Region field, RunRecord record)
    {
        int[] labels = Array.ConvertAll(ReadPages(path, field)[0], value => (int)value);
        return Array.TrueForAll(labels, label => label >= 0 && label <= record.Regions.Count)
            ? new NamedRegions(record.Regions, labels, field.Width) { Margin = record.RegionMargin }
            : throw new InputException(
                path,
                $"It has other labels than the run's {record.Regions.Count}.",
                "Run the movie again.");
    }

    /// <summary>Each pixel is the length in µm of the line in it, so the sum over any selection is the length there.</summary>
    public static void WriteLines(Stream stream, CentreLines lines, Region field, Calibration scale)
    {
        float[] pixels = new float[field.Area];
        foreach (LinePiece piece in lines)
        {
            pixels[field.IndexOf(piece.Y, piece.X)] += piece.Length;
        }

        using var tiff = new TiffStackWriter(
            stream,
            1,
            field.Height,
            field.Width,
            TiffStackWriter.Float32,
            scale,
            compress: true);
        tiff.Write(pixels);
    }

    public static CentreLines ReadLines(string path, Region field) => new(ReadPages(path, field)[0]
        .Select((length, pixel) => new LinePiece(pixel / field.Width, pixel % field.Width, length))
        .Where(piece => piece.Length > 0));

    private static bool IsInside(float value) => value > 0;

    private static bool AreSame(DendriteMask a, DendriteMask b) =>
        a == b || (a.Area == b.Area && a.Pixels.SequenceEqual(b.Pixels));

    private static float[][] ReadPages(string path, Region field)
    {
        using MovieFile image = MovieOpener.OpenSequential(path, new MovieSelection(), []);
        MaskReader.CheckSize(path, image.Height, image.Width, field.Height, field.Width);
        return [.. Enumerable.Range(0, image.Frames).Select(image.ReadFrame)];
    }
}
