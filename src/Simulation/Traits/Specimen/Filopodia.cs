namespace AstroBeats.Simulator;

/// <summary>Thin fingers on the shafts that grow, shrink and sweep from side to side.</summary>
internal sealed class Filopodia : Effect
{
    private const double MicronsOfFieldEach = 3;
    private const double SigmaMicrons = 0.17;

    private readonly Scene scene;
    private readonly double sigma;
    private readonly List<Finger> fingers = [];

    public Filopodia(Scene scene, Random random)
        : base(Layer.Specimen)
    {
        this.scene = scene;
        sigma = Math.Max(Flash.NarrowestSigma, scene.Pixels(SigmaMicrons));
        List<Place> shafts = scene.Neuron.Shafts;
        int[] roots = [.. Enumerable.Range(1, Math.Max(0, shafts.Count - 1))
            .Where(index => scene.Field.Contains((int)shafts[index].Y, (int)shafts[index].X))];
        for (int count = 0; roots.Length > 0 && count < scene.Side / MicronsOfFieldEach; count++)
        {
            int root = random.Pick(roots);
            double shaftHeading = Math.Atan2(shafts[root].Y - shafts[root - 1].Y, shafts[root].X - shafts[root - 1].X);
            double length = scene.Pixels(random.Between(2, 4));
            var finger = new Finger(
                Root: shafts[root],
                Heading: shaftHeading + (random.Side() * Math.PI / 2),
                Length: length,
                Height: scene.ShaftPhotons * random.Between(0.15, 0.4),
                Growth: Oscillation.Draw(random, length * random.Between(0.3, 0.6), shortest: 7, longest: 25),
                Sweep: Oscillation.Draw(random, random.Between(0.2, 0.7), shortest: 2.5, longest: 11));
            fingers.Add(finger);
            Region reach = Spot.Around(sigma, finger.Root).Grow((int)Math.Ceiling(length + finger.Growth.Size));
            scene.Note(Traits.Filopodia, 0, scene.Settings.Frames, reach);
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        behind(frame, region, pixels);
        double seconds = scene.Seconds(frame);
        foreach (Finger finger in fingers)
        {
            double heading = finger.Heading + finger.Sweep.At(seconds);
            double length = finger.Length + finger.Growth.At(seconds);
            var (sine, cosine) = Math.SinCos(heading);
            Place tip = finger.Root.Step(heading, length);
            Region lit = Spot.Around(sigma, finger.Root, tip).Intersect(region);
            for (int y = lit.Top; y < lit.Bottom; y++)
            {
                for (int x = lit.Left; x < lit.Right; x++)
                {
                    double along = ((y - finger.Root.Y) * sine) + ((x - finger.Root.X) * cosine);
                    Place nearest = finger.Root.Towards(tip, Math.Clamp(along / length, 0, 1));
                    double distance = nearest.DistanceTo(new Place(y, x));
                    pixels[region.IndexOf(y, x)] += (float)(finger.Height * Spot.Shape(distance, sigma));
                }
            }
        }
    }

    private sealed record Finger(Place Root, double Heading, double Length, double Height, Oscillation Growth, Oscillation Sweep);
}
