using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>
/// Finds recipes. A bare name such as <c>paper</c> always means the shipped recipe. Anything else is a path,
/// and falls back on the shipped folder when there is no such file.
/// </summary>
internal static class RecipePaths
{
    public static IEnumerable<string> ShippedNames => Directory.Exists(Installation.ShippedRecipes)
        ? Directory.EnumerateFiles(Installation.ShippedRecipes, "*.csx").Select(path => Path.GetFileName(path)[..^4]).Order()
        : [];

    public static IEnumerable<string> ShippedWithDefaultFirst => ShippedNames.OrderBy(name => name != Recipes.Default);

    /// <summary>The full path of what <c>--recipe</c> names.</summary>
    public static string Find(string reference) =>
        Resolve(reference, null) ?? throw new UsageException(Missing(reference, Environment.CurrentDirectory));

    /// <summary>
    /// The file that a reference means in <paramref name="from"/>, or on the command line; null if there is none.
    /// </summary>
    public static string? Resolve(string reference, string? from)
    {
        if (reference.Length == 0 || reference.Contains('\0', StringComparison.Ordinal))
        {
            return null;
        }

        // A user's paper.csx that loads "paper.csx" means the shipped one, not itself.
        string local = Path.GetFullPath(reference, Path.GetDirectoryName(from) ?? Environment.CurrentDirectory);
        if (!IsName(reference) && local != from && File.Exists(local))
        {
            return local;
        }

        string shipped = Path.GetFullPath(IsName(reference) ? reference + ".csx" : reference, Installation.ShippedRecipes);
        return !reference.StartsWith('.') && shipped != from && File.Exists(shipped) ? shipped : null;
    }

    /// <summary>Why a reference was not found, and what may have been meant.</summary>
    public static string Missing(string reference, string folder)
    {
        string? local = Array.Find([reference + ".csx", reference], name => File.Exists(Path.Combine(folder, name)));
        string shipped = Spelling.Suggest(Path.GetFileNameWithoutExtension(reference), ShippedNames);
        return !IsName(reference)
                ? $"The recipe file '{reference}' does not exist. Check its path, or name a shipped recipe. {shipped}"
            : local is null
                ? $"No shipped recipe is named '{reference}'. {shipped} For your own, give the path of its .csx file."
            : $"No shipped recipe is named '{reference}'. For the file of that name, write ./{local}.";
    }

    /// <summary>What the run record calls a recipe: a shipped one's name, else its full path.</summary>
    public static string Label(string path) =>
        Path.GetDirectoryName(path) == Installation.ShippedRecipes ? Path.GetFileNameWithoutExtension(path) : path;

    /// <summary>A path as messages show it: relative when it is under the working folder.</summary>
    public static string Shown(string path) =>
        path.Length > 0 && Path.GetRelativePath(".", path) is var near && !near.StartsWith("..", StringComparison.Ordinal)
            ? near
            : path;

    private static bool IsName(string reference) => reference.AsSpan().IndexOfAny('.', '/', '\\') < 0;
}
