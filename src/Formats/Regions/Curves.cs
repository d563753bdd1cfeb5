namespace AstroBeats.Formats;

/// <summary>The curves of ImageJ's selections, as runs of short straight lines.</summary>
internal static class Curves
{
    private const int Steps = 16;

    /// <summary>A rectangle whose corners are quarters of an ellipse with the given radii; at half its size, an oval.</summary>
    public static Corner[] Rounded(double top, double left, double bottom, double right, double radiusY, double radiusX)
    {
        int steps = radiusY > 0 && radiusX > 0 ? (int)Math.Clamp(8 * Math.Max(radiusY, radiusX), 64, 512) : 1;
        var corners = new List<Corner>();
        for (int quarter = 0; quarter < 4; quarter++)
        {
            double y = quarter < 2 ? bottom - radiusY : top + radiusY;
            double x = quarter is 0 or 3 ? right - radiusX : left + radiusX;
            for (int step = 0; step <= steps; step++)
            {
                var (sin, cos) = double.SinCosPi((quarter + ((double)step / steps)) / 2);
                corners.Add(new Corner(y + (radiusY * sin), x + (radiusX * cos)));
            }
        }

        return [.. corners];
    }

    /// <summary>A Bézier curve of any order by de Casteljau's construction, without its first point.</summary>
    public static IEnumerable<Corner> Bezier(Corner[] controls)
    {
        int steps = controls.Length == 2 ? 1 : Steps;
        return Enumerable.Range(1, steps).Select(step => BezierAt(controls, (double)step / steps));
    }

    private static Corner BezierAt(Corner[] controls, double t)
    {
        Corner[] points = [.. controls];
        for (int count = points.Length - 1; count > 0; count--)
        {
            for (int i = 0; i < count; i++)
            {
                points[i] = new Corner(
                    double.Lerp(points[i].Y, points[i + 1].Y, t), double.Lerp(points[i].X, points[i + 1].X, t));
            }
        }

        return points[0];
    }

    /// <summary>
    /// The cubic spline through the knots, natural or periodic, with knots spaced by the root of their distance.
    /// </summary>
    public static Corner[] Spline(Corner[] knots, bool closed)
    {
        int count = knots.Length;
        int spans = closed ? count : count - 1;
        double[] gaps = [.. knots.Select(
            (a, i) => Math.Max(0.03, Math.Sqrt(double.Hypot(a.Y - knots[(i + 1) % count].Y, a.X - knots[(i + 1) % count].X))))];
        double[] Interpolate(double[] values)
        {
            // Gauss-Seidel at least halves the error in the second derivatives on each sweep.
            double[] bends = new double[count];
            for (int sweep = 0; sweep < 30; sweep++)
            {
                for (int i = closed ? 0 : 1; i < spans; i++)
                {
                    int before = (i + count - 1) % count;
                    int after = (i + 1) % count;
                    double turn = ((values[after] - values[i]) / gaps[i]) - ((values[i] - values[before]) / gaps[before]);
                    bends[i] =
                        ((6 * turn) - (gaps[before] * bends[before]) - (gaps[i] * bends[after])) / (2 * (gaps[before] + gaps[i]));
                }
            }

            return [.. Enumerable.Range(0, (spans * Steps) + 1).Select(step =>
            {
                int i = Math.Min(step / Steps, spans - 1);
                int next = (i + 1) % count;
                double b = ((double)step / Steps) - i;
                double a = 1 - b;
                return (a * values[i]) + (b * values[next])
                    + (((((a * a * a) - a) * bends[i]) + (((b * b * b) - b) * bends[next])) * gaps[i] * gaps[i] / 6);
            })];
        }

        return [.. Interpolate([.. knots.Select(k => k.Y)])
            .Zip(Interpolate([.. knots.Select(k => k.X)]), (y, x) => new Corner(y, x))];
    }
}
