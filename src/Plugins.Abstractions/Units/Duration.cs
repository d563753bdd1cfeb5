namespace AstroBeats;

/// <summary>A time in frames, or in seconds so that it suits any frame rate.</summary>
public readonly record struct Duration
{
    private Duration(double value, bool isSeconds)
    {
        Value = value;
        IsSeconds = isSeconds;
    }

    /// <summary>The number, in its own unit.</summary>
    public double Value { get; }

    /// <summary>True for seconds, false for frames.</summary>
    public bool IsSeconds { get; }

    /// <summary>A time in frames.</summary>
    public static Duration Frames(double value) => new(value, false);

    /// <summary>A time in seconds.</summary>
    public static Duration Seconds(double value) => new(value, true);

    /// <summary>The form that <c>--set</c> accepts, such as "2 frames" or "0.2 s".</summary>
    public override string ToString() => FormattableString.Invariant($"{Value} {(IsSeconds ? "s" : "frames")}");
}
