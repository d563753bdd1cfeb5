using Microsoft.Win32.SafeHandles;

namespace AstroBeats;

/// <summary>A file that any thread reads by position. A read past its end is an error, never a short result.</summary>
public sealed class InputFile : IDisposable
{
    private const int HeaderBytes = 4096;
    private const int MostMetadataBytes = 256 << 20;

    private readonly string fullPath;
    private SafeFileHandle? handle;

    /// <summary>Opens a file for reading.</summary>
    /// <exception cref="InputException">It is missing, cannot be opened, or is a pipe.</exception>
    public InputFile(string path)
    {
        Path = path;
        fullPath = System.IO.Path.GetFullPath(path);
        handle = OpenHandle();
        try
        {
            Length = RandomAccess.GetLength(handle);
        }
        catch (NotSupportedException exception)
        {
            handle.Dispose();
            throw new InputException(
                path, "It is a pipe or a device, and a movie is read more than once.", "Save it to a file.", exception);
        }
    }

    /// <summary>Reads through a handle that is already open, and closes it when disposed.</summary>
    public InputFile(string path, SafeFileHandle handle)
    {
        Path = path;
        fullPath = path;
        this.handle = handle;
    }

    /// <summary>The path as it was given, which errors name.</summary>
    public string Path { get; }

    /// <summary>The size in bytes when it was opened.</summary>
    public long Length { get; }

    /// <summary>The error for a damaged file. <paramref name="detail"/> follows "The file is damaged:".</summary>
    public static InputException Damaged(string path, string detail, Exception? inner = null) =>
        new(path, $"The file is damaged: {detail}.", "Copy or export it again.", inner);

    /// <summary>The error for damage to this file. <paramref name="detail"/> follows "The file is damaged:".</summary>
    public InputException Damaged(string detail) => Damaged(Path, detail);

    /// <summary>The error for damage to this file, with the exception that revealed it.</summary>
    public InputException Damaged(string detail, Exception inner) => Damaged(Path, detail, inner);

    /// <summary>Whether a range of bytes lies inside the file. Any numbers may be given.</summary>
    public bool Holds(long offset, long count) => offset >= 0 && count >= 0 && count <= Length && offset <= Length - count;

    /// <summary>The first bytes, or the whole of a shorter file.</summary>
    public byte[] Header() => Read(0, Math.Min(Length, HeaderBytes));

    /// <summary>A block of metadata. A size beyond the file's end, or over 256 MB, is refused before it is allocated.</summary>
    public byte[] Read(long offset, long count)
    {
        if (!Holds(offset, count))
        {
            throw Truncated();
        }

        byte[] bytes = count <= MostMetadataBytes ? new byte[count] : throw Damaged($"it claims {count} bytes of metadata");
        Read(offset, bytes);
        return bytes;
    }

    /// <summary>Fills <paramref name="bytes"/> from an offset.</summary>
    public void Read(long offset, Span<byte> bytes)
    {
        using SafeFileHandle? reopened = handle is null ? OpenHandle() : null;
        try
        {
            while (!bytes.IsEmpty)
            {
                int count = offset < 0 ? 0 : RandomAccess.Read(reopened ?? handle!, bytes, offset);
                bytes = count > 0 ? bytes[count..] : throw Truncated();
                offset += count;
            }
        }
        catch (IOException exception)
        {
            throw new InputException(
                Path, $"Reading failed: {exception.Message}", "Check the disk or the network share.", exception);
        }
    }

    /// <summary>Opens the file for each read from now on, as a movie may have more files than a process may hold open.</summary>
    public void Release()
    {
        handle?.Dispose();
        handle = null;
    }

    /// <summary>Closes the file.</summary>
    public void Dispose() => handle?.Dispose();

    private InputException Truncated() =>
        new(Path, "The file is truncated: it ends before the data that it describes.", "Copy or export it again.");

    private SafeFileHandle OpenHandle()
    {
        try
        {
            return File.OpenHandle(fullPath, share: FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(Path, "There is no such file.", "Check the path.", exception);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Path, $"It cannot be opened: {exception.Message}", "Check its permissions.", exception);
        }
    }
}
