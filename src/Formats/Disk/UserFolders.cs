namespace AstroBeats.Formats;

/// <summary>The user's own folders, which are the only ones that AstroBeats writes unasked.</summary>
internal static class UserFolders
{
    public static string Data => Find("XDG_DATA_HOME", ".local/share");

    public static string Cache => Path.Combine(Find("XDG_CACHE_HOME", ".cache"), "cache");

    private static string Find(string variable, string fallback)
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
