namespace AstroBeats.Plugins;

/// <summary>A weighted least-squares line, and where it crosses zero.</summary>
internal sealed record StraightLine(double Slope, double SlopeError, double Root, double RootError)
{
    // No point is trusted to better than this share of its value, or the many dark pixels would decide the line alone.
    private const double LeastError = 0.01;

    /// <summary>
    /// The line through at least three points. Its errors grow when the points scatter more than their own say.
    /// </summary>
    public static StraightLine Fit((double X, double Y, double Error)[] points)
    {
        double[] weights = Array.ConvertAll(points, p => 1 / ((p.Error * p.Error) + Math.Pow(LeastError * p.Y, 2)));
        double Sum(Func<double, double, double> term) => points.Select((p, k) => weights[k] * term(p.X, p.Y)).Sum();
        double total = weights.Sum();
        double meanX = Sum((x, _) => x) / total;
        double meanY = Sum((_, y) => y) / total;
        double spread = Sum((x, _) => (x - meanX) * (x - meanX));
        double slope = Sum((x, y) => (x - meanX) * (y - meanY)) / spread;
        double misfit = Sum((x, y) => Math.Pow(y - meanY - (slope * (x - meanX)), 2)) / (points.Length - 2);
        double scale = Math.Sqrt(Math.Max(1, misfit));
        double root = meanX - (meanY / slope);
        double rootError = scale / Math.Abs(slope) * Math.Sqrt((1 / total) + (Math.Pow(root - meanX, 2) / spread));
        return new StraightLine(slope, scale / Math.Sqrt(spread), root, rootError);
    }
}
