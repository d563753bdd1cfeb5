namespace AstroBeats.Simulator;

/// <summary>The effects of a scene's traits, layer by layer.</summary>
internal sealed class TraitEffects
{
    // Traits that need a quiet moment reserve it in this order.
    private static readonly (Traits Trait, Func<Scene, Random, Effect[]> Make)[] Makers =
    [
        (Traits.Shutter, (scene, random) => [new Shutter(scene, random)]),
        (Traits.Trials, JoinedTrials.Plan),
        (Traits.SecondCell, (scene, random) => [new SecondCell(scene, random)]),
        (Traits.Puncta, (scene, random) => [new Puncta(scene, random)]),
        (Traits.Debris, (scene, random) => [new Debris(scene, random)]),
        (Traits.Filopodia, (scene, random) => [new Filopodia(scene, random)]),
        (Traits.Sway, (scene, random) => [new Sway(scene, random)]),
        (Traits.FocusDrift, (scene, random) => [Defocus.Drifting(scene, random)]),
        (Traits.FocusJolts, (scene, random) => [Defocus.Jolting(scene, random)]),
        (Traits.Shear, (scene, random) => [new ScanShear(scene, random)]),
        (Traits.LampStep, (scene, random) => [new LampStep(scene, random)]),
        (Traits.Bands, (scene, random) => [new RollingBands(scene, random)]),
        (Traits.DarkCorner, (scene, random) => [new DarkCorner(scene, random)]),
        (Traits.StimulusLight, (scene, random) => [new StimulusLight(scene, random)]),
        (Traits.RoomLight, (scene, random) => [new RoomLight(scene, random)]),
        (Traits.TornFrames, (scene, random) => [new TornFrames(scene, random)]),
        (Traits.ZeroBorders, (scene, random) => [new Borders(scene, random, Traits.ZeroBorders)]),
        (Traits.WhiteBorders, (scene, random) => [new Borders(scene, random, Traits.WhiteBorders)]),
        (Traits.WrappedBorders, (scene, random) => [new Borders(scene, random, Traits.WrappedBorders)]),
    ];

    private readonly ILookup<Layer, Effect> layers;

    public TraitEffects(Scene scene)
    {
        layers = Makers.Where(maker => scene.Has(maker.Trait))
            .SelectMany(maker => maker.Make(scene, scene.RandomOf(maker.Trait)))
            .ToLookup(effect => effect.Layer);
    }

    /// <summary>The furthest that the optics carry light, in pixels.</summary>
    public int Reach => layers[Layer.Optics].Sum(effect => effect.Reach);

    /// <summary>What <paramref name="paint"/> draws, after the effects of one layer.</summary>
    public Painter Through(Layer layer, Painter paint)
    {
        foreach (Effect effect in layers[layer])
        {
            Painter behind = paint;
            paint = (frame, region, pixels) => effect.Draw(frame, region, pixels, behind);
        }

        return paint;
    }
}
