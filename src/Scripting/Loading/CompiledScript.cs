namespace AstroBeats.Scripting;

/// <summary>
/// A file that a script asked for by <paramref name="Reference"/> in <paramref name="From"/>, as it was compiled.
/// </summary>
/// <param name="IsAssembly">True for <c>#r</c>, false for <c>#load</c>.</param>
/// <param name="Reference">The directive's text.</param>
/// <param name="From">The script that holds the directive.</param>
/// <param name="Path">The file that it meant.</param>
/// <param name="Hash">Its contents.</param>
internal sealed record ScriptDependency(bool IsAssembly, string Reference, string From, string Path, string Hash)
{
    /// <summary>Whether the directive still means the same file, with the same contents.</summary>
    public bool IsCurrent => IsAssembly
        ? File.Exists(Path) && Formats.Digest.OfFile(Path) == Hash
        : RecipePaths.Resolve(Reference, From) == Path && Formats.Digest.Of(ScriptSource.Read(Path).Text) == Hash;
}

/// <summary>All that is needed to run a script without the compiler, and to tell when it is out of date.</summary>
/// <param name="Image">The assembly.</param>
/// <param name="Symbols">Its line numbers.</param>
/// <param name="Dependencies">What <c>#load</c> and <c>#r</c> named.</param>
/// <param name="PackageFiles">The managed and native libraries of its NuGet packages.</param>
internal sealed record CompiledScript(
    byte[] Image, byte[] Symbols, IReadOnlyList<ScriptDependency> Dependencies, IReadOnlyList<string> PackageFiles)
{
    public bool IsCurrent => Dependencies.All(dependency => dependency.IsCurrent) && PackageFiles.All(File.Exists);

    public static CompiledScript Read(BinaryReader reader)
    {
        byte[] image = reader.ReadBytes(reader.ReadInt32());
        byte[] symbols = reader.ReadBytes(reader.ReadInt32());
        var dependencies = new ScriptDependency[reader.ReadInt32()];
        for (int i = 0; i < dependencies.Length; i++)
        {
            dependencies[i] =
                new(reader.ReadBoolean(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString());
        }

        return new(image, symbols, dependencies, reader.ReadString().Split('\0', StringSplitOptions.RemoveEmptyEntries));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Image.Length);
        writer.Write(Image);
        writer.Write(Symbols.Length);
        writer.Write(Symbols);
        writer.Write(Dependencies.Count);
        foreach (var (isAssembly, reference, from, path, hash) in Dependencies)
        {
            writer.Write(isAssembly);
            Array.ForEach([reference, from, path, hash], writer.Write);
        }

        writer.Write(string.Join('\0', PackageFiles));
    }
}
