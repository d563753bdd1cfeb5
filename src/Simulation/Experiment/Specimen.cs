namespace AstroBeats.Simulator;

/// <summary>How a dish was put back on the stage: turned about the field's centre, then shifted.</summary>
/// <param name="Centre">The field's centre.</param>
/// <param name="Shift">In pixels.</param>
/// <param name="Turn">In radians, anticlockwise on the screen.</param>
internal sealed record Mounting(Place Centre, Shift Shift, double Turn)
{
    /// <summary>Where a place of the specimen lies in the movie.</summary>
    public Place Apply(Place place)
    {
        Place turned = Turned(place, Turn);
        return new Place(turned.Y + Shift.Y, turned.X + Shift.X);
    }

    /// <summary>Which place of the specimen a pixel of the movie shows.</summary>
    public Place Undo(Place place) => Turned(new Place(place.Y - Shift.Y, place.X - Shift.X), -Turn);

    private Place Turned(Place place, double angle)
    {
        var (sine, cosine) = Math.SinCos(angle);
        double y = place.Y - Centre.Y;
        double x = place.X - Centre.X;
        return new Place(Centre.Y + (cosine * y) - (sine * x), Centre.X + (sine * y) + (cosine * x));
    }
}

/// <summary>A neuron that is filmed more than once, as one of its movies sees it.</summary>
/// <param name="Neuron">The neuron, drawn further out than any movie reaches.</param>
/// <param name="Synapses">Its active spines.</param>
/// <param name="Activity">The events that each is expected to have in this movie.</param>
/// <param name="Mounting">How it lies in this movie.</param>
internal sealed record Specimen(Neuron Neuron, IReadOnlyList<Place> Synapses, IReadOnlyList<double> Activity, Mounting Mounting)
{
    /// <summary>Where in the movie the next event is.</summary>
    public Place PickSynapse(Random random) =>
        Mounting.Apply(Synapses[MathNet.Numerics.Distributions.Categorical.Sample(random, [.. Activity])]);

    /// <summary>The number, from 1, of the synapse that is nearest to a place in the movie.</summary>
    public int SynapseAt(Place place) =>
        1 + Synapses.Index().MinBy(synapse => Mounting.Apply(synapse.Item).DistanceTo(place)).Index;
}
