namespace AstroBeats.Simulator;

/// <summary>Recordings joined end to end. In each pause the stage settles elsewhere, and the indicator recovers.</summary>
internal static class JoinedTrials
{
    private const double TrialSeconds = 6.5;
    private const double FurthestMicrons = 0.4;

    // The indicator switches to a dark state soon after the light comes on. That looks much like an action potential.
    private const double FadeSeconds = 1.8;

    public static Effect[] Plan(Scene scene, Random random)
    {
        List<int> starts = [0];
        int length = Math.Min(scene.WholeFrames(TrialSeconds), scene.Settings.Frames / 2);
        for (int wanted = length; wanted + (length / 2) < scene.Settings.Frames; wanted += length)
        {
            if (scene.Timetable.Reserve(wanted, 1) is int start)
            {
                starts.Add(start);
                scene.Note(Traits.Trials, start, 1, hidesEvents: true);
            }
        }

        starts.Sort();
        Trial[] trials = [.. starts.Select(start => new Trial(
            Start: start,
            Offset: default(Place).Step(random.Angle(), scene.Pixels(random.Between(0, FurthestMicrons))),
            Fade: random.Between(0.1, 0.24)))];
        Trial TrialOf(int frame)
        {
            int found = starts.BinarySearch(frame);
            return trials[found < 0 ? ~found - 1 : found];
        }

        return [new Settling(scene, TrialOf), new Fading(scene, TrialOf)];
    }

    private sealed record Trial(int Start, Place Offset, double Fade);

    private sealed class Settling(Scene scene, Func<int, Trial> trialOf) : Warp(scene.Field, scene.Pixels(FurthestMicrons))
    {
        protected override void Displace(int frame, int y, int left, Span<float> down, Span<float> right)
        {
            Place offset = trialOf(frame).Offset;
            down.Fill((float)offset.Y);
            right.Fill((float)offset.X);
        }
    }

    // Only the indicator fades. The background stays as it is.
    private sealed class Fading(Scene scene, Func<int, Trial> trialOf) : Lighting
    {
        protected override void Light(int frame, int y, int left, Span<float> row)
        {
            Trial trial = trialOf(frame);
            double lost = trial.Fade * (1 - Math.Exp(-scene.Seconds(frame - trial.Start) / FadeSeconds));
            Imaging.Rows.Scale(row, (float)(1 - lost), (float)(lost * scene.Photons), row);
        }
    }
}
