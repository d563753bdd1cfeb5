using AstroBeats.Engine;
using MathNet.Numerics.Distributions;

namespace AstroBeats.Simulator;

/// <summary>One movie of a simulated experiment. Its settings hold its <see cref="Specimen"/>.</summary>
internal sealed record PlannedMovie(string Group, string Subject, string Phase, string Batch, SimulationSettings Settings)
{
    public string Name => $"{Subject}_{Phase}";
}

/// <summary>
/// Vehicle and treated neurons from three cultures, each filmed before and after, with a known effect on the rate.
/// </summary>
/// <param name="Settings">Those of every movie. Its events are the number expected of a typical neuron before treatment.</param>
internal sealed record SimulatedExperiment(SimulationSettings Settings)
{
    public const int UsualSubjects = 6;
    public const double UsualEffect = 2;
    public const int UsualSide = 128;
    public const int UsualFrames = 300;

    private const int Batches = 3;
    private const int UsualEvents = 24;
    private const int MostSubjects = 200;
    private const double MostEffect = 20;

    // The deviations of the rate's logarithm between batches and between neurons, and the gamma shape between synapses.
    private const double BatchScatter = 0.3;
    private const double SubjectScatter = 0.4;
    private const double SynapseShape = 3;

    // A rise comes from one synapse in so many.
    private const int Responding = 3;
    private const int EventsPerSynapse = 4;

    // The dish moves by up to this share of the field's side each way, and turns by up to so many degrees.
    private const double MostShift = 0.05;
    private const double MostTurn = 2;

    // In µm: between synapses, and from a synapse to the edge of the field however the dish lies.
    private const double LeastDistance = 1.6;
    private const double EdgeMargin = 1;

    /// <summary>In each group.</summary>
    public int Subjects { get; init; } = UsualSubjects;

    /// <summary>What the treatment multiplies a neuron's rate by.</summary>
    public double Effect { get; init; } = UsualEffect;

    public int Events => Settings.Events ?? UsualEvents;

    /// <exception cref="UsageException">A setting is out of range.</exception>
    public IEnumerable<PlannedMovie> Plan()
    {
        Settings.Validate();
        SimulationSettings.Require("The number of subjects in a group", Subjects, 1, MostSubjects);
        SimulationSettings.Require("The effect", Effect, 0, MostEffect);
        SimulationSettings.Require("The number of events", Events, 1, 1000);
        Random random = RandomDraws.Stream(Settings.Seed, 5);
        double[] batches = [.. Enumerable.Range(0, Batches).Select(_ => LogNormal.Sample(random, 0, BatchScatter))];
        return [.. Enumerable.Range(0, 2 * Subjects).SelectMany(index =>
        {
            int batch = index / 2 * Batches / Math.Max(Batches, Subjects);
            double level = batches[batch] * LogNormal.Sample(random, 0, SubjectScatter);
            return PlanSubject($"cell{index + 1:D2}", isTreated: index % 2 == 1, $"culture{batch + 1}", level, random);
        })];
    }

    private PlannedMovie[] PlanSubject(string subject, bool isTreated, string batch, double level, Random random)
    {
        var field = new Region(0, 0, Settings.Height, Settings.Width);
        double shift = MostShift * Math.Min(field.Height, field.Width);
        double turn = double.DegreesToRadians(MostTurn);
        int reach = (int)Math.Ceiling(
            shift + (turn * Math.Max(field.Height, field.Width) / 2) + (StageDrift.FurthestShare * Settings.Drift));
        var neuron = new Neuron(field.Grow(reach + 4), Settings.PixelSize, new Random(random.Next()));
        Place[] synapses = ChooseSynapses(neuron, field.Grow(-reach - (int)(EdgeMargin / Settings.PixelSize)), random);

        double[] weights = Array.ConvertAll(synapses, _ => Gamma.Sample(random, SynapseShape, 1));
        double[] before = Array.ConvertAll(weights, weight => Events * level * weight / weights.Sum());
        var centre = new Place((field.Height - 1) / 2.0, (field.Width - 1) / 2.0);
        var moved = new Mounting(
            centre, new Shift(random.Between(-shift, shift), random.Between(-shift, shift)), random.Between(-turn, turn));
        PlannedMovie Film(string phase, double[] activity, Mounting mounting) => new(
            isTreated ? "treated" : "vehicle",
            subject,
            phase,
            batch,
            Settings with
            {
                Seed = random.Next(),
                Events = activity.Sum() > 0 ? Poisson.Sample(random, activity.Sum()) : 0,
                Specimen = new Specimen(neuron, synapses, activity, mounting),
            });
        double[] after = isTreated ? Treat(before) : before;
        return [Film("before", before, new Mounting(centre, default, 0)), Film("after", after, moved)];
    }

    private Place[] ChooseSynapses(Neuron neuron, Region inner, Random random)
    {
        Place[] Shuffled(IEnumerable<Place> places)
        {
            Place[] inside = [.. places.Where(place => inner.Contains((int)place.Y, (int)place.X))];
            random.Shuffle(inside);
            return inside;
        }

        // A close-up may have too few spines, and the rest of its synapses are on the shaft.
        var chosen = new List<Place>();
        foreach (Place place in Shuffled(neuron.Spines).Concat(Shuffled(neuron.Shafts)))
        {
            bool isApart = chosen.TrueForAll(other => other.DistanceTo(place) * Settings.PixelSize >= LeastDistance);
            if (isApart && chosen.Count * EventsPerSynapse < Events)
            {
                chosen.Add(place);
            }
        }

        return chosen.Count > 0 ? [.. chosen] : [new Place(Settings.Height / 2.0, Settings.Width / 2.0)];
    }

    // A fall is shared by all synapses, since a few could not give one of any size.
    private double[] Treat(double[] activity)
    {
        bool Responds(int index) => Effect < 1 || index % Responding == 0;
        double share = activity.Where((_, index) => Responds(index)).Sum() / activity.Sum();
        return [.. activity.Select((events, index) => Responds(index) ? events * (1 + ((Effect - 1) / share)) : events)];
    }
}
