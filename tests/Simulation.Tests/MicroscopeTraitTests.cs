namespace AstroBeats.Simulator.Tests;

/// <summary>Traits of the light path, the detector and the file.</summary>
public class MicroscopeTraitTests
{
    private const int Side = Film.Side;

    [Fact]
    public void Bands_scale_whole_rows_and_roll()
    {
        Film film = Film.With(Traits.Bands);
        double[] Gains(int frame, int x) =>
            [.. Enumerable.Range(0, Side).Select(y => (double)film[frame][(y * Side) + x] / Film.Rest[(y * Side) + x])];
        Assert.All(Gains(9, 3).Zip(Gains(9, 40)), pair => Assert.Equal(pair.First, pair.Second, 0.002));
        Assert.InRange(Gains(9, 3).Max() - Gains(9, 3).Min(), 0.1, 0.14);
        Assert.True(Gains(9, 3).Zip(Gains(10, 3)).Max(pair => Math.Abs(pair.First - pair.Second)) > 0.015);
    }

    [Theory]
    [InlineData("stimulus-light", 5)]
    [InlineData("room-light", 2)]
    public void Stray_light_adds_to_the_background_while_it_is_on(string name, int times)
    {
        Film film = Film.With(TraitNames.Parse(name));
        Assert.Equal(times, film.Episodes.Length);
        Assert.Equal(film.Announced(), film.Changed());
        Assert.All(film.Changed(), frame =>
        {
            // Light that scaled with the specimen would have the neuron's sharp edges.
            float[] added = film.Change(frame);
            Assert.All(added, photons => Assert.InRange(photons, 0, 1600));
            Assert.All(Film.Pixels(new(0, 1, Side, Side)), pixel => Assert.Equal(added[pixel - 1], added[pixel], 65f));
        });
    }

    [Fact]
    public void A_lamp_steps_up_and_later_down_and_does_not_decay()
    {
        Film film = Film.With(Traits.LampStep);
        int[] steps = [.. film.Frames.Skip(1).Where(frame => film.Level(frame) != film.Level(frame - 1))];
        Assert.Equal(film.Announced(), steps);
        Assert.InRange(film.Level(steps[0]), 1.2, 1.45);
        Assert.InRange(film.Level(steps[1]) / film.Level(steps[0]), 0.75, 0.88);
        Assert.Equal(film.Level(steps[0]), film[steps[0]].Min() / Film.Rest.Min(), 0.002);
    }

    [Fact]
    public void A_torn_frame_has_its_lower_rows_rolled()
    {
        Film film = Film.With(Traits.TornFrames);
        Assert.Equal(4, film.Changed().Length);
        Assert.All(film.Episodes, tear =>
        {
            int first = tear.Region.Top * Side;
            Assert.Equal(Film.Rest[..first], film[tear.Start][..first]);
            Assert.Contains(Enumerable.Range(1, Side - 1), lost => Film.Pixels(tear.Region)
                .All(pixel => film[tear.Start][pixel] == Film.Rest[pixel - (pixel % Side) + ((pixel + lost) % Side)]));
        });
    }

    [Fact]
    public void The_shutter_is_closed_at_both_ends_and_in_the_middle()
    {
        Film film = Film.With(Traits.Shutter);
        int[] dark = [.. film.Frames.Where(frame => film[frame].Max() == 0)];
        Assert.Equal(7 + 16 + 4, dark.Length);
        Assert.Equal((0, 6, 296), (dark[0], dark[6], dark[^4]));
        Assert.InRange(dark[7], 90, 210);
        Assert.InRange(film.Level(7), 0.2, 0.8);
        Assert.Equal(film.Announced(), film.Changed());
    }

    [Theory]
    [InlineData("zero-borders", 0)]
    [InlineData("white-borders", 65535)]
    [InlineData("wrapped-borders", -1)]
    public void Borders_change_from_frame_to_frame_and_leave_the_middle_alone(string name, int filling)
    {
        Film film = Film.With(TraitNames.Parse(name));
        Box[] strips = film.Episodes;
        var areas = new HashSet<int>();
        foreach (int frame in film.Frames.Take(100))
        {
            float[] now = film[frame];
            int[] changed = [.. Enumerable.Range(0, now.Length).Where(pixel => now[pixel] != Film.Rest[pixel])];
            areas.Add(changed.Length);
            foreach (int pixel in changed)
            {
                var (y, x) = Math.DivRem(pixel, Side);
                int[] opposite = [(y * Side) + Side - 1 - x, ((Side - 1 - y) * Side) + x, now.Length - 1 - pixel];
                Assert.Contains(strips, strip => strip.Region.Contains(y, x));
                Assert.Contains(now[pixel], filling < 0 ? opposite.Select(other => Film.Rest[other]) : [(filling - 100) / 2f]);
            }
        }

        Assert.True(areas.Count > 10);
    }

    [Fact]
    public void One_corner_gets_no_light()
    {
        Film film = Film.With(Traits.DarkCorner);
        Region shadow = Assert.Single(film.Episodes).Region;
        Assert.InRange(film[0].Count(photons => photons == 0) / (double)(Side * Side), 0.05, 0.09);
        Assert.All(Enumerable.Range(0, Side * Side).Except(Film.Pixels(shadow)), pixel => Assert.Equal(0, film.Change(0)[pixel]));
    }

    [Fact]
    public void Sparse_photons_leave_most_of_the_background_empty_and_vary_in_height()
    {
        float[] photons = Background(Traits.SparsePhotons);
        Assert.Equal(Math.Exp(-0.2), photons.Count(value => value < 0.12) / (double)photons.Length, 0.02);
        Assert.Equal(0.2, photons.Average(), 0.02);
        Assert.Equal(0.2 * 1.45, photons.Average(value => Math.Pow(value - 0.2, 2)), 0.035);
    }

    [Fact]
    public void Coarse_data_has_a_few_levels_and_the_noise_that_the_truth_assumes()
    {
        float[] photons = Background(Traits.Coarse);
        Assert.InRange(photons.Distinct().Count(), 3, 7);
        double mean = photons.Average();
        double noise = new Simulation(new() { Height = 16, Width = 16, Traits = Traits.Coarse }).Camera.NoiseAt(mean);
        Assert.Equal(1, Math.Sqrt(photons.Average(value => Math.Pow(value - mean, 2))) / noise, 0.04);
    }

    [Fact]
    public void Without_noise_a_resting_movie_never_changes() => Assert.Empty(Film.With(Traits.NoiseFree).Changed());

    [Fact]
    public void The_truth_says_which_events_saturate()
    {
        var simulation =
            new Simulation(Film.Calm with { Photons = 150, Events = 20, Traits = Traits.NoiseFree | Traits.Saturation });
        Assert.Equal([0, 1], simulation.Truth.Select(truth => truth["saturated"]).Distinct().Order());
        Assert.All(simulation.Truth, truth =>
        {
            float most = truth.Voxels.ToArray().Max(voxel => simulation.Movie.Read(Box.Of(voxel))[0]);
            Assert.InRange(most, 0, 4095);
            Assert.Equal(most == 4095 ? 1 : 0, truth["saturated"]);
        });
    }

    private static float[] Background(Traits traits)
    {
        var film = new Film(Film.Calm with { Frames = 40, Photons = null, Traits = traits });
        int[] away = [.. Enumerable.Range(0, Side * Side).Where(pixel => Film.Rest[pixel] < 1020)];
        return [.. film.Frames.SelectMany(frame => away.Select(pixel => film[frame][pixel]))];
    }
}
