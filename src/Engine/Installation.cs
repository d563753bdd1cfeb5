namespace AstroBeats.Engine;

/// <summary>This copy of AstroBeats: its version and its folders. Only the user's folders are ever written.</summary>
internal static class Installation
{
    public static string Version { get; } = typeof(Installation).Assembly.GetName().Version!.ToString(3);

    public static string ShippedPlugins => Path.Combine(AppContext.BaseDirectory, "plugins");

    public static string ShippedRecipes => Path.Combine(AppContext.BaseDirectory, "scripts");

    public static string UserPlugins => Path.Combine(UserFolder("XDG_DATA_HOME", ".local/share"), "plugins");

    public static string Cache => Path.Combine(UserFolder("XDG_CACHE_HOME", ".cache"), "cache");

    private static string UserFolder(string variable, string fallback)
    {
        if (Environment.GetEnvironmentVariable("ASTROBEATS_HOME") is { Length: > 0 } chosen)
        {
            return Path.GetFullPath(chosen);
        }

        string root = Environment.GetEnvironmentVariable(variable) is { Length: > 0 } standard ? standard
            : OperatingSystem.IsWindows() ? Special(Environment.SpecialFolder.LocalApplicationData)
            : Path.Combine(Special(Environment.SpecialFolder.UserProfile), fallback);
        return Path.GetFullPath(Path.Combine(root, "astrobeats"));
    }

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
