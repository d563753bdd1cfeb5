using AstroBeats.Engine;

namespace AstroBeats.Simulator.Tests;

/// <summary>What must hold for every trait.</summary>
public class TraitTruthTests
{
    private static readonly SimulationSettings Small = new() { Frames = 300, Height = 48, Width = 56, Events = 6 };

    public static TheoryData<string> Names => [.. TraitNames.All];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_voxel_is_the_same_whatever_it_is_read_with(string name)
    {
        SimulationSettings settings = Small with { Traits = TraitNames.Parse(name), Drift = 2 };
        var simulation = new Simulation(settings);
        Movie again = new Simulation(settings).Movie;
        var random = new Random(1);
        foreach (int frame in simulation.Episodes.Select(episode => episode.Where.Start).Concat([77, 150, 299]).Distinct())
        {
            float[] whole = simulation.Movie.ReadFrame(frame);
            Region part = new Region(random.Next(-9, 40), random.Next(-9, 48), 20, 37).Intersect(again.Field);
            IEnumerable<float> expected = whole.Where((_, pixel) => part.Contains(pixel / again.Width, pixel % again.Width));
            Assert.Equal(expected, again.Read(new Box(frame, 1, part)));
        }
    }

    // Two movies that differ only in their events' SNR differ by exactly the events' light.
    [Theory]
    [MemberData(nameof(Names))]
    public void Each_true_event_is_where_and_as_strong_as_the_truth_says(string name)
    {
        Traits trait = TraitNames.Parse(name);
        SimulationSettings settings = Small with { Traits = trait | Traits.NoiseFree, ActionPotentials = 0, Swells = 0 };
        double snr = trait == Traits.Coarse ? 40 : 4;
        var simulation = new Simulation(settings with { MinSnr = snr, MaxSnr = snr });
        Movie without = new Simulation(settings with { MinSnr = snr / 40, MaxSnr = snr / 40 }).Movie;
        Camera camera = simulation.Camera;
        double Photons(Movie movie, Voxel voxel) => (movie.Read(Box.Of(voxel))[0] - Camera.Offset) / camera.Gain;
        double Light(Voxel voxel) => Math.Abs(Photons(simulation.Movie, voxel) - Photons(without, voxel)) * 40 / 39;

        Assert.True(simulation.Truth.Count >= 5);
        foreach (Transient truth in simulation.Truth)
        {
            double measured = Light(truth.Peak) / camera.NoiseAt(Photons(without, truth.Peak)) / truth["snr"];

            // A peak of a burst rides on the tails of those before it.
            Assert.InRange(measured, 0.85, trait is Traits.Bursts or Traits.Trains ? 1.9 : 1.15);
            Assert.All(truth.Voxels.ToArray().Where(voxel => voxel.Frame == truth.Peak.Frame), voxel =>
                Assert.InRange(Light(voxel) / Light(truth.Peak), 0.17, 1.08));
            Assert.DoesNotContain(simulation.Episodes, episode => episode.HidesEvents && episode.Where.Contains(truth.Peak));
        }
    }

    [Theory]
    [InlineData(10, 16, 1, 1)]
    [InlineData(40, 16, 100, 0.04)]
    [InlineData(40, 100, 1, 1)]
    public void All_traits_at_once_work_at_extreme_settings(int frames, int side, double rate, double pixelSize)
    {
        Traits all = TraitNames.Parse(TraitNames.All) & ~(Traits.ZeroBorders | Traits.WhiteBorders);
        all &= frames / rate < 30 ? ~Traits.Plateaus : all;
        var simulation = new Simulation(
            new() { Frames = frames, Height = side, Width = 16, FrameRate = rate, PixelSize = pixelSize, Traits = all });
        Assert.All(simulation.Movie.Read(simulation.Movie.Bounds), count => Assert.InRange(count, 0, 65535));
        Assert.All(simulation.Truth, truth => Assert.True(simulation.Movie.Bounds.Contains(truth.Peak)));
    }

    [Fact]
    public void No_fault_falls_on_an_action_potential()
    {
        Traits faults = Traits.Shutter | Traits.StimulusLight | Traits.TornFrames | Traits.Trials | Traits.LampStep;
        var simulation = new Simulation(Small with { Frames = 600, ActionPotentials = 4, Traits = faults | Traits.SecondCell });
        Assert.True(simulation.ActionPotentials.Count > 4);
        Assert.All(simulation.Episodes.Where(episode => faults.HasFlag(episode.Trait)), episode =>
            Assert.DoesNotContain(
                Enumerable.Range(episode.Where.Start, episode.Where.Frames), simulation.ActionPotentials.Covers));
    }

    // The values are those that release 1.0.0 wrote. A count may round the other way on another processor.
    [Fact]
    public void A_movie_without_traits_is_as_it_was()
    {
        var simulation = new Simulation(new() { Frames = 60, Height = 64, Width = 64, Events = 4, Seed = 7, Drift = 2 });
        Assert.Equal([new(17, 16, 38), new(17, 44, 39), new(25, 45, 39), new(28, 23, 32)], simulation.Truth.Select(t => t.Peak));
        float[] row = simulation.Movie.Read(new Box(50, 1, new Region(40, 20, 1, 8)));
        Assert.All(row.Zip([412, 361, 464, 413, 412, 470, 495, 617]), pair => Assert.Equal(pair.Second, pair.First, 2f));
    }

    [Fact]
    public void Names_are_checked()
    {
        Assert.Equal(Traits.FocusDrift | Traits.Sway | Traits.Halos, TraitNames.Parse("Focus-Drift, sway", "halos"));
        Assert.Contains("Did you mean 'puncta'?", Assert.Throws<UsageException>(() => TraitNames.Parse("punctum")).Message);
        Assert.Contains("300 frames", Refusal(Small with { Frames = 299, Traits = Traits.Plateaus }));
        Assert.Contains("one kind of border", Refusal(Small with { Traits = Traits.ZeroBorders | Traits.WhiteBorders }));
    }

    [Fact]
    public void The_files_say_where_the_traits_act_and_a_later_movie_leaves_none_behind()
    {
        using var folder = new TempFolder();
        SimulationFiles.Write(new Simulation(Small with { Traits = Traits.Shutter }), folder["a"], "m", 1, null, default);
        Assert.Equal("shutter,0,7,0,0,48,56,1", File.ReadAllLines(folder["a/truth_traits.csv"])[1]);
        Assert.Contains("\"shutter\"", File.ReadAllText(folder["a/simulation.json"]));
        SimulationFiles.Write(new Simulation(Small with { Frames = 10 }), folder["a"], "m", 1, null, default);
        Assert.False(File.Exists(folder["a/truth_traits.csv"]));
    }

    [Fact]
    public void The_manual_describes_every_trait()
    {
        string manual = File.ReadAllText(Repository.PathTo("docs/simulation.md"));
        Assert.All(TraitNames.All, name => Assert.Contains($"`{name}`", manual));
    }

    private static string Refusal(SimulationSettings settings) => Assert.Throws<UsageException>(settings.Validate).Message;
}
