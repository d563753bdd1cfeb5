using System.Runtime.InteropServices;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

/// <summary>The macro behind Fiji's menu entry, filled in with where this program is.</summary>
internal static class FijiMacro
{
    public const string Menu = "Plugins > AstroBeats > Find Transients";

    /// <summary>ImageJ makes a submenu of the folder, and an entry of the file's name.</summary>
    public static string PathIn(string plugins) => Path.Combine(plugins, "AstroBeats", "Find_Transients.ijm");

    /// <summary>Plain ASCII, since ImageJ and Fiji read a macro in different encodings.</summary>
    public static string Text()
    {
        using var template = new StreamReader(typeof(FijiMacro).Assembly.GetManifestResourceStream("Find_Transients.ijm")!);
        IEnumerable<string> recipes = RecipePaths.ShippedWithDefaultFirst;
        string? dotnet = SharedDotnet();
        string program = dotnet is null ? Environment.ProcessPath! : typeof(FijiMacro).Assembly.Location;
        return template.ReadToEnd()
            .Replace("{{dotnet}}", Uri.EscapeDataString(dotnet ?? ""), StringComparison.Ordinal)
            .Replace("{{program}}", Uri.EscapeDataString(program), StringComparison.Ordinal)
            .Replace("{{recipes}}", Uri.EscapeDataString(string.Join('/', recipes)), StringComparison.Ordinal);
    }

    // Fiji is started from the desktop, without the PATH and DOTNET_ROOT by which a shell finds .NET. Null if we carry our own.
    private static string? SharedDotnet()
    {
        string runtime = Path.TrimEndingDirectorySeparator(RuntimeEnvironment.GetRuntimeDirectory());
        string dotnet = Path.GetFullPath(OperatingSystem.IsWindows() ? "../../../dotnet.exe" : "../../../dotnet", runtime);
        bool isOwn = runtime == Path.TrimEndingDirectorySeparator(AppContext.BaseDirectory);
        return !isOwn && File.Exists(dotnet) ? dotnet : null;
    }
}
