namespace AstroBeats.Formats;

/// <summary>Finds the reader for a path: a plugin's first, then a built-in one by the file's content, whatever its name.</summary>
internal sealed class FormatChoice(List<IMovieReader> plugins, InputFiles files)
{
    private static readonly string[] Extensions = [".tif", ".tiff", ".btf", ".tf8", ".tf2", ".stk", ".lsm", ".npy", ".h5", ".hdf5"];

    public StoredMovie Open(string path, MovieSelection selection)
    {
        if (path.Length == 0 || path.Contains('\0'))
        {
            throw new InputException($"'{path}'", "That is not a path.", "Name a movie file, a folder or a pattern.");
        }

        if (File.Exists(path))
        {
            return OpenFile(path, selection);
        }

        // A plugin may read a format that is a folder, such as Zarr.
        return Directory.Exists(path) && plugins.Find(reader => PluginMovie.Accepts(reader, path, [], [])) is { } plugin
            ? OpenFolder(plugin, path, selection)
            : SequenceReader.Open(path, selection, this);
    }

    public StoredMovie OpenFile(string path, MovieSelection selection)
    {
        InputFile file = files.Open(path);
        byte[] header = file.Header();
        if (header.Length == 0)
        {
            throw new InputException(path, "The file is empty.", "Copy or export it again.");
        }

        var warnings = new List<string>();
        StoredMovie movie = plugins.Find(reader => PluginMovie.Accepts(reader, path, header, warnings)) is { } plugin
            ? PluginMovie.Open(plugin, path, selection, files)
            : OpenBuiltIn(file, header, selection);
        movie.Findings.Warnings.AddRange(warnings);
        return movie;
    }

    /// <summary>
    /// Whether a file in a folder is meant as part of a movie. A damaged one must count, or its frames would go missing.
    /// </summary>
    public bool IsMovie(string path)
    {
        if (Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        try
        {
            using InputFile? file = plugins.Count > 0 ? new InputFile(path) : null;
            return file?.Header() is { } header && plugins.Exists(reader => PluginMovie.Accepts(reader, path, header, []));
        }
        catch (InputException)
        {
            return false;
        }
    }

    private PluginMovie OpenFolder(IMovieReader plugin, string path, MovieSelection selection)
    {
        var movie = PluginMovie.Open(plugin, path, selection, files);
        movie.Findings.Files.Remove(path);
        if (movie.Findings.Files.Count == 0)
        {
            movie.Findings.Files.AddRange(
                Directory.EnumerateFiles(path, "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal));
        }

        return movie;
    }

    private StoredMovie OpenBuiltIn(InputFile file, byte[] header, MovieSelection selection)
    {
        bool tiff = TiffBytes.Recognises(header);
        if (!tiff && !NpyArray.Recognises(header))
        {
            return Hdf5Header.Find(header) is { } start
                ? Hdf5Reader.Open(file, start, selection, files)
                : throw ForeignFormats.Explain(file.Path, header);
        }

        StoredMovie movie = tiff ? TiffReader.Open(file, selection, files) : NpyArray.Open(file, selection);
        if (selection.Dataset is not null)
        {
            movie.Findings.Warnings.Add("--dataset is ignored: only HDF5 files have data sets.");
        }

        return movie;
    }
}
