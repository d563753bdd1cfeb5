using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace AstroBeats.Formats;

/// <summary>
/// What .NET does not offer of the file system. Each call says whether it worked, as not every system can do it.
/// </summary>
internal static class FileSystemCalls
{
    // AT_FDCWD, RENAME_EXCHANGE (on macOS, RENAME_SWAP), O_RDONLY and POSIX_FADV_WILLNEED.
    private const int CurrentFolder = -100;
    private const int Exchange = 2;
    private const int ReadOnly = 0;
    private const int WillNeed = 3;

    /// <summary>Swaps two folders in one step.</summary>
    public static bool TrySwap(string first, string second) =>
        Try(() =>
            OperatingSystem.IsMacOS()
                ? RenameOnMac(Bytes(first), Bytes(second), Exchange)
                : RenameOnLinux(CurrentFolder, Bytes(first), CurrentFolder, Bytes(second), Exchange));

    /// <summary>Gives a file a second name.</summary>
    public static bool TryLink(string existing, string name) => Try(() => Link(Bytes(existing), Bytes(name)));

    /// <summary>Forces a folder's list of names to the disk, so that a rename in it outlives a power cut.</summary>
    public static bool FlushFolder(string folder) => Try(() =>
    {
        int handle = Open(Bytes(folder), ReadOnly);
        if (handle < 0)
        {
            return handle;
        }

        int outcome = Sync(handle);
        return Close(handle) | outcome;
    });

    /// <summary>Asks for a part of a file to be fetched into the page cache, and does not wait for it.</summary>
    public static bool TryPrefetch(SafeFileHandle file, long offset, long bytes) =>
        Environment.Is64BitProcess && Try(() => Advise((int)file.DangerousGetHandle(), offset, bytes, WillNeed));

    /// <summary>The absolute path with every symbolic link in it followed.</summary>
    public static string RealPath(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    /// <summary>Whether two paths lead to one place. On Windows, capitals make no difference.</summary>
    public static bool IsSamePlace(string first, string second) => string.Equals(
        RealPath(first),
        RealPath(second),
        OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);

    private static bool Try(Func<int> call)
    {
        try
        {
            return !OperatingSystem.IsWindows() && call() == 0;
        }
        catch (Exception exception) when (exception is EntryPointNotFoundException or DllNotFoundException)
        {
            return false;
        }
    }

    private static byte[] Bytes(string path) => Encoding.UTF8.GetBytes(path + "\0");

    [DllImport("libc", EntryPoint = "renameat2")]
    private static extern int RenameOnLinux(int firstFolder, byte[] first, int secondFolder, byte[] second, uint flags);

    [DllImport("libc", EntryPoint = "renamex_np")]
    private static extern int RenameOnMac(byte[] first, byte[] second, uint flags);

    [DllImport("libc", EntryPoint = "link")]
    private static extern int Link(byte[] existing, byte[] name);

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "posix_fadvise")]
    private static extern int Advise(int handle, long offset, long bytes, int advice);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int handle);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int handle);
}
