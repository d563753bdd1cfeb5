namespace AstroBeats.Plugins;

/// <summary>The two regions that IDT's user draws, or stand-ins found in the mean image.</summary>
internal static class IdtRegions
{
    public static (DendriteMask Background, DendriteMask Dendrites) Choose(StageContext context, Idt stage)
    {
        Movie movie = context.Get<Movie>();
        DendriteMask? background = Read(context, stage.Background);
        DendriteMask? dendrites = Read(context, stage.Dendrites);
        if (background is null || dendrites is null)
        {
            float[] mean = Projection.Mean(context, movie);
            dendrites ??=
                Foreground.Find(mean, movie.Height, movie.Width, context.Calibration.WholePixels(stage.Margin, least: 0));
            background ??= DarkerHalfOutside(dendrites, mean);
        }

        if (dendrites.Area == 0)
        {
            context.Warn("Idt found no dendrites, so it searched nothing. Draw them and give the file as Idt.Dendrites.");
        }
        else if (background.Area == 0)
        {
            context.Warn("The dendrite mask fills the field, so Idt subtracted no background. Give a region as Idt.Background.");
        }

        return (background, dendrites);
    }

    private static DendriteMask? Read(StageContext context, string path) =>
        path.Length == 0 ? null
        : context.ReadMask(path) is { Area: > 0 } mask ? mask
        : throw new InputException(path, "The region holds no pixel of the movie.", "Draw it on this movie and save it again.");

    private static DendriteMask DarkerHalfOutside(DendriteMask dendrites, float[] mean)
    {
        float median = Robust.Median([.. mean.Where((_, pixel) => !dendrites.Pixels[pixel])]);
        bool[] pixels = [.. mean.Select((value, pixel) => value <= median && !dendrites.Pixels[pixel])];
        return new DendriteMask(pixels, dendrites.Height, dendrites.Width);
    }
}
