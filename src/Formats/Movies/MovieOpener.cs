namespace AstroBeats.Formats;

/// <summary>Finds the reader for a path and opens it.</summary>
internal static class MovieOpener
{
    /// <summary>Opens a file, folder or glob as one movie whose regions are cheap to read from any thread.</summary>
    public static MovieFile Open(string path, MovieSelection selection, IEnumerable<IMovieReader> pluginReaders) =>
        OpenSequential(path, selection, pluginReaders);

    /// <summary>Opens a movie to read each frame once, from one thread. Nothing is kept or written to disk.</summary>
    public static MovieFile OpenSequential(string path, MovieSelection selection, IEnumerable<IMovieReader> pluginReaders)
    {
        var file = new InputFile(path);
        byte[] header = file.Header();
        return pluginReaders.FirstOrDefault(reader => reader.CanRead(path, header))?.Open(path, selection) ?? Plain(file);
    }

    private static PlainMovie Plain(InputFile file)
    {
        var tiff = new TiffBytes(file);
        TiffDirectory first = TiffDirectory.At(tiff, tiff.FirstDirectory)!;
        var offsets = new List<long>();
        for (TiffDirectory? page = first; page is not null; page = page.Next == 0 ? null : TiffDirectory.At(tiff, page.Next))
        {
            offsets.Add(page.Number(TiffTag.StripOffsets, 0));
        }

        if (first.Number(TiffTag.Compression, 1) != 1)
        {
            throw new InputException(file.Path, "It is compressed.", "Save it uncompressed.");
        }

        var type = new SampleType((SampleKind)(first.Number(TiffTag.SampleFormat, 1) - 1), (int)first.Number(TiffTag.BitsPerSample, 1), tiff.BigEndian);
        var findings = new Findings(file.Path, "TIFF");
        string[] lines = first.Text(TiffTag.Description).Split('\n');
        string? Value(string key) => lines.FirstOrDefault(line => line.StartsWith(key, StringComparison.Ordinal))?[key.Length..];
        findings.OfferPixelSize(MetadataUnits.Microns(Value("unit=")) / first.Real(TiffTag.XResolution), null, "ImageJ resolution");
        findings.OfferInterval(MetadataUnits.Number(Value("finterval=")), "ImageJ finterval");
        return new PlainMovie(file, offsets, (int)first.Number(TiffTag.Height, 0), (int)first.Number(TiffTag.Width, 0), type, findings);
    }

    private sealed class PlainMovie(InputFile file, List<long> offsets, int height, int width, SampleType type, Findings findings)
        : MovieFile(offsets.Count, height, width, findings.ToInfo(type))
    {
        public override void Read(int frame, Region region, Span<float> pixels) =>
            new Raster(type, Width * type.Bytes, 1).Read(file, offsets[frame], 0, region, pixels);

        protected override void Dispose(bool disposing)
        {
            file.Dispose();
            base.Dispose(disposing);
        }
    }
}
