namespace AstroBeats.Plugins.Czi;

/// <summary>The images of one scene of a CZI document.</summary>
internal sealed class CziStack(Parts parts, Scene scene, MovieInfo info) : ImageSet(scene.Axes, scene.Height, scene.Width, info)
{
    // A spectral detector also gives a few unmixed channels, which are ordinary ones.
    private const int MostOrdinaryChannels = 8;

    // Filled by Holds before anything is read, so that threads only look things up.
    private readonly Dictionary<int, Block> blocks = [];

    public override bool ReadsRegionsCheaply => IsUncompressed;

    public override MovieAccess Access => MovieAccess.Parallel;

    private bool IsUncompressed { get; init; }

    /// <summary>The microscope's own stamp for each time point; empty when it kept none that can be right.</summary>
    private double[] Stamps { get; init; } = [];

    /// <summary>The times that ZEN lists, which may be only the planned ones.</summary>
    private double[] Offsets { get; init; } = [];

    public static CziStack Open(Parts parts, MovieSelection selection)
    {
        var contents = new Contents(parts.Main);
        List<List<Entry>> scenes = [.. contents.Entries.Where(entry => !entry.IsOverview).GroupBy(entry => entry['S'].Start)
            .OrderBy(blocks => blocks.Key).Select(blocks => blocks.ToList())];
        if (scenes.Count == 0)
        {
            string cause = contents.Damage is { } damage ? $"{damage} No frame is whole." : "It holds no images.";
            throw new InputException(parts.Main.Path, cause, "Copy or export it again.");
        }

        // The host refuses a position that the file lacks.
        List<Entry> entries = scenes.ElementAtOrDefault(selection.Position ?? 0) ?? scenes[0];
        var scene = new Scene(entries, parts.Main);
        var description = new Description(contents.Xml);
        if (description.IsSpectral && scene.Channels > MostOrdinaryChannels)
        {
            throw CziReader.Refusal(parts.Main.Path, "spectral scan", "Unmix it in ZEN");
        }

        int channel = Math.Clamp(selection.Channel ?? 0, 0, scene.Channels - 1);
        var info = new MovieInfo("Zeiss CZI", scene.FormatOf(channel).Type.Name)
        {
            Positions = scenes.Count,
            PixelSize = description.PixelSize("X") / scene.Magnification,
            PixelHeight = description.PixelSize("Y") / scene.Magnification,
            PixelSizeSource = "CZI scaling",
            FrameRate = 1 / description.Interval,
            FrameRateSource = "CZI time increment",
            Damage = contents.Damage,
            Files = [.. entries.Select(entry => entry.Part).Distinct().Select(parts.PathOf).Where(File.Exists)],
            Notes = scene.Channels > 1 && description.ChannelNames.Any()
                ? [$"The channels are {string.Join(", ", description.ChannelNames)}."]
                : [],
            Warnings = [.. WarningsOf(scene, description, contents)],
        };
        return new CziStack(parts, scene, info)
        {
            IsUncompressed = entries.TrueForAll(entry => entry.Compression == Block.Uncompressed),
            Stamps = Increases(contents.Stamps) ? contents.Stamps : [],
            Offsets = description.Offsets,
        };
    }

    public override bool Holds(int image)
    {
        if (scene.EntryOf(image) is not { } entry)
        {
            return false;
        }

        blocks[image] = new Block(parts.Open(entry.Part), entry, scene.FormatOf(image), Height, Width);
        return true;
    }

    // A block's own time is the computer's, which is less exact than the stamps, and is the only one that tells planes apart.
    public override double TimeOf(int image)
    {
        int time = scene.TimeOf(image);
        if (scene.Times > 1 && Stamps.Length == scene.Times)
        {
            return Stamps[time];
        }

        double own = blocks[image].ReadTime();
        return double.IsNaN(own) && Offsets.Length == scene.Times ? Offsets[time] : own;
    }

    public override void Read(int frame, Region region, Span<float> pixels) =>
        blocks[frame].Read(scene.SampleOf(frame), region, pixels);

    protected override void Dispose(bool disposing)
    {
        parts.Dispose();
        base.Dispose(disposing);
    }

    private static bool Increases(double[] stamps) => stamps.Zip(stamps.Skip(1)).All(pair => pair.Second > pair.First);

    private static IEnumerable<string> WarningsOf(Scene scene, Description description, Contents contents)
    {
        if (description.IsDamaged)
        {
            yield return "Its metadata is not well-formed XML, so its scale may be missing.";
        }

        if (scene.IsShifted)
        {
            yield return "Its images lie at different places on the stage. They are read as they are, without those shifts.";
        }

        if (contents.Damage is null && description.Times > scene.Times)
        {
            yield return $"The recording stops after {scene.Times} of the {description.Times:F0} frames that its metadata lists.";
        }
    }
}
