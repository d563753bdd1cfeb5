namespace AstroBeats;

/// <summary>The measurements that the host reads. A stage that measures one of these things gives it this name.</summary>
public static class EventColumns
{
    /// <summary>The signal at the peak, in σ. Pictures show the strongest events first.</summary>
    public const string Strength = "strength_sigma";

    /// <summary>The estimated chance that the event is not noise.</summary>
    public const string Confidence = "confidence";

    /// <summary>The id of the event's <see cref="AstroBeats.Site"/>.</summary>
    public const string Site = "site";

    /// <summary>The peak ΔF/F0.</summary>
    public const string Amplitude = "amplitude_dff";

    /// <summary>The peak over a pixel's noise.</summary>
    public const string Snr = "snr";

    /// <summary>The decay's time constant, in seconds.</summary>
    public const string Decay = "decay_s";

    /// <summary>The outline's area, in µm².</summary>
    public const string Area = "area_um2";

    /// <summary>1 when the event reaches the camera's ceiling, so that its amplitude is too low; else 0.</summary>
    public const string Saturated = "saturated";
}
