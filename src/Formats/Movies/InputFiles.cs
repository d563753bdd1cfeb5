namespace AstroBeats.Formats;

/// <summary>Owns the files of one movie, and keeps only the first few of them open.</summary>
internal sealed class InputFiles : IDisposable
{
    /// <summary>Well under the 256 handles that macOS gives a process.</summary>
    public const int MostOpen = 64;

    private readonly List<InputFile> files = [];
    private readonly List<IDisposable> others = [];

    public InputFile Open(string path)
    {
        if (files.Count > MostOpen)
        {
            files[^1].Release();
        }

        files.Add(new InputFile(path));
        return files[^1];
    }

    /// <summary>Takes charge of something that a library opened.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        others.Add(resource);
        return resource;
    }

    public void Dispose()
    {
        others.ForEach(resource => resource.Dispose());
        files.ForEach(file => file.Dispose());
    }
}
