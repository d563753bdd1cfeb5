using AstroBeats.Engine;

namespace AstroBeats.Simulator;

/// <summary>A made-up recording of a neuron, and the truth about it. Frames are computed when they are read.</summary>
internal sealed class Simulation
{
    private readonly RestingLight resting;
    private readonly StageDrift drift;
    private readonly FlashList flashes;
    private readonly Camera camera;

    /// <exception cref="UsageException">A setting is out of range.</exception>
    public Simulation(SimulationSettings settings)
    {
        settings.Validate();
        (Settings, camera, drift) = (settings, Camera.Of(settings.Noise), new StageDrift(settings));
        Region extent = new Region(0, 0, settings.Height, settings.Width).Grow(drift.Margin);
        Neuron = new Neuron(extent, settings.PixelSize, RandomDraws.Stream(settings.Seed, 0));
        resting = new RestingLight(Neuron, settings, settings.Photons ?? camera.UsualPhotons);

        Random random = RandomDraws.Stream(settings.Seed, 4);
        var truth = new FlashTruth(settings, resting, drift, camera);
        var measured = new FlashPlanner(settings, Neuron).Plan(ActionPotentials)
            .ConvertAll(flash => truth.Measure(flash, random.LogBetween(settings.MinSnr, settings.MaxSnr)));
        flashes = new FlashList(measured.Select(pair => pair.Scaled));
        Truth = new Events(
            measured.Select(pair => pair.Truth))
        { DeclaredColumns = [FlashTruth.Snr, FlashTruth.Amplitude, FlashTruth.Decay] };
        Movie = new ExposedMovie(this, new CameraFaults(settings, camera));
    }

    public SimulationSettings Settings { get; }

    public Neuron Neuron { get; }

    /// <summary>Whole counts from 0 to 65,535, which include <see cref="Camera.Offset"/>.</summary>
    public Movie Movie { get; }

    /// <summary>
    /// The transients in the movie's coordinates, each at its brightest voxel, with its kind, its voxels at or above 25% of
    /// that peak, and the noise-free values <c>snr</c>, <c>amplitude_dff</c> and <c>decay_s</c>.
    /// </summary>
    public Events Truth { get; }

    public ActionPotentials ActionPotentials => resting.ActionPotentials;

    public Drift Drift => new(Enumerable.Range(0, Settings.Frames).Select(drift.At));

    /// <summary>The movie for a runner. Frames are drawn once and kept when <paramref name="inMemory"/> is set.</summary>
    public Recording ToRecording(bool inMemory = true) => Recording.Of(
        inMemory ? Movie.FromArray(Movie.Read(Movie.Bounds), Movie.Frames, Movie.Height, Movie.Width) : Movie,
        Settings.Calibration,
        "simulated");

    private void Paint(int frame, Region region, Span<float> pixels)
    {
        resting.Draw(frame, region, pixels);
        flashes.AddTo(frame, region, pixels);
    }

    private sealed class ExposedMovie(Simulation scene, CameraFaults faults)
        : Movie(scene.Settings.Frames, scene.Settings.Height, scene.Settings.Width)
    {
        private readonly ulong noiseKey = Camera.Hash((uint)scene.Settings.Seed);

        public override void Read(int frame, Region region, Span<float> pixels)
        {
            if (region.Area == 0)
            {
                return;
            }

            scene.drift.View(frame, region, pixels, scene.Paint);
            faults.AddTo(frame, region, pixels);
            for (int row = 0; row < region.Height; row++)
            {
                long first = ((long)frame * Field.Area) + Field.IndexOf(region.Top + row, region.Left);
                scene.camera.Expose(pixels.Slice(row * region.Width, region.Width), noiseKey + (ulong)first);
            }
        }
    }
}
