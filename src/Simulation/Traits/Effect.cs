namespace AstroBeats.Simulator;

/// <summary>Where on the way from the specimen to the file an <see cref="Effect"/> acts, in that order.</summary>
internal enum Layer
{
    /// <summary>More things that glow. They drift and blur with the neuron.</summary>
    Specimen,

    /// <summary>What moves or blurs the image. The truth about an event is measured after it.</summary>
    Optics,

    /// <summary>What brightens or darkens each pixel on its own.</summary>
    Lighting,

    /// <summary>What puts pixels in the wrong place in a frame.</summary>
    Readout,

    /// <summary>What overwrites the camera's counts.</summary>
    Counts,
}

/// <summary>What a trait does to the picture. A pixel's value must not depend on the region that it is drawn with.</summary>
internal abstract class Effect(Layer layer)
{
    public Layer Layer => layer;

    /// <summary>The furthest that it carries light, in pixels.</summary>
    public virtual int Reach => 0;

    /// <summary>Fills the pixels, given a way to draw any region as it would be without this effect.</summary>
    public abstract void Draw(int frame, Region region, Span<float> pixels, Painter behind);
}
