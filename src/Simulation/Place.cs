namespace AstroBeats.Simulator;

/// <summary>A position in pixels, which need not be whole.</summary>
internal readonly record struct Place(double Y, double X)
{
    public Place Step(double angle, double pixels) => new(Y + (pixels * Math.Sin(angle)), X + (pixels * Math.Cos(angle)));

    /// <summary>The place that is a share of the way to another.</summary>
    public Place Towards(Place other, double share) => new(double.Lerp(Y, other.Y, share), double.Lerp(X, other.X, share));

    public double DistanceTo(Place other) => double.Hypot(Y - other.Y, X - other.X);
}
