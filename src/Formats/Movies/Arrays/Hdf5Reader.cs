using PureHDF;
using PureHDF.VOL.Native;

namespace AstroBeats.Formats;

/// <summary>Finds the movie in an HDF5 file, which includes NWB and MATLAB 7.3 files, and what its attributes say.</summary>
internal static class Hdf5Reader
{
    // Links may form cycles.
    private const int DeepestGroup = 16;
    private const int MostObjects = 20_000;
    private const int MostListed = 12;

    public static StoredMovie Open(InputFile file, int superblock, MovieSelection selection, InputFiles files)
    {
        Hdf5Header.CheckLength(file, superblock);
        try
        {
            NativeFile root = files.Own(H5File.Open(new BufferedStream(new InputStream(file))));
            var findings = new Findings(file.Path, "HDF5");
            var (name, dataset) = Choose(root, selection.Dataset, findings);
            findings.Notes.Add($"Data set {name}.");
            NwbSeries? series = NwbSeries.Of(root, name);
            series?.RefuseExternalFrames(file.Path);
            var array = new Hdf5Array(dataset, name, file.Path);
            if (dataset.AttributeExists("MATLAB_class") && selection.Axes is null)
            {
                findings.Warnings.Add(
                    "MATLAB stores columns first, so rows and columns are swapped. Give --axes TXY to keep MATLAB's.");
            }

            Calibrate(root, name, dataset, findings);
            string? labels = Labels(dataset);
            var axes = new ArrayAxes(array.Shape, labels ?? series?.Axes(array.Shape), reversed: false, selection, findings);
            series?.Calibrate(axes, findings);
            findings.WasMisread = series is not null && labels is null && selection.Axes is null && axes.X < axes.Y;
            return new ArrayMovie(array, axes, findings, series?.Rescaling(findings)).CheckContent();
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw Hdf5Array.Failure(file.Path, exception);
        }
    }

    private static (string Name, NativeDataset Dataset) Choose(NativeFile root, string? wanted, Findings findings)
    {
        string? path = wanted is null ? null : $"/{wanted.Trim('/')}";
        if (path is { Length: > 1 } && root.LinkExists(path) && root.Get(path) is NativeDataset named)
        {
            return (path, named);
        }

        List<(string Name, NativeDataset Dataset)> images = Images(root);
        var stacks = images.FindAll(image => image.Dataset.Space.Dimensions.Count(size => size > 1) > 2);
        var candidates = stacks.Count > 0 ? stacks : images;

        // An NWB file also holds the masks of its cells as a stack.
        var series = images.FindAll(image => NwbSeries.Of(root, image.Name) is not null);
        candidates = series.Count > 0 ? series : candidates;
        if (wanted is null && candidates.Count == 1)
        {
            return candidates[0];
        }

        var listed = candidates.ConvertAll(image => $"{image.Name} ({string.Join("×", image.Dataset.Space.Dimensions)})");
        string cause = wanted is not null ? $"It has no data set '{wanted}'."
            : candidates.Count == 0 ? "It holds no array of images." : "It holds several data sets.";
        string remedy =
            listed.Count == 0 ? "Save frames × rows × columns." : $"Choose with --dataset: {Wording.List(listed, MostListed)}.";
        throw new InputException(findings.Path, cause, remedy);
    }

    private static List<(string Name, NativeDataset Dataset)> Images(NativeFile root)
    {
        var images = new List<(string, NativeDataset)>();
        var groups = new Queue<(string Path, IH5Group Group, int Depth)>([("", root, 0)]);
        for (int seen = 0; seen < MostObjects && groups.TryDequeue(out var parent);)
        {
            foreach (IH5Object child in parent.Group.Children().TakeWhile(_ => seen++ < MostObjects))
            {
                if (child is IH5Group group && parent.Depth < DeepestGroup)
                {
                    groups.Enqueue(($"{parent.Path}/{child.Name}", group, parent.Depth + 1));
                }
                else if (child is NativeDataset { Space.Rank: >= 2 } dataset
                    && dataset.Type.Class is H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint)
                {
                    images.Add(($"{parent.Path}/{child.Name}", dataset));
                }
            }
        }

        return images;
    }

    // HDF5's own dimension labels, or an attribute such as axes = "TYX".
    private static string? Labels(NativeDataset dataset)
    {
        string[] names = dataset.Texts("DIMENSION_LABELS") ?? dataset.Texts("axes") ?? [];
        names = names is [string joined] ? [.. joined.Select(code => $"{code}")] : names;
        string letters = string.Concat(names.Select(name => name?.ToLowerInvariant() switch
        {
            [char code] => Axis.LetterFor(code),
            "time" or "frame" or "frames" => 'T',
            "channel" or "channels" => 'C',
            "plane" or "planes" or "slice" => 'Z',
            "row" or "rows" or "height" => 'Y',
            "column" or "columns" or "width" => 'X',
            _ => Axis.Unknown,
        }));
        return letters.Length == dataset.Space.Rank && letters.Count('Y') == 1 && letters.Count('X') == 1 ? letters : null;
    }

    // The conventions of ilastik and Fiji's HDF5 plugin (z, y, x in µm), and of NWB.
    private static void Calibrate(NativeFile root, string name, NativeDataset dataset, Findings findings)
    {
        if (dataset.Numbers("element_size_um") is [.., double height, double width])
        {
            findings.OfferPixelSize(width, height, "HDF5 element_size_um");
        }

        string timing = $"{name[..name.LastIndexOf('/')]}/starting_time";
        if (root.LinkExists(timing) && root.Get(timing).Numbers("rate") is [double rate])
        {
            findings.OfferInterval(1 / rate, "NWB rate");
        }
    }
}
