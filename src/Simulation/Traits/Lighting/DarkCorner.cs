namespace AstroBeats.Simulator;

/// <summary>A field stop that is off centre keeps all light from one corner.</summary>
internal sealed class DarkCorner : Lighting
{
    // As shares of the field's shorter side: how far along each edge the shadow reaches, and the width of its soft rim.
    private const double Extent = 0.42;
    private const double Rim = 0.06;

    private readonly int cornerY;
    private readonly int cornerX;
    private readonly int side;

    public DarkCorner(Scene scene, Random random)
    {
        cornerY = random.Next(2) * (scene.Field.Height - 1);
        cornerX = random.Next(2) * (scene.Field.Width - 1);
        side = Math.Min(scene.Field.Height, scene.Field.Width);
        Region shadow = new Region(cornerY, cornerX, 1, 1).Grow((int)(Extent * side));
        scene.Note(Traits.DarkCorner, 0, scene.Settings.Frames, shadow, hidesEvents: true);
    }

    protected override void Light(int frame, int y, int left, Span<float> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            double fromCorner = (double)(Math.Abs(y - cornerY) + Math.Abs(left + i - cornerX)) / side;
            row[i] *= (float)Math.Clamp(1 + ((fromCorner - Extent) / Rim), 0, 1);
        }
    }
}
