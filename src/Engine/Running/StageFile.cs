namespace AstroBeats.Engine;

/// <summary>A file that a stage adds to the result folder.</summary>
internal sealed class StageFile
{
    private readonly string stage;
    private readonly Action<Stream, Events> write;

    public StageFile(string stage, string name, Action<Stream, Events> write)
    {
        ArgumentNullException.ThrowIfNull(write);
        bool isPlain = name is [not '.', ..] && name.All(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.');
        if (!isPlain || ResultFiles.IsReserved(name))
        {
            string cause = isPlain ? "AstroBeats uses that name itself" : "use only letters, digits, '_', '-' and '.'";
            throw new ArgumentException($"It cannot add a file named '{name}': {cause}.");
        }

        this.stage = stage;
        this.write = write;
        Name = name;
    }

    public string Name { get; }

    public void Write(Stream stream, Events events)
    {
        try
        {
            write(stream, events);
        }
        catch (Exception exception) when (exception is not (InputException or OperationCanceledException or IOException))
        {
            throw new StageException(stage, exception);
        }
    }
}
