namespace AstroBeats.Formats;

/// <summary>Which of an array's axes are rows and columns, and which of the images along the others are frames.</summary>
internal sealed class ArrayAxes
{
    private readonly int[] shape;
    private readonly List<int> others;
    private readonly AxisChoice choice;
    private readonly bool reversed;

    /// <param name="shape">The sizes as the user knows them.</param>
    /// <param name="labels">A letter for each axis, if the file names them.</param>
    /// <param name="reversed">Whether storage order is the reverse of <paramref name="shape"/>, as in Fortran.</param>
    /// <param name="selection">What the user chose.</param>
    /// <param name="findings">Receives what was understood.</param>
    public ArrayAxes(int[] shape, string? labels, bool reversed, MovieSelection selection, Findings findings)
    {
        this.shape = shape;
        this.reversed = reversed;
        string described = $"({string.Join(", ", shape)})";
        if (shape.Length < 2 || shape.Contains(0))
        {
            throw new InputException(
                findings.Path, $"An array of shape {described} holds no image.", "Save frames × rows × columns.");
        }

        string letters =
            selection.Axes is { } text ? Given(text, described, findings.Path) : labels ?? Guess(described, findings.Path);
        int y = letters.IndexOf('Y');
        int x = letters.IndexOf('X');
        Height = shape[y];
        Width = shape[x];
        Y = Stored(y);
        X = Stored(x);
        Limits.CheckFrame(findings.Path, Height, Width);
        others = [.. Enumerable.Range(0, shape.Length).Where(axis => axis != y && axis != x)];
        List<Axis> axes = others.ConvertAll(axis => Axis.Claimed(letters[axis], shape[axis], findings.Path));
        axes = selection.Axes is null ? axes : AxesOption.Apply(selection.Axes, axes, findings);
        string source = labels is null ? $"its shape {described}" : $"its axis labels {labels}";
        choice = new AxisChoice(axes, source, selection, findings);
        Frames = choice.Frames;
        if (choice.IndexOf(Frames - 1) >= Axis.Product(others.Select(axis => new Axis('T', shape[axis]))))
        {
            Frames--;
            findings.Warnings.Add($"The recording stops after {Frames} of the {choice.Frames} frames that its axes call for.");
        }
    }

    /// <summary>The number of frames, which a reader lowers when the file is cut short.</summary>
    public int Frames { get; set; }

    public int Height { get; }

    public int Width { get; }

    /// <summary>The place of the rows' axis in storage order.</summary>
    public int Y { get; }

    /// <summary>The place of the columns' axis in storage order.</summary>
    public int X { get; }

    /// <summary>The shape, as in "(600, 512, 512)", when three axes were taken for frames, rows and columns unasked.</summary>
    public string? GuessedShape { get; private set; }

    /// <summary>Whether those three sizes are more like rows, columns and frames.</summary>
    public bool SuggestsTimeLast { get; private set; }

    /// <summary>The coordinates of a frame's first pixel, in storage order.</summary>
    public int[] Locate(int frame)
    {
        int[] coordinates = new int[shape.Length];
        Locate(frame, coordinates);
        return coordinates;
    }

    /// <inheritdoc cref="Locate(int)"/>
    public void Locate(int frame, Span<int> coordinates)
    {
        coordinates.Clear();
        int rest = choice.IndexOf(frame);
        for (int i = others.Count - 1; i >= 0; i--)
        {
            coordinates[Stored(others[i])] = rest % shape[others[i]];
            rest /= shape[others[i]];
        }
    }

    private int Stored(int axis) => reversed ? shape.Length - 1 - axis : axis;

    private string Given(string text, string described, string path)
    {
        string letters = string.Concat(AxesOption.Parse(text).Select(axis => axis.Letter));
        return letters.Length == shape.Length && letters.Contains('Y') && letters.Contains('X') ? letters
            : letters.EndsWith("YX", StringComparison.Ordinal) || !letters.AsSpan().ContainsAny('Y', 'X') ? Unnamed()
            : throw new InputException(
                path, $"--axes {text} does not fit its shape {described}.", "Give one letter for each axis, with Y and X.");
    }

    private string Guess(string described, string path)
    {
        int[] real = Array.FindAll(shape, size => size > 1);
        if (real.Length > 3)
        {
            string example = real.Length > 4 ? "TZCYX" : real[^1] < real[1] ? "TYXC" : "TCYX";
            throw new InputException(
                path,
                $"Its axes are ambiguous: its shape is {described}, and it does not say what each axis is.",
                $"Name them with --axes, from T (time), C (channel), Z (plane), P (position), Y and X: --axes {example}, say.");
        }

        if (real is [int first, int second, int third])
        {
            // Frames are usually square, and seldom a few pixels wide or far wider than they are high.
            const int Narrow = 4;
            const int Elongated = 4;
            GuessedShape = described;
            bool startsSquare = first == second && second != third;
            SuggestsTimeLast = startsSquare || third <= Narrow || third > (long)Elongated * Math.Max(first, second);
        }

        // Keras and others keep a last axis for a single channel.
        return shape is [_, _, _, .., 1] ? $"{Unnamed()[1..]}C" : Unnamed();
    }

    private string Unnamed() => $"{new string(Axis.Unknown, shape.Length - 2)}YX";
}
