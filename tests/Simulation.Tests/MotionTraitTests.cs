namespace AstroBeats.Simulator.Tests;

/// <summary>Traits that move or blur light.</summary>
public class MotionTraitTests
{
    private const int Side = Film.Side;

    private static readonly Region Upper = new(6, 6, 26, 52);
    private static readonly Region Lower = new(32, 6, 26, 52);

    [Theory]
    [InlineData("sway")]
    [InlineData("shear")]
    public void Parts_of_a_frame_move_differently_by_about_a_pixel(string name)
    {
        Film film = Film.With(TraitNames.Parse(name));
        var shifts = film.Frames.Where(frame => frame % 19 == 0)
            .Select(frame => (Upper: film.ShiftOf(frame, Upper), Lower: film.ShiftOf(frame, Lower))).ToList();
        Assert.InRange(shifts.Max(s => double.Hypot(s.Upper.Y, s.Upper.X)), 0.6, 4);
        Assert.InRange(shifts.Max(s => double.Hypot(s.Upper.Y - s.Lower.Y, s.Upper.X - s.Lower.X)), 0.5, 5);
        Assert.All(film.Frames, frame => Assert.Equal(1, film.Level(frame), 0.02));
    }

    [Fact]
    public void The_focus_creeps_away_and_snaps_back()
    {
        Film film = Film.With(Traits.FocusDrift);
        Assert.InRange(film.Episodes.Length, 3, 4);
        Assert.All(film.Episodes, spell =>
        {
            Assert.Equal(Film.Rest, film[spell.Start]);
            double[] contrasts = [.. Enumerable.Range(spell.Start, spell.Frames).Select(frame => Contrast(film[frame]))];
            Assert.All(contrasts.Zip(contrasts.Skip(1)), step => Assert.InRange(step.Second / step.First, 0.98, 1.001));
            Assert.Equal(1, film.Level(spell.End - 1), 0.001);
        });
        Assert.True(film.Frames.Min(frame => Contrast(film[frame])) < 0.9 * Contrast(Film.Rest));
    }

    [Fact]
    public void A_jolt_blurs_its_own_frames_only()
    {
        Film film = Film.With(Traits.FocusJolts);
        Assert.Equal(4, film.Episodes.Length);
        Assert.Subset(film.Announced().ToHashSet(), film.Changed().ToHashSet());
        Assert.All(film.Episodes, jolt => Assert.True(Contrast(film[jolt.Start]) < 0.95 * Contrast(Film.Rest)));
    }

    [Fact]
    public void Puncta_travel_along_the_neuron_with_constant_light()
    {
        Film film = Film.With(Traits.Puncta);
        int[] places = [.. film.Frames.Select(frame => Brightest(film.Change(frame)))];
        Assert.True(places.Distinct().Count() > 20);
        Assert.All(places, pixel => Assert.True(Film.Rest[pixel] > 1.3 * 1000));
        double[] totals = [.. film.Frames.Select(frame => (double)film.Change(frame).Sum()).Order()];
        Assert.Equal(1, totals[totals.Length / 2] / totals[^1], 0.02);
    }

    [Fact]
    public void Debris_comes_in_from_an_edge_and_leaves()
    {
        var film = new Film(Film.Calm with { Frames = 120, Traits = Traits.NoiseFree | Traits.Debris });
        Assert.Single(film.Episodes);
        Assert.Subset(film.Announced().ToHashSet(), film.Changed().ToHashSet());
        int[] path = [.. film.Changed().Select(frame => Brightest(film.Change(frame)))];
        Region inner = new Region(0, 0, Side, Side).Grow(-3);
        Assert.False(inner.Contains(path[0] / Side, path[0] % Side));
        Assert.False(inner.Contains(path[^1] / Side, path[^1] % Side));
        Assert.Contains(path, pixel => inner.Grow(-5).Contains(pixel / Side, pixel % Side));
    }

    [Fact]
    public void Filopodia_light_the_background_and_move_on_slowly()
    {
        Film film = Film.With(Traits.Filopodia);
        HashSet<int> Lit(int frame) =>
            [.. Enumerable.Range(0, Side * Side)
                .Where(pixel => Film.Rest[pixel] < 1300 && film[frame][pixel] > Film.Rest[pixel] + 250)];
        double Kept(int frame) => (double)Lit(0).Intersect(Lit(frame)).Count() / Lit(0).Count;
        Assert.True(Lit(0).Count > 20);
        Assert.True(Kept(1) > 0.6);
        Assert.True(Enumerable.Range(1, 10).Min(second => Kept(10 * second)) < 0.5);
    }

    [Fact]
    public void Each_trial_starts_bright_and_elsewhere()
    {
        Film film = Film.With(Traits.Trials);
        Assert.Equal([65, 130, 195, 260], film.Episodes.Select(join => join.Start));
        Assert.All(film.Episodes, join => Assert.InRange(film.Level(join.Start) / film.Level(join.Start - 1), 1.02, 1.2));
        Assert.True(film.Episodes.Select(join => film.ShiftOf(join.Start, Upper)).Distinct().Count() >= 3);
    }

    private static int Brightest(float[] image) => Array.IndexOf(image, image.Max());

    private static double Contrast(float[] image)
    {
        double mean = image.Average();
        return image.Average(value => Math.Pow(value - mean, 2));
    }
}
