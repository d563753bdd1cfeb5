using AstroBeats.Engine;

namespace AstroBeats.Simulator;

/// <summary>A made-up recording of a neuron, and the truth about it. Frames are computed when they are read.</summary>
internal sealed class Simulation
{
    private readonly Scene scene;

    /// <exception cref="UsageException">A setting is out of range.</exception>
    public Simulation(SimulationSettings settings)
    {
        settings.Validate();
        scene = new Scene(settings);
        if (scene.Has(Traits.SpikeTrains))
        {
            SpikeTrains.Plan(scene);
        }

        var effects = new TraitEffects(scene);
        ActionPotentials = scene.FindActionPotentials();
        var planner = new FlashPlanner(scene, ActionPotentials);
        new EventShapes(scene, planner).Apply();

        Random random = RandomDraws.Stream(settings.Seed, 4);
        var truth = new FlashTruth(scene, effects);
        (Flash Scaled, Transient Truth)[] measured = [.. planner.Flashes
            .Select(flash => truth.Measure(flash, flash.Snr ?? random.LogBetween(settings.MinSnr, settings.MaxSnr)))
            .OfType<(Flash, Transient)>()];
        Truth = new Events(measured.Select(pair => pair.Truth)) { DeclaredColumns = truth.Columns };
        Movie = new SimulatedMovie(scene, effects, new FlashList(measured.Select(pair => pair.Scaled)));
    }

    public SimulationSettings Settings => scene.Settings;

    public Neuron Neuron => scene.Neuron;

    public Camera Camera => scene.Camera;

    /// <summary>The background's photons a pixel and frame.</summary>
    public double Photons => scene.Photons;

    /// <summary>Whole counts from 0 to 65,535, which include <see cref="Camera.Offset"/>.</summary>
    public Movie Movie { get; }

    /// <summary>
    /// The transients in the movie's coordinates, each at its brightest voxel, with its kind, its voxels at or above 25% of
    /// that peak, and the noise-free values <c>snr</c>, <c>amplitude_dff</c> and <c>decay_s</c>.
    /// </summary>
    public Events Truth { get; }

    public ActionPotentials ActionPotentials { get; }

    /// <summary>Where and when the traits act, in time order. Traits of the camera and the indicator have no episode.</summary>
    public IEnumerable<Episode> Episodes => scene.Episodes.OrderBy(episode => episode.Where.Start);

    public Drift Drift => new(Enumerable.Range(0, Settings.Frames).Select(scene.Drift.At));

    /// <summary>The movie for a runner. Frames are drawn once and kept when <paramref name="inMemory"/> is set.</summary>
    public Recording ToRecording(bool inMemory = true) => Recording.Of(
        inMemory ? Movie.FromArray(Movie.Read(Movie.Bounds), Movie.Frames, Movie.Height, Movie.Width) : Movie,
        Settings.Calibration,
        "simulated");
}
