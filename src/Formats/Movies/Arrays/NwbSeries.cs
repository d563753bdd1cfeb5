using PureHDF;

namespace AstroBeats.Formats;

/// <summary>An ImageSeries of Neurodata Without Borders 2, or one of its kinds: a group whose "data" are the frames.</summary>
internal sealed class NwbSeries(IH5Group root, IH5Group group, string kind)
{
    private const string DataName = "/data";

    private static readonly string[] Kinds =
        ["ImageSeries", "TwoPhotonSeries", "OnePhotonSeries", "OpticalSeries", "ImageMaskSeries"];

    /// <summary>The series that a data set belongs to; null when it is not a series' data.</summary>
    public static NwbSeries? Of(IH5Group root, string dataset) =>
        dataset.Length > DataName.Length && dataset.EndsWith(DataName, StringComparison.Ordinal)
        && root.Find(dataset[..^DataName.Length]) is IH5Group group
        && group.Texts("neurodata_type") is [string kind] && Kinds.Contains(kind)
            ? new NwbSeries(root, group, kind)
            : null;

    public void RefuseExternalFrames(string path)
    {
        if (group.Find("external_file") is not null && group.Find("data") is IH5Dataset data
            && data.Space.Dimensions.Contains(0UL))
        {
            throw new InputException(
                path,
                $"Its series {group.Name} keeps its frames in other files.",
                "Give the files that its external_file lists.");
        }
    }

    /// <summary>The schema's order is frame, x, y and then z, or colour in an OpticalSeries.</summary>
    public string? Axes(int[] shape)
    {
        if (shape.Length is not (3 or 4))
        {
            return null;
        }

        // Many writers store rows first all the same. "dimension" is the width and then the height, which can give them away.
        bool rowsFirst = group.Values("dimension") is [double width, double height, ..]
            && width != height && shape[1] == height && shape[2] == width;
        string last = kind == "OpticalSeries" ? "C" : "Z";
        return (rowsFirst ? "TYX" : "TXY") + (shape.Length == 4 ? last : "");
    }

    public void Calibrate(ArrayAxes axes, Findings findings)
    {
        findings.Format = "NWB";
        if (axes.X < axes.Y)
        {
            findings.Notes.Add("NWB stores x before y. If this file's writer did not, give --axes TYX.");
        }

        IH5Group? plane = group.Find("imaging_plane") as IH5Group ?? OnlyImagingPlane();
        if (plane?.Values("grid_spacing") is [double first, double second, ..])
        {
            double? unit = MetadataUnits.Microns(plane.Find("grid_spacing")?.Texts("unit")?.FirstOrDefault() ?? "meters");
            findings.OfferPixelSize(unit * first, unit * second, "NWB grid_spacing");
        }

        if (group.Values("field_of_view") is [double width, double height, ..])
        {
            double? metre = MetadataUnits.Microns("m");
            findings.OfferPixelSize(metre * width / axes.Width, metre * height / axes.Height, "NWB field_of_view");
        }

        double? planned = 1 / plane?.Values("imaging_rate")?.FirstOrDefault();
        if (group.Values("timestamps") is { } stamps && stamps.Length >= axes.Frames)
        {
            double[] times = [.. Enumerable.Range(0, axes.Frames).Select(frame => StampOf(frame, axes, stamps))];
            findings.OfferTimes(times, "NWB timestamps", planned);
        }

        findings.OfferInterval(planned, "NWB imaging_rate");
    }

    /// <summary>What turns the stored numbers into the measured ones; null when they are the same.</summary>
    public Rescaling? Rescaling(Findings findings)
    {
        IH5Object? data = group.Find("data");
        double factor = data?.Numbers("conversion") is [double stated and not 0] && double.IsFinite(stated) ? stated : 1;
        double offset = data?.Numbers("offset") is [double shift] && double.IsFinite(shift) ? shift : 0;
        if (factor == 1 && offset == 0)
        {
            return null;
        }

        findings.Notes.Add(FormattableString.Invariant($"Its values are multiplied by {factor:G6}, and {offset:G6} is added."));
        return new Rescaling((float)factor, (float)offset);
    }

    // Stamps run along the first axis, whatever --axes calls it.
    private static double StampOf(int frame, ArrayAxes axes, double[] stamps)
    {
        int[] place = axes.Locate(frame);
        return axes.X > 0 && axes.Y > 0 && place[0] < stamps.Length ? stamps[place[0]] : double.NaN;
    }

    private IH5Group? OnlyImagingPlane()
    {
        var planes = root.Find("general/optophysiology") as IH5Group;
        return planes?.Children().OfType<IH5Group>().Take(2).ToList() is [var only] ? only : null;
    }
}
