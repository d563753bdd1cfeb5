using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments;

/// <summary>A mean or a difference, with its standard error and degrees of freedom. What cannot be told is NaN.</summary>
internal readonly record struct Estimate(double Value, double Error, double Freedom)
{
    public const double Confidence = 0.95;

    public static Estimate None => new(double.NaN, double.NaN, double.NaN);

    public bool HasInterval => Error > 0 && Freedom > 0;

    public double Low => Value - Margin;

    public double High => Value + Margin;

    /// <summary>The two-sided p-value of the t-test against 0.</summary>
    public double P => HasInterval ? PValueOf(Value / Error, Freedom) : double.NaN;

    private double Margin => HasInterval ? Error * StudentT.InvCDF(0, 1, Freedom, (1 + Confidence) / 2) : double.NaN;

    /// <summary>The chance of a t at least this far from 0.</summary>
    public static double PValueOf(double t, double freedom) =>
        SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t)));
}
