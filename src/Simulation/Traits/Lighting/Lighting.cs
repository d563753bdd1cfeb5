namespace AstroBeats.Simulator;

/// <summary>Brightens or darkens each pixel on its own.</summary>
internal abstract class Lighting() : Effect(Layer.Lighting)
{
    public override void Draw(int frame, Region region, Span<float> pixels, Painter behind)
    {
        behind(frame, region, pixels);
        for (int row = 0; row < region.Height; row++)
        {
            Light(frame, region.Top + row, region.Left, pixels.Slice(row * region.Width, region.Width));
        }
    }

    /// <summary>Changes the photons of a row, which starts at column <paramref name="left"/>.</summary>
    protected abstract void Light(int frame, int y, int left, Span<float> row);
}
