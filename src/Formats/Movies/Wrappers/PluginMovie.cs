namespace AstroBeats.Formats;

/// <summary>A plugin's movie, read as its reader allows, with its failures put down to the plugin and the file.</summary>
internal sealed class PluginMovie : StoredMovie
{
    private readonly Lock gate = new();
    private readonly MovieFile source;
    private readonly IMovieReader reader;

    // The image of an ImageSet that each frame is; null when the reader has chosen the frames itself.
    private readonly List<int>? images;

    private PluginMovie(MovieFile source, List<int>? images, IMovieReader reader, MovieInfo info, Findings findings)
        : base(images?.Count ?? source.Frames, source.Height, source.Width, info, findings)
    {
        this.source = source;
        this.images = images;
        this.reader = reader;
    }

    public override bool ReadsRegionsCheaply => source.ReadsRegionsCheaply;

    public override MovieAccess Access => source.Access == MovieAccess.InOrder ? MovieAccess.InOrder : MovieAccess.Parallel;

    /// <summary>
    /// Whether a reader takes a file. One that throws does not, so that it cannot keep other formats from opening.
    /// </summary>
    public static bool Accepts(IMovieReader reader, string path, byte[] header, List<string> warnings)
    {
        try
        {
            return reader.CanRead(path, header);
        }
        catch (Exception exception) when (IsFault(exception))
        {
            warnings.Add($"The reader {reader.GetType().Name} failed and was passed over: {exception.Message}");
            return false;
        }
    }

    public static PluginMovie Open(IMovieReader reader, string path, MovieSelection selection, InputFiles files)
    {
        try
        {
            MovieFile source = files.Own(reader.Open(path, selection with { FirstFrame = null, EndFrame = null }));
            MovieInfo info = source.Info;
            Limits.CheckFrame(path, source.Height, source.Width);
            if (Limits.CheckImages(path, source.Frames) < 1)
            {
                throw new InputException(path, "It holds no frames.", "Copy or export it again.");
            }

            var findings = new Findings(path, info.Format) { Damage = info.Damage };
            findings.Files.AddRange(info.Files.Where(file => file != path));
            findings.Notes.AddRange([$"Read by the plugin reader {reader.GetType().Name}.", .. info.Notes]);
            findings.Warnings.AddRange(info.Warnings);
            findings.OfferPixelSize(info.PixelSize, info.PixelHeight, info.PixelSizeSource ?? "the file");
            List<int>? images = Choose(source, selection, findings);
            findings.OfferInterval(1 / info.FrameRate, info.FrameRateSource ?? "the file");
            return new PluginMovie(source, images, reader, findings.ToInfo(info.SampleType), findings);
        }
        catch (Exception exception) when (exception is not InputException && IsFault(exception))
        {
            throw Failure(reader, path, exception);
        }
    }

    public override void Read(int frame, Region region, Span<float> pixels)
    {
        try
        {
            int image = images?[frame] ?? frame;
            if (source.Access == MovieAccess.Parallel)
            {
                source.Read(image, region, pixels);
                return;
            }

            lock (gate)
            {
                source.Read(image, region, pixels);
            }
        }
        catch (Exception exception) when (exception is not InputException && IsFault(exception))
        {
            throw Failure(reader, Findings.Path, exception);
        }
    }

    private static List<int>? Choose(MovieFile source, MovieSelection selection, Findings findings)
    {
        try
        {
            if (source is ImageSet set)
            {
                return StackFrames.Choose(set, selection, findings);
            }

            CheckChoice(source, selection, findings);
            return null;
        }
        catch (InputException exception) when (source.Info.Damage is { } damage && !exception.Message.Contains(damage))
        {
            // A missing position or channel may be only a symptom.
            string symptom = Wording.CauseOf(exception, findings.Path);
            throw new InputException(findings.Path, $"{damage} {symptom}", "Copy or export it again.", exception);
        }
    }

    private static void CheckChoice(MovieFile source, MovieSelection selection, Findings findings)
    {
        MovieInfo info = source.Info;
        AxisChoice.Pick('C', info.Channels, selection.Channel, findings);
        AxisChoice.Pick('P', info.Positions, selection.Position, findings);
        AxisChoice.Pick('Z', info.Planes, selection.Plane, findings);
        if (info.FrameTimes?.Count == source.Frames)
        {
            findings.OfferTimes(info.FrameTimes, info.FrameRateSource ?? "the file's time stamps", 1 / info.FrameRate);
        }
    }

    private static bool IsFault(Exception exception) => exception is not OperationCanceledException;

    private static InputException Failure(IMovieReader reader, string path, Exception exception) => new(
        path,
        $"The reader {reader.GetType().Name} failed: {exception.Message}",
        "Check the file, or update the plugin.",
        exception);
}
