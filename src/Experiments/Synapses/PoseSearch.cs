using System.Runtime.CompilerServices;
using AstroBeats.Imaging;

namespace AstroBeats.Experiments;

/// <summary>Finds the pose at which two pictures of detail correlate best.</summary>
internal static class PoseSearch
{
    /// <summary>The largest shift that is tried, as a share of the field's longer side.</summary>
    public const double MostShift = 0.25;

    /// <summary>The largest turn that is tried, in degrees.</summary>
    public const int MostTurn = 9;

    private const int TurnStep = 3;
    private const int MostSteps = 12;

    /// <summary>
    /// Tries every shift by whole cells at each of a few turns, and gives the best shift of each turn, best first.
    /// </summary>
    public static IEnumerable<Pose> Sweep(FieldImage reference, FieldImage other)
    {
        Grid grid = reference.Grid;
        int reach = (int)Math.Ceiling(MostShift * Math.Max(grid.Height, grid.Width));
        var wide = new Grid(grid.Height + (2 * reach), grid.Width + (2 * reach), grid.PixelSize)
        {
            Origin = grid.PlaceOf(-reach, -reach),
        };

        // With its rows padded to the wide grid's, the reference meets any shift of the other field in one dot product.
        float[] padded = new float[((grid.Height - 1) * wide.Width) + grid.Width];
        for (int row = 0; row < grid.Height; row++)
        {
            Array.Copy(reference.Pixels, row * grid.Width, padded, row * wide.Width, grid.Width);
        }

        var found = new List<(Pose Pose, double Product)>();
        for (int degrees = -MostTurn; degrees <= MostTurn; degrees += TurnStep)
        {
            var turned = new Pose(0, 0, double.DegreesToRadians(degrees));
            float[] seen = Array.ConvertAll(other.SeenFrom(wide, turned), value => float.IsNaN(value) ? 0 : value);
            var (down, right, product) = BestShift(padded, seen, wide.Width, reach);
            Point shift = turned.Apply(new Point(down * grid.PixelSize, right * grid.PixelSize));
            found.Add((turned with { Down = shift.Y, Right = shift.X }, product));
        }

        return found.OrderByDescending(entry => entry.Product).Select(entry => entry.Pose);
    }

    /// <summary>Climbs from a pose to the best one near it, in steps that move the field by this many µm.</summary>
    public static Pose Climb(FieldImage reference, FieldImage other, Pose pose, double stride)
    {
        double turn = stride / (reference.Side / 2);
        Pose[] directions = [new(stride, 0, 0), new(0, stride, 0), new(0, 0, turn)];
        double Fit(Pose trial) => Compare(reference, other, trial).Correlation;
        for (int step = 0; step < MostSteps; step++)
        {
            double longest = 0;
            foreach (Pose direction in directions)
            {
                double move = Vertex(Fit(Step(pose, direction, -1)), Fit(pose), Fit(Step(pose, direction, 1)));
                pose = Step(pose, direction, move);
                longest = Math.Max(longest, Math.Abs(move));
            }

            if (longest < 0.5)
            {
                break;
            }
        }

        return pose;
    }

    /// <summary>The correlation where the two overlap, and that overlap's share of the smaller field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Correlation, double Overlap) Compare(FieldImage reference, FieldImage other, Pose pose)
    {
        float[] first = reference.Pixels;
        float[] second = other.SeenFrom(reference.Grid, pose);
        int count = 0;
        double firstSum = 0;
        double secondSum = 0;
        double firstSquares = 0;
        double secondSquares = 0;
        double products = 0;
        for (int i = 0; i < first.Length; i++)
        {
            if (!float.IsNaN(second[i]))
            {
                count++;
                firstSum += first[i];
                secondSum += second[i];
                firstSquares += first[i] * first[i];
                secondSquares += second[i] * second[i];
                products += first[i] * second[i];
            }
        }

        double scatter = (firstSquares - (firstSum * firstSum / count)) * (secondSquares - (secondSum * secondSum / count));
        double correlation = scatter > 0 ? (products - (firstSum * secondSum / count)) / Math.Sqrt(scatter) : 0;
        double otherCells = other.Pixels.Length * Math.Pow(other.Grid.PixelSize / reference.Grid.PixelSize, 2);
        return (correlation, Math.Min(1, count / Math.Min(first.Length, otherCells)));
    }

    private static (int Down, int Right, double Product) BestShift(float[] padded, float[] seen, int width, int reach)
    {
        (int Down, int Right, double Product) best = default;
        for (int down = -reach; down <= reach; down++)
        {
            for (int right = -reach; right <= reach; right++)
            {
                double product = Reductions.Dot(padded, seen.AsSpan(((down + reach) * width) + right + reach));
                if (product > best.Product)
                {
                    best = (down, right, product);
                }
            }
        }

        return best;
    }

    // The top of the parabola through three values a step apart, at most one step away. Without a top, the higher side.
    private static double Vertex(double before, double here, double after)
    {
        double curvature = (2 * here) - before - after;
        return curvature > 0 ? Math.Clamp((after - before) / (2 * curvature), -1, 1) : Math.Sign(after - before);
    }

    private static Pose Step(Pose pose, Pose direction, double steps) => new(
        pose.Down + (steps * direction.Down), pose.Right + (steps * direction.Right), pose.Turn + (steps * direction.Turn));
}
