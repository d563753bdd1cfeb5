namespace AstroBeats.Formats;

/// <summary>A plugin's movie, read by one thread at a time, with its failures put down to the plugin and the file.</summary>
internal sealed class PluginMovie : StoredMovie
{
    private readonly Lock gate = new();
    private readonly MovieFile source;
    private readonly IMovieReader reader;

    private PluginMovie(MovieFile source, IMovieReader reader, Findings findings) : base(
        source.Frames,
        source.Height,
        source.Width,
        source.Info with { Files = findings.Files, Notes = findings.Notes, Warnings = findings.Warnings },
        findings) => (this.source, this.reader) = (source, reader);

    public override bool ReadsRegionsCheaply => source.ReadsRegionsCheaply;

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

            var findings = new Findings(path, info.Format);
            findings.Files.AddRange(info.Files.Where(file => file != path));
            findings.Notes.AddRange([$"Read by the plugin reader {reader.GetType().Name}.", .. info.Notes]);
            findings.Warnings.AddRange(info.Warnings);
            AxisChoice.Pick('C', info.Channels, selection.Channel, findings);
            AxisChoice.Pick('P', info.Positions, selection.Position, findings);
            AxisChoice.Pick('Z', info.Planes, selection.Plane, findings);
            return new PluginMovie(source, reader, findings);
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
            lock (gate)
            {
                source.Read(frame, region, pixels);
            }
        }
        catch (Exception exception) when (exception is not InputException && IsFault(exception))
        {
            throw Failure(reader, Findings.Path, exception);
        }
    }

    private static bool IsFault(Exception exception) => exception is not OperationCanceledException;

    private static InputException Failure(IMovieReader reader, string path, Exception exception) => new(
        path, $"The reader {reader.GetType().Name} failed: {exception.Message}", "Check the file, or update the plugin.", exception);
}
