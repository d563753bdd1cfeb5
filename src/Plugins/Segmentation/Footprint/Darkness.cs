namespace AstroBeats.Plugins;

/// <summary>Tells whether an outline is small and lies where hardly a photon arrives at rest.</summary>
/// <param name="Residual">Gives the resting image.</param>
/// <param name="Camera">A camera whose gain is known.</param>
/// <param name="MostPixels">The largest outline that counts as small.</param>
internal sealed record Darkness(Residual Residual, CameraModel Camera, double MostPixels)
{
    // Photons a pixel a frame.
    private const double Unlit = 0.5;

    public bool Holds(Footprint footprint)
    {
        Region region = footprint.Region;
        float Resting(int pixel) =>
            Residual.Resting.Span[Residual.Field.IndexOf(
                region.Top + (pixel / region.Width), region.Left + (pixel % region.Width))];
        int[] pixels = footprint.Outline.Pixels;
        return pixels.Length <= MostPixels && pixels.Average(Resting) - Camera.Offset < Unlit * Camera.Gain;
    }
}
