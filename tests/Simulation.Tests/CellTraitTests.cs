namespace AstroBeats.Simulator.Tests;

/// <summary>Traits of what cells do.</summary>
public class CellTraitTests
{
    private const int Side = Film.Side;

    [Fact]
    public void A_second_cell_fires_alone_while_the_first_has_events()
    {
        var film = new Film(Film.Calm with { Height = 128, Width = 128, Traits = Traits.NoiseFree | Traits.SecondCell });
        Assert.Equal(3, film.Simulation.ActionPotentials.Count);
        Assert.All(film.Simulation.ActionPotentials, spike =>
        {
            float[] rest = film[spike.FirstFrame - 1];
            double Rise(bool inCell) => Enumerable.Range(0, rest.Length)
                .Where(pixel => spike.Cell.Pixels[pixel] == inCell && rest[pixel] > 1500)
                .Average(pixel => (film[spike.Frame][pixel] / rest[pixel]) - 1);
            Assert.InRange(spike.Coverage, 0.1, 0.7);
            Assert.True(Rise(inCell: true) > 0.3);
            Assert.InRange(Rise(inCell: false), 0, 0.03);
            Assert.Contains(
                film.Simulation.Truth, truth => truth.Peak.Frame >= spike.Frame && truth.Peak.Frame <= spike.LastFrame);
            Assert.DoesNotContain(film.Simulation.Truth, truth => spike.Hides(truth.Peak));
        });
    }

    [Fact]
    public void Each_action_potential_of_a_train_is_a_peak_of_the_whole_neuron()
    {
        Film film = Film.With(Traits.SpikeTrains);
        int[] peaks = Peaks(film, film.Level);
        Assert.InRange(peaks.Length, 3, 5);
        Assert.Equal(peaks, film.Simulation.ActionPotentials.Select(spike => spike.Frame));
    }

    [Theory]
    [InlineData("bursts", 2, 4)]
    [InlineData("trains", 6, 8)]
    public void A_synapse_fires_again_before_it_has_rested_and_each_peak_is_an_event(string name, int fewest, int most)
    {
        Film film = Film.With(TraitNames.Parse(name));
        Assert.True(film.Episodes.Length >= 3);
        foreach (var site in film.Simulation.Truth.GroupBy(truth => truth.Peak with { Frame = 0 }, truth => truth.Peak.Frame))
        {
            int[] peaks = Peaks(film, frame => film[site.Key with { Frame = frame }]);
            Assert.Subset(peaks.ToHashSet(), site.ToHashSet());
            Assert.True(site.Count() >= fewest);
            Assert.InRange(site.ElementAt(1) - site.First(), 3, 9);
        }

        Assert.InRange(film.Simulation.Truth.Count, fewest * film.Episodes.Length, most * film.Episodes.Length);
    }

    [Fact]
    public void An_event_with_two_hot_spots_is_one_event_at_the_brighter()
    {
        var (film, reshaped) = Reshaped(Traits.TwoSpots);
        Assert.All(reshaped, truth =>
        {
            float[] light = film.Change(truth.Peak.Frame);
            int[] around = [-Side - 1, -Side, -Side + 1, -1, 1, Side - 1, Side, Side + 1];
            int[] spots = [.. truth.Voxels.ToArray().Where(voxel => voxel.Frame == truth.Peak.Frame).Select(IndexOf)
                .Where(pixel => around.All(step => light[pixel + step] < light[pixel])).OrderByDescending(pixel => light[pixel])];
            Assert.Equal(2, spots.Length);
            Assert.Equal(IndexOf(truth.Peak), spots[0]);
            Assert.InRange(light[spots[1]] / light[spots[0]], 0.45, 0.9);
        });
    }

    [Fact]
    public void A_halo_is_faint_light_far_outside_the_outline()
    {
        var (film, reshaped) = Reshaped(Traits.Halos);
        Assert.All(reshaped, truth =>
        {
            Voxel far = truth.Peak with { X = truth.Peak.X + (truth.Peak.X < Side / 2 ? 14 : -14) };
            float[] light = film.Change(truth.Peak.Frame);
            Assert.InRange(light[IndexOf(far)] / light[IndexOf(truth.Peak)], 0.02, 0.15);
            Assert.DoesNotContain(far, truth.Voxels.ToArray());
        });
    }

    [Fact]
    public void A_plateau_stays_up_for_twenty_seconds()
    {
        Film film = Film.With(Traits.Plateaus);
        Transient truth = film.Simulation.Truth[0];
        double[] trace =
            [.. film.Frames.Select(frame => film[truth.Peak with { Frame = frame }] - Film.Rest[IndexOf(truth.Peak)])];
        Assert.InRange(trace.Count(value => value > 0.8 * trace.Max()), 200, 215);
        Assert.Equal(truth["duration_s"], trace.Count(value => value >= trace.Max() / 2) / 10.0, 0.25);
    }

    [Fact]
    public void An_indicator_that_dims_loses_light_in_events_and_action_potentials()
    {
        var film = new Film(Film.Calm with { Events = 5, ActionPotentials = 1, Traits = Traits.NoiseFree | Traits.Dimming });
        Assert.Equal(film.Simulation.ActionPotentials[0].Frame, film.Frames.MinBy(frame => film[frame].Sum()));
        Assert.Equal(5, film.Simulation.Truth.Count);
        Assert.All(film.Simulation.Truth, truth =>
        {
            Voxel[] outline = [.. truth.Voxels.ToArray().Where(voxel => voxel.Frame == truth.Peak.Frame)];
            double Mean(int frame) => outline.Average(voxel => film[voxel with { Frame = frame }]);
            double deepest = Enumerable.Range(truth.Peak.Frame - 1, 4).Min(Mean);
            Assert.True(truth["amplitude_dff"] < 0);
            Assert.Equal(1, ((deepest / Mean(0)) - 1) / truth["amplitude_dff"], 0.06);
        });
    }

    private static (Film Film, Transient[] Reshaped) Reshaped(Traits trait)
    {
        var film = new Film(Film.Calm with { Events = 6, MinSnr = 30, Traits = Traits.NoiseFree | trait });
        Events events = film.Simulation.Truth;
        bool IsAlone(Transient truth) => events.Count(other => Math.Abs(other.Peak.Frame - truth.Peak.Frame) < 15) == 1;
        Transient[] reshaped = [.. events.Where(truth => IsAlone(truth) && film.Episodes.Any(box => box.Contains(truth.Peak)))];
        Assert.Equal(6, events.Count);
        Assert.NotEmpty(reshaped);
        return (film, reshaped);
    }

    private static int IndexOf(Voxel voxel) => (voxel.Y * Side) + voxel.X;

    private static int[] Peaks(Film film, Func<int, double> trace) =>
        [.. film.Frames.Skip(1).SkipLast(1).Where(frame => trace(frame) > trace(frame - 1) && trace(frame) > trace(frame + 1))];
}
