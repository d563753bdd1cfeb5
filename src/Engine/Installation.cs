namespace AstroBeats.Engine;

/// <summary>This copy of AstroBeats: its version and its folders. Only the user's folders are ever written.</summary>
internal static class Installation
{
    public static string Version { get; } = typeof(Installation).Assembly.GetName().Version!.ToString(3);

    public static string ShippedPlugins => Path.Combine(AppContext.BaseDirectory, "plugins");

    public static string ShippedRecipes => Path.Combine(AppContext.BaseDirectory, "scripts");

    public static string UserPlugins => Path.Combine(UserFolders.Data, "plugins");

    public static string Cache => UserFolders.Cache;
}
