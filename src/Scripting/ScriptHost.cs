using AstroBeats.Engine;

namespace AstroBeats.Scripting;

/// <summary>What a front end lends to a script.</summary>
internal sealed class ScriptHost(Recipes recipes) : IDisposable
{
    public IList<string> Args { get; init; } = [];

    public Pipeline LoadRecipe(string nameOrFile) => recipes.Load(nameOrFile);

    public void Dispose()
    {
    }
}
