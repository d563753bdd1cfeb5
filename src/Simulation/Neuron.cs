using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A position in pixels, which need not be whole.</summary>
internal readonly record struct Place(double Y, double X)
{
    public Place Step(double angle, double pixels) => new(Y + (pixels * Math.Sin(angle)), X + (pixels * Math.Cos(angle)));

    public double DistanceTo(Place other) => double.Hypot(Y - other.Y, X - other.X);
}

/// <summary>A cultured neuron at rest: a soma, tapering dendrites that branch and carry spines, and passing axons.</summary>
internal sealed class Neuron
{
    // Lengths are in µm.
    private const double StepLength = 0.1, OpticalBlur = 0.15, HazeBlur = 1.5, ThinnestShaft = 0.17, SomaReach = 10;
    private const double SpinesPerMicron = 0.55;

    private readonly Random random;
    private readonly double pixelSize;
    private readonly float[] canvas;

    /// <param name="extent">The pixels to draw: the field, and whatever drift brings into it.</param>
    /// <param name="pixelSize">In µm.</param>
    /// <param name="random">Decides the shape.</param>
    public Neuron(Region extent, double pixelSize, Random random)
    {
        (Extent, this.pixelSize, this.random, canvas) = (extent, pixelSize, random, new float[extent.Area]);

        // A small field is a close-up of dendrites, as an experimenter would frame it; a wide one has several cells.
        double side = Math.Min(extent.Height, extent.Width) * pixelSize, area = extent.Area * pixelSize * pixelSize;
        var somata = new List<Place>();
        for (int cell = 0; side >= 60 && cell < Math.Max(1, area / 20_000); cell++)
        {
            somata.Add(Somewhere(cell == 0 ? 0.3 : 0.5));
            DrawCell(somata[^1]);
        }

        for (int passing = 0; passing < Math.Sqrt(area) / (side >= 60 ? 80 : 16); passing++)
        {
            Cross(Somewhere(passing == 0 && side < 60 ? 0.05 : 0.4), random.Between(0.4, 0.6));
        }

        for (int axon = 1; axon < Math.Sqrt(area) / 20; axon++)
        {
            Cross(Somewhere(0.5), 0.1);
        }

        bool IsHidden(Place place) => somata.Exists(soma => soma.DistanceTo(place) * pixelSize < SomaReach);
        Spines.RemoveAll(IsHidden);
        Shafts.RemoveAll(IsHidden);
        Brightness = Blur(OpticalBlur);
        Rows.Add(Blur(HazeBlur), 0.2f, Brightness);
    }

    public Region Extent { get; }

    /// <summary>Each pixel of <see cref="Extent"/>: 0 away from the neuron, about 1 on a thick shaft.</summary>
    public float[] Brightness { get; }

    /// <summary>The centres of the spine heads.</summary>
    public List<Place> Spines { get; } = [];

    /// <summary>Points along the dendrites' centre lines, away from the soma.</summary>
    public List<Place> Shafts { get; } = [];

    public float this[int y, int x] => Extent.Contains(y, x) ? Brightness[Extent.IndexOf(y, x)] : 0;

    private Place Somewhere(double spread) => new(
        Extent.Top + (Extent.Height * (0.5 + random.Between(-spread, spread))),
        Extent.Left + (Extent.Width * (0.5 + random.Between(-spread, spread))));

    private void DrawCell(Place soma)
    {
        int trunks = random.Next(5, 8);
        double first = random.Angle();
        for (int trunk = 0; trunk < trunks; trunk++)
        {
            // The soma is the union of the trunks' flared roots.
            double heading = first + (Math.Tau * (trunk + random.Between(-0.25, 0.25)) / trunks);
            double radius = random.Between(0.5, 0.85), flare = random.Between(7, 11);
            for (double along = 0; along < flare; along += StepLength)
            {
                double rest = 1 - (along / flare);
                Stamp(soma.Step(heading, along / pixelSize), radius + (4.2 * rest * rest), BrightnessOf(radius) + (0.3 * rest));
            }

            Grow(soma.Step(heading, flare / pixelSize), heading, radius);
        }
    }

    private void Cross(Place through, double radius)
    {
        double heading = random.Angle();
        Grow(through, heading, radius);
        Grow(through, heading + Math.PI, radius);
    }

    private void Grow(Place at, double heading, double radius)
    {
        bool isAxon = radius < ThinnestShaft;
        Region bounds = Extent.Grow((int)(3 / pixelSize));
        double bend = 0, beading = 0, course = heading, nextFork = random.Between(4, 20), length = isAxon ? 150 : 170 * radius;
        for (double along = 0; along < length && bounds.Contains((int)at.Y, (int)at.X); along += StepLength)
        {
            // The curvature wanders, and a weak pull towards the branch's course keeps it from curling up.
            bend = (0.85 * bend) + random.Gaussian(0.008) - (0.002 * (heading - course));
            beading = (0.95 * beading) + random.Gaussian(0.035);
            heading += bend;
            at = at.Step(heading, StepLength / pixelSize);
            radius = isAxon ? radius : Math.Max(ThinnestShaft, radius * (1 - (StepLength / 130)));
            Stamp(at, radius * (1 + beading), BrightnessOf(radius) * (1 + beading) * Math.Min(1, (length - along) / 3));
            if (isAxon)
            {
                continue;
            }

            Shafts.Add(at);
            if (random.NextDouble() < SpinesPerMicron * StepLength)
            {
                DrawSpine(at, heading + (random.Side() * Math.PI / 2) + random.Gaussian(0.35), radius);
            }

            if (along > nextFork && radius > 0.3)
            {
                int side = random.Side();
                Grow(at, heading + (side * random.Between(0.5, 1.1)), radius * random.Between(0.58, 0.8));
                course = heading -= side * random.Between(0.1, 0.35);
                (radius, nextFork) = (radius * 0.88, along + random.Between(10, 28));
            }
        }
    }

    private void DrawSpine(Place root, double heading, double shaftRadius)
    {
        double length = shaftRadius + random.Between(0.4, 1.3), head = random.Between(0.2, 0.42);
        for (double along = 0; along < length; along += StepLength)
        {
            Stamp(root.Step(heading, along / pixelSize), 0.1, 0.36);
        }

        Spines.Add(root.Step(heading, length / pixelSize));
        Stamp(Spines[^1], head, head * random.Between(1, 1.9));
    }

    // Light adds up through a process's depth, so thicker ones are brighter.
    private static double BrightnessOf(double radius) => 0.05 + (1.35 * radius);

    private void Stamp(Place centre, double radius, double brightness)
    {
        // A process thinner than a pixel spreads the same light over the pixel.
        double reach = Math.Max(radius / pixelSize, 1), peak = brightness * radius / pixelSize / reach;
        Region near = new Region((int)centre.Y, (int)centre.X, 1, 1).Grow((int)reach + 1).Intersect(Extent);
        for (int y = near.Top; y < near.Bottom; y++)
        {
            for (int x = near.Left; x < near.Right; x++)
            {
                double inside = 1 - ((((y - centre.Y) * (y - centre.Y)) + ((x - centre.X) * (x - centre.X))) / (reach * reach));
                ref float pixel = ref canvas[Extent.IndexOf(y, x)];
                pixel = Math.Max(pixel, (float)(peak * Math.Sqrt(Math.Max(0, inside))));
            }
        }
    }

    private float[] Blur(double microns)
    {
        double sigma = Math.Max(0.5, microns / pixelSize);
        return Filter.Smooth(canvas, Extent.Height, Extent.Width, Filter.Gaussian(sigma, (int)Math.Ceiling(3 * sigma)));
    }
}
