namespace AstroBeats.Simulator;

/// <summary>
/// Charge that is not light: hot pixels on every frame, and cosmic rays on one. Neither moves with the specimen.
/// </summary>
internal sealed class CameraFaults
{
    private readonly Charge[] hotPixels;
    private readonly ILookup<int, Charge> cosmicRays;

    public CameraFaults(SimulationSettings settings, Camera camera)
    {
        Random random = RandomDraws.Stream(settings.Seed, 5);
        double noise = camera.NoiseAt(settings.Photons ?? camera.UsualPhotons);
        Charge Anywhere(double leastSigmas, double mostSigmas) => new(
            random.Next(settings.Height),
            random.Next(settings.Width),
            (float)(noise * random.LogBetween(leastSigmas, mostSigmas)));

        hotPixels = [.. Enumerable.Range(0, settings.HotPixels).Select(_ => Anywhere(15, 100))];
        cosmicRays = Enumerable.Range(0, settings.CosmicRays).SelectMany(_ =>
        {
            int frame = random.Next(settings.Frames);
            Charge hit = Anywhere(40, 400);
            double angle = random.Angle();
            return Enumerable.Range(0, random.Next(1, 4)).Select(step => new Place(hit.Y, hit.X).Step(angle, step))
                .Select(place => (frame, charge: hit with { Y = (int)Math.Round(place.Y), X = (int)Math.Round(place.X) }));
        }).ToLookup(ray => ray.frame, ray => ray.charge);
    }

    public void AddTo(int frame, Region region, Span<float> pixels)
    {
        foreach (var (y, x, photons) in hotPixels.Concat(cosmicRays[frame]))
        {
            if (region.Contains(y, x))
            {
                pixels[region.IndexOf(y, x)] += photons;
            }
        }
    }

    private readonly record struct Charge(int Y, int X, float Photons);
}
