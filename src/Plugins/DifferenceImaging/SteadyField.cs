namespace AstroBeats.Plugins;

/// <summary>The part of a steadied movie that is in view on every frame. Beyond it, pixels are copies of the frame's edge.</summary>
internal static class SteadyField
{
    public static Region Of(Region field, Drift? drift)
    {
        // Interpolation reads one pixel further than the shift.
        int Margin(Func<Shift, double> part) => drift?.Max(part) is > 0 and double most ? (int)Math.Ceiling(most) + 1 : 0;
        int top = Margin(shift => -shift.Y), left = Margin(shift => -shift.X);
        return new Region(top, left, field.Height - top - Margin(shift => shift.Y), field.Width - left - Margin(shift => shift.X));
    }
}
