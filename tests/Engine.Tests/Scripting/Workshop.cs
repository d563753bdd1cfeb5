using AstroBeats.Scripting;

namespace AstroBeats.Engine.Tests.Scripting;

/// <summary>A folder of scripts with a cache of its own, and the shipped plugins.</summary>
public abstract class Workshop : IDisposable
{
    /// <summary>A stage, for recipes, that finds as many events as its parameter says.</summary>
    protected const string Counter = """
        enum Mood { Calm, Wild }

        [Makes<Events>]
        class Counter(Func<int, int> frameOf) : IStage
        {
            [Parameter("How many.", Min = 0)] public int Count { get; set; } = 1;
            [Parameter("A note.")] public string Note { get; set; } = "";
            [Parameter("A mood.")] public Mood Mood { get; init; }

            public void Run(StageContext context) =>
                context.Set(new Events(Enumerable.Range(0, Count).Select(i => new Transient(new(frameOf(i), 0, 0), default))));
        }

        """;

    private protected static readonly PluginCatalog Shipped = PluginCatalog.Load([Installation.ShippedPlugins]);

    protected TempFolder Folder { get; } = new();

    protected List<string> Notices { get; } = [];

    protected int Compilations => Notices.Count(notice => notice.StartsWith("Compiling"));

    private protected Recipes Recipes => new(Shipped, Folder["cache"]) { Notify = Notices.Add };

    public void Dispose() => Folder.Dispose();

    protected static string Value(Pipeline pipeline, string name) =>
        pipeline.Find(name) is var (stage, parameter) ? parameter.GetText(stage) : null;

    protected Pipeline Load(string text, string name = "recipe.csx") => Recipes.Load(Folder.Write(name, text));

    private protected ScriptDiagnostic Refusal(string text) => Assert.Throws<RecipeException>(() => Load(text)).Diagnostics[0];
}
