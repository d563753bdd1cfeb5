using AstroBeats.Formats;

namespace AstroBeats.Simulator.Tests;

public class ExperimentTests
{
    private static readonly SimulationSettings Small = new() { Height = 80, Width = 96, Frames = 100, Events = 12 };

    [Theory]
    [InlineData(2)]
    [InlineData(0.25)]
    [InlineData(0)]
    public void Only_treated_neurons_change_and_by_the_effect(double effect)
    {
        PlannedMovie[] movies = [.. new SimulatedExperiment(Small) { Effect = effect }.Plan()];
        Assert.Equal([4, 4, 4, 4, 4, 4], movies.CountBy(movie => (movie.Group, movie.Batch)).Select(cell => cell.Value));
        Assert.All(movies.Chunk(2), pair => Assert.Equal(
            pair[0].Group == "treated" ? effect : 1,
            pair[1].Settings.Specimen.Activity.Sum() / pair[0].Settings.Specimen.Activity.Sum(),
            9));
    }

    [Fact]
    public void The_neuron_and_its_events_move_with_the_dish()
    {
        PlannedMovie after = new SimulatedExperiment(Small).Plan().ElementAt(1);
        Specimen specimen = after.Settings.Specimen;
        var simulation = new Simulation(after.Settings);
        Place[] moved = [.. specimen.Synapses.Select(specimen.Mounting.Apply)];
        Assert.All(moved.Zip(specimen.Synapses), pair =>
            Assert.InRange(simulation.Neuron.At(pair.First) / specimen.Neuron.At(pair.Second), 0.75, 1.33));
        Assert.NotEmpty(simulation.Truth);
        Assert.All(simulation.Truth, truth =>
            Assert.InRange(moved.Min(place => place.DistanceTo(new Place(truth.Peak.Y, truth.Peak.X))), 0, 2));
    }

    [Fact]
    public void It_replaces_an_earlier_experiment_and_nothing_else()
    {
        using var folder = new TempFolder();
        void Write(int subjects) => ExperimentFiles.Write(
            new SimulatedExperiment(Small with { Frames = 20 }) { Subjects = subjects }, folder.Path, 1, null, default);
        Write(subjects: 2);
        Write(subjects: 1);
        Assert.Equal(4, Directory.GetFiles(folder.Path, "*.tif").Length);

        string mine = folder.Write("cell03_before.tif", "mine");
        Assert.Contains("left alone", Assert.Throws<InputException>(() => Write(subjects: 2)).Message);
        Assert.Equal("mine", File.ReadAllText(mine));
        Assert.Equal(4, TableRow.ReadAll(folder[ExperimentFiles.Design]).Rows.Count);
    }
}
