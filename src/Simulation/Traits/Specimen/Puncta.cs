namespace AstroBeats.Simulator;

/// <summary>Labelled vesicles that motors carry along the dendrites, in runs with pauses and reversals.</summary>
internal sealed class Puncta : Effect
{
    private const double MicronsOfFieldEach = 6;
    private const double ChanceOfReversal = 0.25;
    private const double ShortestTrackMicrons = 5;

    // A moving punctum is drawn at several moments of the exposure, which smears it.
    private const int MomentsPerFrame = 3;

    private readonly List<Punctum> puncta = [];

    public Puncta(Scene scene, Random random)
        : base(Layer.Specimen)
    {
        List<Place[]> tracks = Tracks(scene);
        for (int count = 0; tracks.Count > 0 && count < scene.Side / MicronsOfFieldEach; count++)
        {
            Place[] track = random.Pick(tracks);
            double sigma = Math.Max(Flash.NarrowestSigma, scene.Pixels(random.Between(0.18, 0.34)));
            double height = scene.ShaftPhotons * random.Between(0.3, 1.1);
            var punctum = new Punctum(track, sigma, height);
            PlanJourney(punctum, scene, random);
            puncta.Add(punctum);
            scene.Note(Traits.Puncta, 0, scene.Settings.Frames, Spot.Around(sigma, track));
        }
    }

    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        behind(frame, region, pixels);
        foreach (Punctum punctum in puncta)
        {
            for (int moment = 0; moment < MomentsPerFrame; moment++)
            {
                Place place = punctum.At(frame + ((moment + 0.5) / MomentsPerFrame));
                Spot.Add(place, punctum.Sigma, punctum.Height / MomentsPerFrame, region, pixels);
            }
        }
    }

    // The neuron lists its shafts' points in the order they grew, so an unbroken stretch of the list is one branch.
    private static List<Place[]> Tracks(Scene scene)
    {
        List<List<Place>> stretches = [];
        foreach (Place point in scene.Neuron.Shafts.Where(point => scene.Field.Contains((int)point.Y, (int)point.X)))
        {
            if (stretches.Count == 0 || stretches[^1][^1].DistanceTo(point) > scene.Pixels(2 * Neuron.StepLength))
            {
                stretches.Add([]);
            }

            stretches[^1].Add(point);
        }

        int longest = stretches.Select(stretch => stretch.Count).DefaultIfEmpty().Max();
        double fewest = Math.Clamp(longest, 2, ShortestTrackMicrons / Neuron.StepLength);
        return [.. stretches.Where(stretch => stretch.Count >= fewest).Select(stretch => stretch.ToArray())];
    }

    private static void PlanJourney(Punctum punctum, Scene scene, Random random)
    {
        double steps = random.Between(0, punctum.Track.Length);
        int direction = random.Side();
        double frame = -scene.Frames(random.Between(0, 3));
        punctum.Pass(frame, steps);
        while (frame <= scene.Settings.Frames)
        {
            double seconds = random.Between(1, 5);
            double micronsPerSecond = random.LogBetween(0.4, 3.2);
            steps += direction * micronsPerSecond * seconds / Neuron.StepLength;
            frame += scene.Frames(seconds);
            punctum.Pass(frame, steps);

            frame += scene.Frames(random.LogBetween(0.3, 3));
            punctum.Pass(frame, steps);
            direction *= random.NextDouble() < ChanceOfReversal ? -1 : 1;
        }
    }

    private sealed record Punctum(Place[] Track, double Sigma, double Height)
    {
        private readonly List<double> frames = [];
        private readonly List<double> positions = [];

        /// <summary>Adds a corner to its journey: how many steps along the track it is at a time.</summary>
        public void Pass(double frame, double steps)
        {
            frames.Add(frame);
            positions.Add(steps);
        }

        public Place At(double frame)
        {
            int found = frames.BinarySearch(frame);
            int next = Math.Clamp(found < 0 ? ~found : found, 1, frames.Count - 1);
            double share = (frame - frames[next - 1]) / (frames[next] - frames[next - 1]);
            double steps = double.Lerp(positions[next - 1], positions[next], share);

            // It turns round at either end of its track.
            int last = Track.Length - 1;
            double along = Math.Abs(Math.IEEERemainder(steps, 2 * last));
            int before = Math.Min((int)along, last - 1);
            return Track[before].Towards(Track[before + 1], along - before);
        }
    }
}
