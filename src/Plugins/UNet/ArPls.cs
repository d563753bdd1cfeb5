namespace AstroBeats.Plugins;

/// <summary>
/// Asymmetrically reweighted penalised least squares (Baek et al. 2015): a smooth baseline that passes under peaks.
/// </summary>
internal static class ArPls
{
    private const int MostRounds = 50;
    private const double Tolerance = 1e-3;

    public static double[] Baseline(double[] trace, double stiffness)
    {
        double[] weights = [.. trace.Select(_ => 1.0)];
        double[] baseline = trace;
        for (int round = 0; round < MostRounds && trace.Length > 2; round++)
        {
            baseline = Smooth(trace, weights, stiffness);
            double[] excess = [.. trace.Zip(baseline, (value, level) => value - level)];
            double[] below = Array.FindAll(excess, value => value < 0);
            double mean = below.DefaultIfEmpty().Average();
            double deviation = Math.Sqrt(below.Sum(value => (value - mean) * (value - mean)) / (below.Length - 1));
            if (below.Length < 2 || deviation == 0)
            {
                break;
            }

            // The paper's logistic weight: a point counts less the further it lies above the noise of those below.
            double[] next =
                Array.ConvertAll(excess, value => 1 / (1 + Math.Exp(2 * (value - ((2 * deviation) - mean)) / deviation)));
            double squaredChange = next.Zip(weights, (a, b) => (a - b) * (a - b)).Sum();
            if (squaredChange < Tolerance * Tolerance * weights.Sum(weight => weight * weight))
            {
                break;
            }

            weights = next;
        }

        return baseline;
    }

    // Solves (W + stiffness DᵀD) z = W y, where D takes second differences, by elimination within the five bands.
    private static double[] Smooth(double[] trace, double[] weights, double stiffness)
    {
        int count = trace.Length;
        double[] diagonal = [.. weights, 0, 0];
        double[] first = new double[count + 2];
        double[] second = new double[count + 2];
        double[] solution = [.. trace.Zip(weights, (value, weight) => value * weight), 0, 0];
        for (int i = 0; i < count - 2; i++)
        {
            diagonal[i] += stiffness;
            diagonal[i + 1] += 4 * stiffness;
            diagonal[i + 2] += stiffness;
            first[i] -= 2 * stiffness;
            first[i + 1] -= 2 * stiffness;
            second[i] = stiffness;
        }

        for (int i = 0; i < count; i++)
        {
            double near = first[i] / diagonal[i];
            double far = second[i] / diagonal[i];
            diagonal[i + 1] -= near * first[i];
            first[i + 1] -= near * second[i];
            diagonal[i + 2] -= far * second[i];
            solution[i + 1] -= near * solution[i];
            solution[i + 2] -= far * solution[i];
        }

        for (int i = count - 1; i >= 0; i--)
        {
            solution[i] = (solution[i] - (first[i] * solution[i + 1]) - (second[i] * solution[i + 2])) / diagonal[i];
        }

        return solution[..count];
    }
}
