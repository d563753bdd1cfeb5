using AstroBeats.Imaging;

namespace AstroBeats.Simulator;

/// <summary>A cultured neuron at rest: a soma, tapering dendrites that branch and carry spines, and passing axons.</summary>
internal sealed class Neuron
{
    /// <summary>The distance between successive points of <see cref="Shafts"/>. This and the lengths below are in µm.</summary>
    public const double StepLength = 0.1;

    private const double OpticalBlur = 0.15;
    private const double HazeBlur = 1.5;
    private const double ThinnestShaft = 0.17;
    private const double SomaReach = 10;
    private const double SpinesPerMicron = 0.55;
    private const float HazeShare = 0.2f;

    // A smaller field is a close-up of dendrites, as an experimenter would frame it. A wider one has whole cells.
    private const double LeastSideForSoma = 60;
    private const double SquareMicronsPerCell = 20_000;

    // Haze alone stays below this brightness.
    private const float MaskLevel = 0.1f;

    private readonly Random random;
    private readonly double pixelSize;
    private readonly float[] canvas;
    private readonly List<Place> somata = [];

    /// <param name="extent">The pixels to draw: the field, and whatever drift brings into it.</param>
    /// <param name="pixelSize">In µm.</param>
    /// <param name="random">Decides the shape.</param>
    public Neuron(Region extent, double pixelSize, Random random)
        : this(extent, pixelSize, random, neuron => neuron.DrawCulture())
    {
    }

    private Neuron(Region extent, double pixelSize, Random random, Action<Neuron> draw)
    {
        Extent = extent;
        this.pixelSize = pixelSize;
        this.random = random;
        canvas = new float[extent.Area];
        draw(this);

        bool IsHidden(Place place) => somata.Exists(soma => soma.DistanceTo(place) * pixelSize < SomaReach);
        Spines.RemoveAll(IsHidden);
        Shafts.RemoveAll(IsHidden);
        Brightness = Blur(OpticalBlur);
        Rows.Add(Blur(HazeBlur), HazeShare, Brightness);
    }

    public Region Extent { get; }

    /// <summary>Each pixel of <see cref="Extent"/>: 0 away from the neuron, about 1 on a thick shaft.</summary>
    public float[] Brightness { get; }

    /// <summary>The centres of the spine heads.</summary>
    public List<Place> Spines { get; } = [];

    /// <summary>Points along the dendrites' centre lines, away from the soma.</summary>
    public List<Place> Shafts { get; } = [];

    public float this[int y, int x] => Extent.Contains(y, x) ? Brightness[Extent.IndexOf(y, x)] : 0;

    private bool IsCloseUp => Math.Min(Extent.Height, Extent.Width) * pixelSize < LeastSideForSoma;

    /// <summary>Another cell, off to one side of the field. Its branches may cross those of the first.</summary>
    public static Neuron Neighbour(Region extent, double pixelSize, Random random) =>
        new(extent, pixelSize, random, neuron => neuron.DrawNeighbour());

    /// <summary>The same neuron after its dish was moved, in the pixels of another movie.</summary>
    public Neuron Mounted(Region extent, Mounting mounting) => new(extent, pixelSize, random, moved =>
    {
        moved.Spines.AddRange(Spines.Select(mounting.Apply));
        moved.Shafts.AddRange(Shafts.Select(mounting.Apply));
        float Drawn(int y, int x) => Extent.Contains(y, x) ? canvas[Extent.IndexOf(y, x)] : 0;
        for (int pixel = 0; pixel < extent.Area; pixel++)
        {
            var (y, x) = mounting.Undo(new Place(extent.Top + (pixel / extent.Width), extent.Left + (pixel % extent.Width)));
            int top = (int)Math.Floor(y);
            int left = (int)Math.Floor(x);
            double Along(int row) => double.Lerp(Drawn(row, left), Drawn(row, left + 1), x - left);
            moved.canvas[pixel] = (float)double.Lerp(Along(top), Along(top + 1), y - top);
        }
    });

    /// <summary>The brightness of the nearest pixel.</summary>
    public float At(Place place) => this[(int)Math.Round(place.Y), (int)Math.Round(place.X)];

    public DendriteMask MaskIn(Region field)
    {
        IEnumerable<bool> pixels =
            from y in Enumerable.Range(field.Top, field.Height)
            from x in Enumerable.Range(field.Left, field.Width)
            select this[y, x] > MaskLevel;
        return new DendriteMask([.. pixels], field.Height, field.Width);
    }

    private void DrawCulture()
    {
        double area = Extent.Area * pixelSize * pixelSize;
        for (int cell = 0; !IsCloseUp && cell < Math.Max(1, area / SquareMicronsPerCell); cell++)
        {
            DrawCell(Somewhere(spread: cell == 0 ? 0.3 : 0.5));
        }

        double micronsPerDendrite = IsCloseUp ? 16 : 80;
        for (int passing = 0; passing < Math.Sqrt(area) / micronsPerDendrite; passing++)
        {
            Cross(Somewhere(spread: passing == 0 && IsCloseUp ? 0.05 : 0.4), radius: random.Between(0.4, 0.6));
        }

        const double MicronsPerAxon = 20;
        for (int axon = 1; axon < Math.Sqrt(area) / MicronsPerAxon; axon++)
        {
            Cross(Somewhere(spread: 0.5), radius: 0.1);
        }
    }

    private void DrawNeighbour()
    {
        double bearing = random.Angle();
        Place centre = new(Extent.Top + (Extent.Height / 2.0), Extent.Left + (Extent.Width / 2.0));
        Place aside = centre.Step(bearing, Math.Min(Extent.Height, Extent.Width) * random.Between(0.3, 0.4));
        if (IsCloseUp)
        {
            double radius = random.Between(0.45, 0.65);
            Grow(aside, bearing + (Math.PI / 2), radius);
            Grow(aside, bearing - (Math.PI / 2), radius);
        }
        else
        {
            DrawCell(aside);
        }
    }

    private Place Somewhere(double spread) => new(
        Extent.Top + (Extent.Height * (0.5 + random.Between(-spread, spread))),
        Extent.Left + (Extent.Width * (0.5 + random.Between(-spread, spread))));

    private void DrawCell(Place soma)
    {
        somata.Add(soma);
        int trunks = random.Next(5, 8);
        double first = random.Angle();
        for (int trunk = 0; trunk < trunks; trunk++)
        {
            // The soma is the union of the trunks' flared roots.
            double heading = first + (Math.Tau * (trunk + random.Between(-0.25, 0.25)) / trunks);
            double radius = random.Between(0.5, 0.85);
            double flare = random.Between(7, 11);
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
        double bend = 0;
        double beading = 0;
        double course = heading;
        double nextFork = random.Between(4, 20);
        double length = isAxon ? 150 : 170 * radius;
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
                heading -= side * random.Between(0.1, 0.35);
                course = heading;
                radius *= 0.88;
                nextFork = along + random.Between(10, 28);
            }
        }
    }

    private void DrawSpine(Place root, double heading, double shaftRadius)
    {
        double length = shaftRadius + random.Between(0.4, 1.3);
        double head = random.Between(0.2, 0.42);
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
        double reach = Math.Max(radius / pixelSize, 1);
        double peak = brightness * radius / pixelSize / reach;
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
