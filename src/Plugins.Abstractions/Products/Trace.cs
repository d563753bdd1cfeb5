namespace AstroBeats;

/// <summary>An event's brightness over the frames around it.</summary>
/// <param name="Start">The frame of the first value.</param>
/// <param name="F0">The resting fluorescence, less the camera offset, that the values are relative to.</param>
/// <param name="DeltaFOverF0">(F − F0) / F0 on each frame.</param>
public sealed record Trace(int Start, double F0, ReadOnlyMemory<float> DeltaFOverF0);
