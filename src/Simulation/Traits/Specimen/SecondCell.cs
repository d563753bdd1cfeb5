using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A neighbouring neuron, without events, that fires while the first is at rest.</summary>
internal sealed class SecondCell : Effect
{
    private const double SecondsApart = 11;

    // An action potential has faded to a twentieth within this time.
    private const double SpikeSeconds = 1.7;

    private readonly RestingLight light;

    public SecondCell(Scene scene, Random random)
        : base(Layer.Specimen)
    {
        var neuron = Neuron.Neighbour(scene.Neuron.Extent, scene.Settings.PixelSize, random);
        SimulationSettings own = scene.Settings with { Seed = random.Next(), ActionPotentials = 0 };
        light = new RestingLight(neuron, own, scene.Photons) { Background = 0 };
        scene.Cells.Add(light);
        foreach (int wanted in scene.Timetable.Moments(SecondsApart, random))
        {
            if (scene.Timetable.Reserve(wanted, scene.WholeFrames(SpikeSeconds)) is int onset)
            {
                ActionPotential spike = light.Fire(onset, random);
                scene.Note(Traits.SecondCell, onset, spike.LastFrame - onset + 1);
            }
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        behind(frame, region, pixels);
        using var own = new Scratch(region.Area);
        light.Draw(frame, region, own.Span);
        Rows.Add(own.Span, 1, pixels[..region.Area]);
    }
}
