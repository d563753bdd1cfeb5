namespace AstroBeats.Experiments;

/// <summary>How much a measure differs along a contrast.</summary>
/// <param name="Variable">The measure.</param>
/// <param name="Contrast">What is compared.</param>
/// <param name="Logarithm">The estimate of the ratio's natural logarithm.</param>
/// <param name="Units">The number of independent values in each of the contrast's groups.</param>
internal sealed record Effect(Variable Variable, Contrast Contrast, Estimate Logarithm, IReadOnlyList<int> Units)
{
    public double Ratio => Math.Exp(Logarithm.Value);

    public double Low => Math.Exp(Logarithm.Low);

    public double High => Math.Exp(Logarithm.High);

    public double P => Logarithm.P;

    public bool IsPrimary { get; init; }

    /// <summary>The p-value after Holm's correction.</summary>
    public double CorrectedP { get; init; } = double.NaN;

    /// <summary>Why a part of it is missing, or cannot be taken at face value.</summary>
    public string Note { get; init; } = "";
}
