using AstroBeats.Imaging;

namespace AstroBeats.Plugins;

[Stage("Finds the voxels that are brighter than all others near them in space and time.")]
[Needs<SignalMap>]
[Makes<Detections>]
public sealed class PeakDetector : IStage
{
    [Parameter("The least signal of a peak.", Unit = "σ", Min = 1)]
    public float Threshold { get; set; } = 8;

    [Parameter("Of peaks this close in space, only the brightest counts.", Min = 0, Max = 100)]
    public Distance Radius { get; set; } = Distance.Microns(1.5);

    [Parameter("Of peaks this close in time, only the brightest counts.", Min = 0, Max = 100)]
    public Duration Window { get; set; } = Duration.Seconds(0.4);

    public void Run(StageContext context)
    {
        SignalMap map = context.Get<SignalMap>();
        int radius = Math.Max(1, context.Calibration.WholePixels(Radius) / map.Binning);
        int window = context.Calibration.WholeFrames(Window);

        // Reading band by band keeps memory flat. Map uses the run's threads, stops on Ctrl-C, and keeps the bands in order.
        List<Detection>[] found = context.Map(Tiles.Bands(map, rows: 128, frames: 64), band =>
        {
            Box padded = band.Grow(window, radius).Intersect(map.Bounds);
            float[] signal = map.Read(padded);
            float SignalAt(Voxel voxel) => signal[padded.IndexOf(voxel)];

            var peaks = new List<Detection>();
            foreach (Voxel voxel in VoxelsOf(band).Where(voxel => SignalAt(voxel) >= Threshold))
            {
                float height = SignalAt(voxel);
                IEnumerable<Voxel> near = VoxelsOf(Box.Of(voxel).Grow(window, radius).Intersect(padded));

                // Of two equal voxels, the earlier is the peak.
                if (!near.Any(other => SignalAt(other) > height || (SignalAt(other) == height && other.CompareTo(voxel) < 0)))
                {
                    Voxel[] cells = [.. near.Where(other => SignalAt(other) >= height / 2)];
                    peaks.Add(Detection.FromCells(cells, Array.ConvertAll(cells, SignalAt), map.Binning));
                }
            }

            return peaks;
        });

        context.Set(new Detections(found.SelectMany(peaks => peaks)) { Threshold = Threshold });
    }

    private static IEnumerable<Voxel> VoxelsOf(Box box)
    {
        for (int frame = box.Start; frame < box.End; frame++)
        {
            for (int y = box.Region.Top; y < box.Region.Bottom; y++)
            {
                for (int x = box.Region.Left; x < box.Region.Right; x++)
                {
                    yield return new Voxel(frame, y, x);
                }
            }
        }
    }
}
