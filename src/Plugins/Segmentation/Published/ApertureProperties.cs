namespace AstroBeats.Plugins;

[Stage("Measures the paper's five properties of each event in a fixed aperture of the signal map.")]
[Needs<SignalMap>]
[Needs<Events>]
[Makes<Events>]
public sealed class ApertureProperties : IStage
{
    private static readonly string[] Columns =
        ["aperture_area_px", "volume_voxels", "brightness_mean_sigma", "brightness_rms_sigma", "brightness_max_sigma"];

    [Parameter("The aperture's side. An event whose aperture leaves the movie is flagged near_edge and not measured.",
        Min = 0, Max = 512)]
    public Distance Width { get; set; } = Distance.Pixels(32);

    [Parameter("The aperture's length.", Min = 0, Max = 1000)]
    public Duration Length { get; set; } = Duration.Frames(20);

    [Parameter("Voxels above this count towards the volume.", Unit = "σ", Min = 0)]
    public float VolumeThreshold { get; set; } = 6;

    public void Run(StageContext context)
    {
        SignalMap map = context.Get<SignalMap>();
        Events events = context.Get<Events>();
        Box bounds = context.Get<Movie>().Bounds;
        int side = context.Calibration.WholePixels(Width);
        int frames = context.Calibration.WholeFrames(Length);
        Transient[] measured = context.Map(events, transient =>
        {
            var (frame, y, x) = transient.Peak;
            var aperture = new Box(frame - (frames / 2), frames, new Region(y - (side / 2), x - (side / 2), side, side));
            bool fits = aperture.Intersect(bounds) == aperture;
            double[] values = fits ? Measure(transient, map, aperture) : [];
            transient = transient.With("near_edge", fits ? 0 : 1);
            foreach (var (column, value) in Columns.Zip(values))
            {
                transient = transient.With(column, value);
            }

            return transient;
        });
        context.Set(events.With(measured, ["near_edge", .. Columns]));
    }

    private double[] Measure(Transient transient, SignalMap map, Box aperture)
    {
        Region region = aperture.Region;
        bool[] inEvent = new bool[aperture.Volume];
        bool[] footprint = new bool[region.Area];
        foreach (Voxel voxel in transient.Voxels.Span)
        {
            if (aperture.Contains(voxel))
            {
                inEvent[aperture.IndexOf(voxel)] = true;
                footprint[region.IndexOf(voxel.Y, voxel.X)] = true;
            }
        }

        Box cells = map.CellsOf(aperture);
        int[] cellOfPixel = new int[region.Area];
        for (int i = 0; i < cellOfPixel.Length; i++)
        {
            Voxel cell = map.CellOf(new Voxel(0, region.Top + (i / region.Width), region.Left + (i % region.Width)));
            cellOfPixel[i] = cells.Region.IndexOf(cell.Y, cell.X);
        }

        double sum = 0;
        double outsideSquares = 0;
        float max = float.NegativeInfinity;
        int volume = 0;
        map.Scan(cells, (frame, signal) =>
        {
            ReadOnlySpan<bool> inside = inEvent.AsSpan((frame - aperture.Start) * region.Area);
            for (int i = 0; i < cellOfPixel.Length; i++)
            {
                float value = signal[cellOfPixel[i]];
                sum += value;
                max = value > max ? value : max;
                volume += value > VolumeThreshold ? 1 : 0;
                outsideSquares += inside[i] ? 0 : value * value;
            }
        });
        double rms = Math.Sqrt(outsideSquares / inEvent.AsSpan().Count(false));
        return [footprint.AsSpan().Count(true), volume, sum / aperture.Volume, rms, max];
    }
}
