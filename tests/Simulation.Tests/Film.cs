namespace AstroBeats.Simulator.Tests;

/// <summary>A simulation's frames in memory, as photons, for tests that measure what a trait did.</summary>
internal sealed class Film
{
    public const int Side = 64;

    /// <summary>30 s of a bright neuron that does nothing, without noise.</summary>
    public static readonly SimulationSettings Calm = new()
    {
        Frames = 300,
        Height = Side,
        Width = Side,
        Events = 0,
        Bleaching = 0,
        Swells = 0,
        ActionPotentials = 0,
        Photons = 1000,
        Traits = Traits.NoiseFree,
    };

    /// <summary>Any frame of <see cref="Calm"/>.</summary>
    public static readonly float[] Rest = new Film(Calm with { Frames = 10 })[0];

    private readonly float[][] frames;

    public Film(SimulationSettings settings)
    {
        Simulation = new Simulation(settings);
        frames = [.. Enumerable.Range(0, settings.Frames).Select(Simulation.Movie.ReadFrame)
            .Select(counts => Array.ConvertAll(counts, count => (count - Camera.Offset) / Simulation.Camera.Gain))];
    }

    public Simulation Simulation { get; }

    public IEnumerable<int> Frames => Enumerable.Range(0, frames.Length);

    public Box[] Episodes => [.. Simulation.Episodes.Select(episode => episode.Where)];

    public float[] this[int frame] => frames[frame];

    public float this[Voxel voxel] => frames[voxel.Frame][(voxel.Y * Simulation.Movie.Width) + voxel.X];

    public static Film With(Traits traits) => new(Calm with { Traits = Calm.Traits | traits });

    public float[] Change(int frame) => [.. frames[frame].Zip(Rest, (now, rest) => now - rest)];

    /// <summary>The frames that differ from rest.</summary>
    public int[] Changed() => [.. Frames.Where(frame => !frames[frame].SequenceEqual(Rest))];

    /// <summary>The frames of the trait's episodes.</summary>
    public int[] Announced() => [.. Episodes.SelectMany(box => Enumerable.Range(box.Start, box.Frames)).Distinct().Order()];

    /// <summary>A frame's light over that of rest.</summary>
    public double Level(int frame) => frames[frame].Average() / Rest.Average();

    /// <summary>The shift that makes a part of a frame most like rest, by trying every quarter of a pixel.</summary>
    public (double Y, double X) ShiftOf(int frame, Region part)
    {
        int[] onNeuron = [.. Pixels(part).Where(pixel => Rest[pixel] > 1300)];
        double Misfit((double Y, double X) shift) => onNeuron.Sum(pixel =>
            Math.Abs(frames[frame][pixel] - RestAt((pixel / Side) - shift.Y, (pixel % Side) - shift.X)));
        double[] steps = [.. Enumerable.Range(-12, 25).Select(quarters => quarters / 4.0)];
        return steps.SelectMany(y => steps.Select(x => (y, x))).MinBy(Misfit);
    }

    public static IEnumerable<int> Pixels(Region part) =>
        Enumerable.Range(0, Side * Side).Where(pixel => part.Contains(pixel / Side, pixel % Side));

    private static double RestAt(double y, double x)
    {
        double Row(int row) => double.Lerp(Rest[(row * Side) + (int)x], Rest[(row * Side) + (int)x + 1], x % 1);
        return double.Lerp(Row((int)y), Row((int)y + 1), y % 1);
    }
}
