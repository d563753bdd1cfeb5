using System.CommandLine;
using System.Globalization;
using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

/// <summary>One call of a command: its checked options, and the plugins and recipe, which load only when asked for.</summary>
internal sealed class Invocation
{
    private readonly Lazy<PluginCatalog> plugins;

    public Invocation(ParseResult parsed, CancellationToken cancellation)
    {
        Parsed = parsed;
        Cancellation = cancellation;
        plugins = new(DiscoverPlugins);
    }

    public ParseResult Parsed { get; }

    public CancellationToken Cancellation { get; }

    public bool Verbose => Get(SharedOptions.Verbose);

    /// <summary>The plugins. Those that were skipped are reported on first use.</summary>
    public PluginCatalog Plugins => plugins.Value;

    /// <summary>The plugins' movie readers. Unless the user has added plugins, none is loaded for a built-in format.</summary>
    public IEnumerable<IMovieReader> Readers => PluginFolders.Length > 0 || Directory.Exists(Installation.UserPlugins)
        ? Plugins.Readers
        : new MovieReaders([], () => Plugins.Readers);

    public string[] PluginFolders => Get(SharedOptions.Plugins) ?? [];

    public Recipes Recipes => new(Plugins) { Notify = Messages.Say, Cancellation = Cancellation };

    /// <summary>From <c>--threads</c>; else the processors that this process, or the Slurm job that it is in, may use.</summary>
    public int Threads => AtLeast(1, SharedOptions.Threads) ?? Processors.Allowed;

    /// <summary>From <c>--write</c>; else the usual files.</summary>
    public Outputs Outputs =>
        OutputNames.Parse(Get(SharedOptions.Write) is { Length: > 0 } lists ? string.Join(',', lists) : null);

    public RecordingOptions RecordingOptions
    {
        get
        {
            var (first, end) = FrameRange(Get(SharedOptions.Frames));
            var selection = new MovieSelection
            {
                Channel = AtLeast(0, SharedOptions.Channel),
                Position = AtLeast(0, SharedOptions.Position),
                Plane = AtLeast(0, SharedOptions.Plane),
                Dataset = Get(SharedOptions.Dataset),
                Axes = Get(SharedOptions.Axes),
                FirstFrame = first,
                EndFrame = end,
            };
            var size = Positive(SharedOptions.PixelSize);
            var rate = Positive(SharedOptions.FrameRate);
            return new() { Selection = selection, Excluded = Excluded(), PixelSize = size, FrameRate = rate };
        }
    }

    /// <summary>An option's value; the type's default when it was not given, or the command does not have it.</summary>
    public T? Get<T>(Option<T> option) => Parsed.GetResult(option) is null ? default : Parsed.GetValue(option);

    public T Get<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>The value of <c>--output</c>, or <paramref name="fallback"/>.</summary>
    public string Output(string fallback) => Get(SharedOptions.Output) is not { } given ? fallback
        : given.Length > 0 ? given
        : throw new UsageException("--output is empty. Give a path.");

    /// <summary>The validated pipeline of <c>--recipe</c> and <c>--set</c>.</summary>
    public Pipeline LoadPipeline() => LoadPipeline(Get(SharedOptions.Recipe) ?? Recipes.Default);

    /// <summary>The validated pipeline of a recipe, with <c>--set</c> applied.</summary>
    public Pipeline LoadPipeline(string recipe)
    {
        Pipeline pipeline = Recipes.Load(recipe);
        ApplySettings(pipeline);
        pipeline.Validate();
        return pipeline;
    }

    /// <summary>Applies each <c>--set</c> to a pipeline.</summary>
    public void ApplySettings(Pipeline pipeline)
    {
        foreach (string setting in Get(SharedOptions.Set) ?? [])
        {
            if (setting.Split('=', 2) is not [string name, string value])
            {
                throw new UsageException($"--set {setting} has no value. Write Stage.Parameter=VALUE, as in Dbscan.Threshold=5.");
            }

            pipeline.Set(name, value);
        }
    }

    /// <summary>Opens a movie as the movie options say.</summary>
    public Recording Open(string path) => Recording.Open(path, RecordingOptions, Readers);

    /// <summary>A whole-number option's value, refused when it is below <paramref name="least"/>.</summary>
    public int? AtLeast(int least, Option<int?> option) => Get(option) is { } value && value < least
        ? throw new UsageException($"{option.Name} cannot be {value}: it must be at least {least}.")
        : Get(option);

    private static (int? First, int? End) FrameRange(string? text)
    {
        UsageException Wrong() =>
            new($"--frames cannot be '{text}': give START:END with START below END, as in 0:100, 100: or :100.");
        int? Bound(string part) => part.Length == 0 ? null
            : int.TryParse(part, NumberStyles.None, CultureInfo.InvariantCulture, out int frame) ? frame
            : throw Wrong();

        return text is null ? (null, null)
            : text.Split(':', StringSplitOptions.TrimEntries) is [string start, string end]
            && !((Bound(start) ?? 0) >= Bound(end))
                ? (Bound(start), Bound(end))
            : throw Wrong();
    }

    private FrameRanges Excluded()
    {
        static FrameRanges Parse(string text) => FrameRanges.Parse(text) ?? throw new UsageException(
            $"{ExcludedFrames.Flag} cannot be '{text}': give ranges as START:END, or single frames, as in 120:135,400,590:.");
        return new FrameRanges((Get(SharedOptions.ExcludeFrames) ?? []).SelectMany(text => Parse(text).Runs));
    }

    private double? Positive(Option<double?> option) => Get(option) is { } value && !(value > 0 && double.IsFinite(value))
        ? throw new UsageException(FormattableString.Invariant($"{option.Name} cannot be {value}: it must be a number above 0."))
        : Get(option);

    private PluginCatalog DiscoverPlugins()
    {
        var catalog = PluginCatalog.Discover(PluginFolders);
        foreach (PluginProblem problem in catalog.Problems)
        {
            Messages.Warn(problem.ToString());
        }

        return catalog;
    }
}
