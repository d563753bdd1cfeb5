namespace AstroBeats.Simulator;

/// <summary>Glowing specks that the perfusion carries across the field, above the focal plane.</summary>
internal sealed class Debris : Effect
{
    private const double SecondsApart = 9;
    private const double WobbleMicrons = 0.6;

    // The specks' courses differ from the flow's by about this many radians.
    private const double Scatter = 0.4;

    private readonly Scene scene;
    private readonly List<Speck> specks = [];

    public Debris(Scene scene, Random random)
        : base(Layer.Specimen)
    {
        this.scene = scene;
        double flow = random.Angle();
        Region field = scene.Field;
        foreach (int frame in scene.Timetable.Moments(SecondsApart, random))
        {
            var speck = new Speck(
                Frame: frame,
                Place: new Place(field.Height * random.Between(0.15, 0.85), field.Width * random.Between(0.15, 0.85)),
                Heading: flow + random.Gaussian(Scatter),
                PixelsPerFrame: scene.Pixels(random.LogBetween(2.5, 18)) / scene.Settings.FrameRate,
                Sigma: Math.Max(Flash.NarrowestSigma, scene.Pixels(random.Between(0.45, 1.5))),
                Height: scene.ShaftPhotons * random.Between(0.15, 0.6),
                Wobble: Oscillation.Draw(random, scene.Pixels(WobbleMicrons), shortest: 1.5, longest: 4));
            specks.Add(speck);
            NoteCrossing(speck);
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        behind(frame, region, pixels);
        foreach (Speck speck in specks)
        {
            Spot.Add(PlaceOf(speck, frame), speck.Sigma, speck.Height, region, pixels);
        }
    }

    private Place PlaceOf(Speck speck, int frame) => speck.Place
        .Step(speck.Heading, (frame - speck.Frame) * speck.PixelsPerFrame)
        .Step(speck.Heading + (Math.PI / 2), speck.Wobble.At(scene.Seconds(frame)));

    private void NoteCrossing(Speck speck)
    {
        int LastSeen(int direction)
        {
            int frame = speck.Frame;
            Region seen = scene.Field.Grow((int)Math.Ceiling(2 * speck.Wobble.Size));
            while (Spot.Around(speck.Sigma, PlaceOf(speck, frame + direction)).Intersect(seen).Area > 0)
            {
                frame += direction;
            }

            return frame;
        }

        int first = LastSeen(-1);
        int last = LastSeen(1);
        Place[] path = [.. Enumerable.Range(first, last - first + 1).Select(frame => PlaceOf(speck, frame))];
        scene.Note(Traits.Debris, first, path.Length, Spot.Around(speck.Sigma, path));
    }

    /// <summary>A speck that is at <paramref name="Place"/> on <paramref name="Frame"/>, but for its wobble.</summary>
    private sealed record Speck(
        int Frame, Place Place, double Heading, double PixelsPerFrame, double Sigma, double Height, Oscillation Wobble);
}
