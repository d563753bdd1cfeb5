namespace AstroBeats.Host.Tui;

/// <summary>Opens whatever a path is: a movie, a recipe or a result.</summary>
internal static class Opener
{
    private const int MostListed = 500;

    public static bool IsRecipe(string path) => path.EndsWith(".csx", StringComparison.OrdinalIgnoreCase);

    /// <summary>Starts a session on what the command line named.</summary>
    /// <param name="session">A new session.</param>
    /// <param name="document">The movie or result, if any.</param>
    /// <param name="pipeline">
    /// The pipeline of <c>--recipe</c> and <c>--set</c>; null for the result's own, or else the default.
    /// </param>
    public static void Begin(this Session session, Document? document, Pipeline? pipeline)
    {
        if (pipeline is not null)
        {
            session.Recipe.Adopt(pipeline, run: false);
        }

        if (document is not null)
        {
            session.Take(document, keepPipeline: pipeline is not null);
        }
        else if (pipeline is null)
        {
            session.Recipe.Open(Recipes.Default);
        }
    }

    public static void Open(this Session session, string path)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new UsageException("Type a path.");
        }

        if (IsRecipe(path) || (!Path.Exists(path) && RecipePaths.ShippedNames.Contains(path)))
        {
            session.Recipe.Open(path);
            return;
        }

        session.Jobs.Cancel(activity => activity is Session.Running or Session.Opening);
        session.Jobs.Submit(Session.Opening, cancellation =>
        {
            var document = Document.Open(path, session.Options, cancellation);
            return () => session.Take(document, keepPipeline: document.Saved is null && session.HasRecipe());
        });
    }

    /// <summary>
    /// What a half-typed path may go on to: the folder's entries that hold its last part, and the shipped recipes.
    /// </summary>
    public static IEnumerable<Choice> Complete(string typed)
    {
        string folder = typed[..^Path.GetFileName(typed).Length];
        string start = typed[folder.Length..];
        string place = folder.Length == 0 ? "." : Expand(folder);
        if (!Directory.Exists(place))
        {
            return [];
        }

        IEnumerable<Choice> entries = new DirectoryInfo(place).EnumerateFileSystemInfos("*", new EnumerationOptions())
            .Where(entry => entry.Name.Contains(start, StringComparison.OrdinalIgnoreCase))
            .OrderBy(entry => !entry.Name.StartsWith(start, StringComparison.Ordinal))
            .ThenBy(entry => entry.Name, StringComparer.Ordinal)
            .Take(MostListed)
            .Select(Describe)
            .Select(choice => choice with { Text = folder + choice.Text });
        IEnumerable<Choice> shipped = RecipePaths.ShippedNames.Select(name => new Choice(name, "shipped recipe"));
        return folder.Length == 0 ? entries.Concat(Choice.Fitting(start, shipped))
            : start.Length == 0 ? entries.Append(new Choice(folder, "this folder of frames, as one movie") { Label = "./" })
            : entries;
    }

    /// <summary>A path with a leading ~ spelled out, as a shell would.</summary>
    public static string Expand(string path) =>
        path.StartsWith("~/", StringComparison.Ordinal)
            ? Environment.GetFolderPath(Environment.SpecialFolder.UserProfile) + path[1..]
            : path;

    // A recipe that does not compile yet still counts: the user means to mend it.
    private static bool HasRecipe(this Session session) => session.Pipeline.Count > 0 || session.Recipe.Errors.Count > 0;

    private static Choice Describe(FileSystemInfo entry) =>
        entry is FileInfo file ? new Choice(entry.Name, IsRecipe(entry.Name) ? "recipe" : Size(file.Exists ? file.Length : 0))
        : ResultReader.IsResult(entry.FullName) ? new Choice(entry.Name, "result")
        : new Choice($"{entry.Name}/", "folder", IsFinal: false);

    private static string Size(long bytes) =>
        bytes < 1e6 ? $"{Numbers.Short(Math.Ceiling(bytes / 1e3))} kB" : $"{Numbers.Short(bytes / 1e6)} MB";

    private static void Take(this Session session, Document document, bool keepPipeline)
    {
        session.Show(document);
        if (keepPipeline)
        {
            session.Run();
        }
        else if (document.Saved is not { } saved)
        {
            session.Recipe.Open(Recipes.Default);
        }
        else
        {
            // If the stages cannot be had, the result can still be looked at and reviewed.
            session.Recipe.Adopt(new Pipeline(), run: false);
            session.Jobs.Submit(Session.Opening, cancellation =>
            {
                Recipes recipes = session.Options.Recipes(cancellation);
                Pipeline pipeline = RecordedPipeline.Of(saved.Record, recipes.Plugins, recipes.Load);
                return () => session.Recipe.Adopt(pipeline, run: false);
            });
        }
    }
}
