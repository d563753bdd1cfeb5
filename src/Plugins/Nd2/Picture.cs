namespace AstroBeats.Plugins.Nd2;

/// <summary>What the first frame's metadata says of all frames: what their channels are, and the size of a pixel.</summary>
internal sealed class Picture
{
    private const int ColourSamples = 3;

    // Values of ePictureXAxis and ePictureYAxis.
    private const int TimeAxis = 2;
    private const int PointAxis = 4;

    // A bit of uiModalityMask. Its detector also gives a few unmixed or filtered channels, which are ordinary ones.
    private const long SpectralDetector = 0x200000;
    private const int MostOrdinaryChannels = 8;

    private readonly IReadOnlyList<Variant> planes;

    public Picture(Chunks chunks)
    {
        Variant? picture = Variant.Read(chunks, "ImageMetadataSeq", "|0");
        Variant? list = picture?["sPicturePlanes"];
        planes = (list?["sPlaneNew"] ?? list?["sPlane"])?.Children ?? [];
        Components = list?.Count("uiCompCount") ?? 0;
        if (picture?.Count("ePictureXAxis") is TimeAxis or PointAxis || picture?.Count("ePictureYAxis") is TimeAxis or PointAxis)
        {
            throw Nd2Reader.Refusal(chunks.File.Path, "a Nikon ND2 line or point scan");
        }

        if (Components > MostOrdinaryChannels && planes.Any(IsSpectral))
        {
            throw Nd2Reader.Refusal(chunks.File.Path, "a Nikon ND2 spectral scan");
        }

        Variant? calibration = picture?.Number("dCalibration") > 0 ? picture : Variant.Read(chunks, "ImageCalibration", "|0");
        bool isCalibrated = (calibration?.Number("bCalibrated") ?? calibration?.Number("bValid")) != 0;
        PixelSize = isCalibrated ? calibration?.Number("dCalibration") : null;
        Aspect = isCalibrated && calibration?.Number("dAspect") is > 0 and double aspect ? aspect : 1;
    }

    /// <summary>The samples of a pixel; 0 when it does not say.</summary>
    public int Components { get; }

    public double? PixelSize { get; }

    /// <summary>The ratio of a pixel's sides. Nikon does not document which side <see cref="PixelSize"/> is.</summary>
    public double Aspect { get; }

    public IEnumerable<string> ChannelNames => planes.Select(plane =>
        (plane["sDescription"]?.Text ?? "unnamed") + (SamplesOf(plane) == ColourSamples ? " (red, green, blue)" : ""));

    /// <summary>The sample of a pixel that a channel is. A colour camera stores blue first, and is read red first.</summary>
    public int SampleOf(int channel, int components)
    {
        long first = 0;
        foreach (Variant plane in planes)
        {
            long end = first + SamplesOf(plane);
            if (channel < end)
            {
                return SamplesOf(plane) == ColourSamples && end <= components ? (int)(first + (end - 1 - channel)) : channel;
            }

            first = end;
        }

        return channel;
    }

    private static int SamplesOf(Variant plane) => Math.Max(1, plane.Count("uiCompCount"));

    private static bool IsSpectral(Variant plane) =>
        SamplesOf(plane) > ColourSamples || ((long)(plane.Number("uiModalityMask") ?? 0) & SpectralDetector) != 0;
}
