namespace AstroBeats.Plugins.Nd2;

/// <summary>The nested loops that NIS-Elements ran, over time, positions and planes. They give the order of the frames.</summary>
internal sealed class Experiment
{
    private const int MostLevels = 16;

    private readonly InputFile file;
    private bool hasCustomLoop;
    private bool hasLoopsInPhases;

    /// <param name="root">The outermost loop; null for a single picture.</param>
    /// <param name="chunks">The file.</param>
    public Experiment(Variant? root, Chunks chunks)
    {
        file = chunks.File;
        if (root?["LoopNo00"] is not null)
        {
            // The first files of version 2 list their loops side by side.
            Axes = [.. root.Children.Where(loop => loop.Name.StartsWith("LoopNo", StringComparison.Ordinal))
                .SelectMany(loop => AxesOf(loop, 0))];
        }
        else
        {
            Axes = root is null ? [] : AxesOf(root, 0);
        }

        Fit(chunks);
    }

    private enum Loop
    {
        Time = 1,
        Positions = 2,
        Planes = 4,
        Wavelengths = 6,
        Custom = 7,
        Phases = 8,
    }

    /// <summary>From the outermost loop to the innermost.</summary>
    public List<StackAxis> Axes { get; }

    /// <summary>The seconds between time points that were asked for; null for "no delay" or several phases.</summary>
    public double? Interval { get; private set; }

    public List<string> Warnings { get; } = [];

    private static double Product(IEnumerable<StackAxis> axes) => axes.Aggregate(1.0, (product, axis) => product * axis.Size);

    // A user can switch points and phases off, which leaves them in the list.
    private static List<Variant> Enabled(Variant? list, bool[] flags) =>
        [.. (list?.Children ?? []).Where((_, i) => flags.Length == 0 || (i < flags.Length && flags[i]))];

    private static int CountPositions(Variant loop, Variant settings)
    {
        bool[] flags = loop.Flags("pItemValid");
        Variant? points = settings["Points"] ?? settings["dPosX"];
        int listed = points?.Children.Count ?? settings.Count("uiCount");
        return flags.Length == 0 ? listed : flags.Take(listed).Count(enabled => enabled);
    }

    private List<StackAxis> AxesOf(Variant loop, int level)
    {
        if (level > MostLevels)
        {
            throw file.Damaged("its experiment's loops are nested without end");
        }

        var kind = (Loop)loop.Count("eType");
        if (kind == 0 || loop["uLoopPars"] is not { } settings)
        {
            return [];
        }

        // Version 2 wraps the settings in a list.
        settings = settings["no_name"] ?? settings["i0000000000"] ?? settings;
        List<StackAxis> inner = Inner(loop, level);
        if (kind == Loop.Wavelengths)
        {
            // Channels lie side by side within a frame.
            return inner;
        }

        if (kind == Loop.Phases && inner.Count == 0)
        {
            inner = InnerOfPhases(settings, level);
        }

        StackAxis axis = AxisOf(kind, loop, settings);
        return axis.Size > 0 || inner.Count > 0 ? [axis with { Size = Math.Max(1, axis.Size) }, .. inner] : [];
    }

    private StackAxis AxisOf(Loop kind, Variant loop, Variant settings)
    {
        switch (kind)
        {
            case Loop.Time:
                Interval = settings.Number("dPeriod") is > 0 and double period ? period / 1000 : null;
                return new StackAxis(AxisKind.Time, settings.Count("uiCount"));
            case Loop.Phases:
                List<Variant> phases = Enabled(settings["pPeriod"], settings.Flags("pPeriodValid"));
                Interval = phases is [var only] && only.Number("dPeriod") is > 0 and double step ? step / 1000 : null;
                long count = phases.Sum(phase => (long)phase.Count("uiCount"));
                return new StackAxis(AxisKind.Time, (int)Math.Min(count, int.MaxValue));
            case Loop.Positions:
                return new StackAxis(AxisKind.Position, CountPositions(loop, settings));
            case Loop.Planes:
                return new StackAxis(AxisKind.Plane, settings.Count("uiCount"));
            case Loop.Custom:
                hasCustomLoop |= settings.Count("uiCount") > 1;
                return new StackAxis(AxisKind.Time, settings.Count("uiCount"));
            default:
                return settings.Count("uiCount") > 1
                    ? throw Nd2Reader.Refusal(file.Path, $"a Nikon ND2 file with a loop of the unknown kind {(int)kind}")
                    : new StackAxis(AxisKind.Time, 1);
        }
    }

    // Each channel may have a loop of its own, such as a Z stack that some skip. Frames are stored for the longest.
    private List<StackAxis> Inner(Variant loop, int level) =>
        (loop["ppNextLevelEx"]?.Children ?? []).Select(next => AxesOf(next.Record(), level + 1)).MaxBy(Product) ?? [];

    private List<StackAxis> InnerOfPhases(Variant settings, int level)
    {
        List<Variant> phases = Enabled(settings["pSubLoops"], settings.Flags("pPeriodValid"));
        List<StackAxis> inner = phases.Select(phase => Inner(phase, level)).MaxBy(Product) ?? [];
        hasLoopsInPhases |= inner.Count > 0;
        return inner;
    }

    // The loops say what was planned, and a recording may have run for longer.
    private void Fit(Chunks chunks)
    {
        if (hasCustomLoop && Axes.Count(axis => axis is { Kind: AxisKind.Time, Size: > 1 }) > 1)
        {
            throw Nd2Reader.Refusal(file.Path, "a Nikon ND2 file with a custom loop beside its time loop");
        }

        double planned = Product(Axes);
        if (hasLoopsInPhases && chunks.IsWhole && planned != chunks.Frames)
        {
            throw Nd2Reader.Refusal(file.Path, "a Nikon ND2 file whose time phases differ in their planes or positions");
        }

        if (hasCustomLoop)
        {
            Warnings.Add("Its custom loop is read as time. If it is something else, say so with --axes.");
        }

        if (chunks.Frames <= planned)
        {
            return;
        }

        if (Axes.Count == 0)
        {
            Axes.Add(new StackAxis(AxisKind.Time, chunks.Frames));
            return;
        }

        // NIS-Elements itself ignores one frame or time point too many, which a camera delivers as it stops.
        double perStep = planned / Axes[0].Size;
        bool ranOn = Axes[0].Kind == AxisKind.Time && chunks.Frames > planned + perStep;
        string outcome = ranOn ? "They are read as further time points." : "The others are left out.";
        Warnings.Add($"It holds {chunks.Frames} frames, and its experiment lists {planned:F0}. {outcome}");
        if (ranOn)
        {
            Axes[0] = Axes[0] with { Size = (int)Math.Ceiling(chunks.Frames / perStep) };
        }
    }
}
