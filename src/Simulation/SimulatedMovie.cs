namespace AstroBeats.Simulator;

/// <summary>Follows the light from the specimen, through the optics, to the camera's counts.</summary>
internal sealed class SimulatedMovie : Movie
{
    private readonly Painter counts;

    public SimulatedMovie(Scene scene, TraitEffects effects, FlashList flashes)
        : base(scene.Settings.Frames, scene.Settings.Height, scene.Settings.Width)
    {
        Painter specimen = effects.Through(Layer.Specimen, (frame, region, pixels) =>
        {
            scene.Cells[0].Draw(frame, region, pixels);
            flashes.AddTo(frame, region, pixels);
        });
        Painter image = effects.Through(Layer.Optics, scene.Drift.Move(specimen));
        Painter light = effects.Through(Layer.Readout, effects.Through(Layer.Lighting, image));

        var faults = new CameraFaults(scene.Settings, scene.Camera);
        ulong noiseKey = Camera.Hash((uint)scene.Settings.Seed);
        counts = effects.Through(Layer.Counts, (frame, region, pixels) =>
        {
            light(frame, region, pixels);
            faults.AddTo(frame, region, pixels);
            for (int row = 0; row < region.Height; row++)
            {
                long first = ((long)frame * Field.Area) + Field.IndexOf(region.Top + row, region.Left);
                scene.Camera.Expose(pixels.Slice(row * region.Width, region.Width), noiseKey + (ulong)first);
            }
        });
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        if (region.Area > 0)
        {
            counts(frame, region, pixels);
        }
    }
}
