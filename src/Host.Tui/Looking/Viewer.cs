namespace AstroBeats.Host.Tui;

/// <summary>What the picture shows.</summary>
internal enum Layer
{
    Raw,
    Projection,
    Dendrites,
    Signal,
}

/// <summary>Where in the movie the user is looking, and how.</summary>
internal sealed class Viewer
{
    private const double FinestStep = 0.25;

    private readonly Dictionary<Layer, Shading> shadings = [];
    private Box bounds = new(0, 1, new Region(0, 0, 1, 1));
    private (double Y, double X) centre;
    private double? step;
    private double framesOwed;

    /// <summary>The frame on show, and the pixel under the cross.</summary>
    public Voxel Cursor { get; private set; }

    public int Frame => Cursor.Frame;

    public Layer Layer { get; set; } = Layer.Projection;

    public bool IsStill => Layer is Layer.Projection or Layer.Dendrites;

    public bool ShowsOutlines { get; set; } = true;

    public bool IsPlaying { get; set; }

    /// <summary>The speed of play, as a multiple of real time.</summary>
    public double Speed { get; private set; } = 1;

    /// <summary>The lens that the picture was last drawn with.</summary>
    public Lens Lens { get; private set; } = new(0, 0, 1, 1, 1);

    public void Reset(Box movie)
    {
        bounds = movie;
        step = null;
        IsPlaying = false;
        Layer = Layer.Projection;
        shadings.Clear();
        JumpTo(new Voxel(0, movie.Region.Height / 2, movie.Region.Width / 2));
    }

    public void MoveTo(Voxel voxel) => Cursor = new Voxel(
        Math.Clamp(voxel.Frame, 0, bounds.Frames - 1),
        Math.Clamp(voxel.Y, 0, bounds.Region.Height - 1),
        Math.Clamp(voxel.X, 0, bounds.Region.Width - 1));

    /// <summary>Moves the cursor and brings it to the middle of the picture.</summary>
    public void JumpTo(Voxel voxel)
    {
        MoveTo(voxel);
        centre = (Cursor.Y, Cursor.X);
    }

    /// <summary>Goes to a frame, on a layer that has frames.</summary>
    public void Seek(int frame)
    {
        MoveTo(Cursor with { Frame = frame });
        Layer = IsStill ? Layer.Raw : Layer;
    }

    /// <summary>Moves the cursor by dots, and by at least a pixel.</summary>
    public void Move(int down, int right)
    {
        int pixels = Math.Max(1, (int)Math.Round(Lens.Step));
        MoveTo(Cursor with { Y = Cursor.Y + (down * pixels), X = Cursor.X + (right * pixels) });
    }

    /// <summary>Moves the picture and the cursor by quarters of the picture.</summary>
    public void Pan(int down, int right)
    {
        int rows = (int)Math.Ceiling(Lens.Rows * Lens.Step / 4) * down;
        int columns = (int)Math.Ceiling(Lens.Columns * Lens.Step / 4) * right;
        centre = (centre.Y + rows, centre.X + columns);
        MoveTo(Cursor with { Y = Cursor.Y + rows, X = Cursor.X + columns });
    }

    /// <summary>Zooms about the cursor to the next power of two, so that dots and pixels line up.</summary>
    public void Zoom(bool closer)
    {
        double power = Math.Log2(step ?? Lens.Step);
        step = Math.Max(FinestStep, Math.Pow(2, closer ? Math.Ceiling(power - 0.2) - 1 : Math.Floor(power) + 1));
        JumpTo(Cursor);
    }

    public void ZoomToFit() => step = null;

    /// <summary>Zooms in to at least a dot a pixel.</summary>
    public void ZoomToPixels() => step = Math.Min(step ?? 1, 1);

    /// <summary>The lens for a picture of this many dots. It follows the cursor and stays on the movie.</summary>
    public Lens LensFor(int rows, int columns)
    {
        Lens whole = Lens.Fitting(bounds.Region, rows, columns);
        if (step is not { } size || size >= whole.Step)
        {
            step = null;
            return Lens = whole;
        }

        double Origin(ref double middle, int cursor, int dots, int pixels)
        {
            double half = dots * size / 2;
            double slack = Math.Max(0, half - (3 * Math.Max(1, size)));
            middle = pixels <= 2 * half
                ? pixels / 2.0
                : Math.Clamp(Math.Clamp(middle, cursor - slack, cursor + slack), half, pixels - half);
            return Math.Ceiling(middle - half);
        }

        double top = Origin(ref centre.Y, Cursor.Y, rows, bounds.Region.Height);
        return Lens = new Lens(top, Origin(ref centre.X, Cursor.X, columns, bounds.Region.Width), size, rows, columns);
    }

    /// <summary>The layer's contrast, which stays as it was first chosen so that frames can be compared.</summary>
    public Shading ShadingOf(Layer layer, Func<Shading> automatic) =>
        shadings.TryGetValue(layer, out Shading shading) ? shading : shadings[layer] = automatic();

    /// <summary>Moves the black and white points by shares of the distance between them.</summary>
    public void AdjustContrast(float black, float white)
    {
        if (shadings.TryGetValue(Layer, out Shading old))
        {
            float range = old.White - old.Black;
            Shading changed = old with { Black = old.Black + (black * range), White = old.White + (white * range) };
            shadings[Layer] = changed.White > changed.Black && float.IsFinite(changed.White - changed.Black) ? changed : old;
        }
    }

    public void ResetContrast() => shadings.Remove(Layer);

    public void ChangeSpeed(double factor) => Speed = Math.Clamp(Speed * factor, 1 / 8.0, 64);

    /// <summary>
    /// Plays on by the time that has passed, round and round within some frames. Returns whether the frame changed.
    /// </summary>
    public bool Advance(TimeSpan elapsed, double frameRate, int first, int count)
    {
        // A pause, as while frames load, is not made up for by skipping.
        framesOwed += Math.Min(elapsed.TotalSeconds, 0.1) * frameRate * Speed;
        int frames = (int)framesOwed;
        framesOwed -= frames;
        if (frames > 0)
        {
            MoveTo(Cursor with { Frame = first + (Math.Max(0, Frame + frames - first) % count) });
        }

        return frames > 0;
    }
}
