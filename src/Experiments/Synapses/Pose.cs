namespace AstroBeats.Experiments;

/// <summary>A place in µm from the centre of a field, with y downwards.</summary>
internal readonly record struct Point(double Y, double X)
{
    public double DistanceTo(Point other) => double.Hypot(Y - other.Y, X - other.X);
}

/// <summary>How the specimen moved from a reference field to another: a turn about the centre, then a shift.</summary>
/// <param name="Down">In µm.</param>
/// <param name="Right">In µm.</param>
/// <param name="Turn">In radians, anticlockwise on the screen.</param>
internal readonly record struct Pose(double Down, double Right, double Turn)
{
    /// <summary>Where a place of the reference lies in the other field.</summary>
    public Point Apply(Point place)
    {
        var (sine, cosine) = Math.SinCos(Turn);
        return new Point((cosine * place.Y) - (sine * place.X) + Down, (sine * place.Y) + (cosine * place.X) + Right);
    }

    /// <summary>Where a place of the other field lies in the reference.</summary>
    public Point Undo(Point place) => new Pose(0, 0, -Turn).Apply(new Point(place.Y - Down, place.X - Right));
}

/// <summary>A grid of square pixels, each <paramref name="PixelSize"/> µm across.</summary>
internal readonly record struct Grid(int Height, int Width, double PixelSize)
{
    /// <summary>The place of the first pixel's centre. Binning moves it when it drops rows or columns.</summary>
    public Point Origin { get; init; } = new(-(Height - 1) * PixelSize / 2, -(Width - 1) * PixelSize / 2);

    public Point PlaceOf(double y, double x) => new(Origin.Y + (y * PixelSize), Origin.X + (x * PixelSize));

    public (double Y, double X) PixelOf(Point place) => ((place.Y - Origin.Y) / PixelSize, (place.X - Origin.X) / PixelSize);

    public Grid Binned(int factor) => new(Height / factor, Width / factor, PixelSize * factor)
    {
        Origin = PlaceOf((factor - 1) / 2.0, (factor - 1) / 2.0),
    };
}
