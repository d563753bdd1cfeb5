namespace AstroBeats.Engine;

/// <summary>One file of a plugin package.</summary>
/// <param name="Path">Relative, with forward slashes, and never leading out of the package.</param>
/// <param name="CopyTo">Writes it to a new file.</param>
internal sealed record PackageFile(string Path, Action<string> CopyTo)
{
    /// <summary>The path of its folder with a closing slash; empty at the top.</summary>
    public string Folder => Path[..(Path.LastIndexOf('/') + 1)];
}
