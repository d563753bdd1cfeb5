using AstroBeats.Engine;

namespace AstroBeats.Simulator.Tests;

public class SimulationTests
{
    private static readonly SimulationSettings Small = new() { Frames = 60, Height = 48, Width = 56, Events = 4 };
    private static readonly SimulationSettings Still = Small with { Events = 0, Bleaching = 0, Swells = 0, ActionPotentials = 0 };

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 4.5)]
    [InlineData(2, 0.3)]
    public void A_voxel_is_the_same_whatever_it_is_read_with(int noise, double drift)
    {
        SimulationSettings settings = Small with { Noise = (NoiseModel)noise, Drift = drift, HotPixels = 9, CosmicRays = 30 };
        Movie movie = new Simulation(settings).Movie;
        Movie again = new Simulation(settings).Movie;
        float[] whole = movie.Read(movie.Bounds);
        Parallel.For(0, 100, seed =>
        {
            var random = new Random(seed);
            var part = new Box(random.Next(59), 2, new Region(random.Next(48), random.Next(56), 20, 37)).Intersect(movie.Bounds);
            Assert.Equal(Voxels(part).Select(voxel => whole[movie.Bounds.IndexOf(voxel)]), again.Read(part));
        });
        Assert.NotEqual(movie.ReadFrame(0), new Simulation(settings with { Seed = 2 }).Movie.ReadFrame(0));
    }

    // Variance = gain² × (photons × (1 + pulse variance) + read noise²); Poisson skew is 1 / √photons.
    [Theory]
    [InlineData(0, 150, 2, 4 * (150 + 2.56), 0.08)]
    [InlineData(0, 4, 2, 4 * (4 + 2.56), 0.238)]
    [InlineData(1, 60, 8, 64 * 120.09, 0.274)]
    [InlineData(2, 3, 30, 900 * 3.7725, 0.768)]
    public void Noise_has_the_moments_of_its_detector(int model, float photons, double gain, double variance, double skew)
    {
        float[] counts = [.. Enumerable.Repeat(photons, 400_000)];
        Camera.Of((NoiseModel)model).Expose(counts, 5);
        double mean = counts.Average(count => (double)count);
        double measured = counts.Average(count => Math.Pow(count - mean, 2));
        Assert.Equal(1, (mean - 100) / (gain * photons), 0.005);
        Assert.Equal(1, measured / variance, 0.015);
        Assert.Equal(skew, counts.Average(count => Math.Pow(count - mean, 3)) / Math.Pow(measured, 1.5), 0.03);
        Assert.Equal(0, counts.Zip(counts.Skip(1), (a, b) => (a - mean) * (b - mean)).Average() / measured, 0.01);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void The_truth_can_be_measured_in_the_movie(double drift)
    {
        var kinds = new HashSet<string>();
        for (int seed = 1; seed <= 12; seed++)
        {
            var simulation = new Simulation(
                Still with { Seed = seed, Frames = 200, Events = 1, MinSnr = 150, MaxSnr = 150, Photons = 2000, Drift = drift });
            Transient truth = Assert.Single(simulation.Truth);
            float[] voxels = simulation.Movie.Read(simulation.Movie.Bounds);
            double At(int frame, Voxel pixel) => voxels[simulation.Movie.Bounds.IndexOf(pixel with { Frame = frame })] - 100;
            Voxel[] outline = [.. truth.Voxels.ToArray().Where(voxel => voxel.Frame == truth.Peak.Frame)];
            double[] trace = [.. Enumerable.Range(0, 200).Select(frame => outline.Average(pixel => At(frame, pixel)))];
            int before = truth.Peak.Frame - 5;
            int top = Array.IndexOf(trace, trace.Max());
            double rest = trace[before];
            double restingPixel = At(before, truth.Peak);

            Assert.Equal(1, ((trace.Max() / rest) - 1) / truth["amplitude_dff"], 0.03);
            Assert.Equal(1, (At(truth.Peak.Frame, truth.Peak) - restingPixel) / Math.Sqrt(2 * restingPixel) / 150, 0.06);
            if (truth.Kind != EventKinds.Dendritic && top < 196)
            {
                Assert.Equal(1, 0.2 / Math.Log((trace[top + 1] - rest) / (trace[top + 3] - rest)) / truth["decay_s"], 0.06);
            }

            kinds.Add(truth.Kind);
        }

        Assert.Equal(3, kinds.Count);
    }

    [Fact]
    public void Synapses_fire_repeatedly_but_never_at_once()
    {
        Events truth =
            new Simulation(new() { Frames = 600, Height = 128, Width = 128, Events = 90, MinSnr = 4, MaxSnr = 9 }).Truth;
        Assert.Equal(90, truth.Count);
        Assert.All(truth, transient => Assert.InRange(transient["snr"], 4, 9));
        var repeats =
            truth.Where(t => t.Kind == EventKinds.Synaptic).GroupBy(t => (t.Peak.Y, t.Peak.X), t => t.Peak.Frame).ToList();
        Assert.True(repeats.Max(site => site.Count()) >= 4);
        Assert.All(repeats, site => Assert.All(site.Zip(site.Skip(1)), pair => Assert.True(pair.Second - pair.First >= 7)));
    }

    [Fact]
    public void The_neuron_bleaches_and_fires()
    {
        var simulation = new Simulation(Still with { Frames = 600, Bleaching = 0.3, ActionPotentials = 1 });
        double Neuron(int frame) => simulation.Movie.ReadFrame(frame).Average() - 100 - (2 * 150);
        Assert.InRange(Neuron(599) / Neuron(0), 0.58, 0.82);
        Assert.Equal(simulation.ActionPotentials[0].Frame, Enumerable.Range(0, 600).MaxBy(Neuron));
    }

    [Theory]
    [InlineData(10, 16, 1, 1)]
    [InlineData(10, 16, 100, 0.04)]
    [InlineData(12, 300, 30, 1)]
    public void Extreme_settings_keep_the_truth_inside_the_movie(int frames, int side, double rate, double pixel)
    {
        var simulation = new Simulation(
            new() { Frames = frames, Height = side, Width = 16, FrameRate = rate, PixelSize = pixel, Events = 10, Drift = 4 });
        Assert.All(simulation.Movie.Read(simulation.Movie.Bounds), count => Assert.InRange(count, 0, 65535));
        Assert.All(simulation.Truth, truth =>
        {
            Assert.Contains(truth.Peak, truth.Voxels.ToArray());
            Assert.All(truth.Voxels.ToArray(), voxel => Assert.True(simulation.Movie.Bounds.Contains(voxel)));
            Assert.True(truth["amplitude_dff"] > 0);
        });
    }

    [Fact]
    public void A_setting_out_of_range_is_refused_with_the_range() => Assert.Equal(
        "The greatest SNR cannot be 2: it must be 3 to 200.",
        Assert.Throws<UsageException>(() => new Simulation(Small with { MaxSnr = 2 })).Message);

    [Fact]
    public void The_files_give_the_truth_back_and_spare_other_peoples()
    {
        using var folder = new TempFolder();
        var simulation = new Simulation(Small);
        string movie = SimulationFiles.Write(simulation, folder["a"], "m", 2, null, default);
        using var recording = Recording.Open(movie, new(), []);
        Assert.Equal(simulation.Movie.Read(simulation.Movie.Bounds), recording.Movie.Read(recording.Movie.Bounds));
        GroundTruth truth = TruthReader.Read(folder["a/truth.csv"], TruthContext.Of(recording.Input, recording.Scale));
        var score = Score.Of(truth.Events, simulation.Truth);
        Assert.Equal((1, 1, 1, 1), (score.F1, score.Dice, score.KindAccuracy, truth.ActionPotentials));
        Assert.Empty(truth.Warnings);

        folder.Write("b/truth.csv", "mine");
        Assert.Throws<InputException>(() => SimulationFiles.Write(simulation, folder["b"], "m", 1, null, default));
        Assert.Equal("mine", File.ReadAllText(folder["b/truth.csv"]));
    }

    private static IEnumerable<Voxel> Voxels(Box box) =>
        from frame in Enumerable.Range(box.Start, box.Frames)
        from y in Enumerable.Range(box.Region.Top, box.Region.Height)
        from x in Enumerable.Range(box.Region.Left, box.Region.Width)
        select new Voxel(frame, y, x);
}
