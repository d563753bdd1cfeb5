using System.Reflection;

namespace AstroBeats.Engine;

/// <summary>
/// A loaded plugin. <paramref name="Location"/> is its folder, or its assembly when it has no folder of its own.
/// </summary>
internal sealed record Plugin(
    string Name, string Location, Assembly Assembly, IReadOnlyList<Type> StageTypes, IReadOnlyList<IMovieReader> Readers)
{
    public string Version => Assembly.GetName().Version?.ToString(3) ?? "0.0.0";

    public IEnumerable<StageDescriptor> Stages => StageTypes.Select(StageDescriptor.Of);
}

/// <summary>A plugin that was left out, and why.</summary>
internal sealed record PluginProblem(string Path, string Reason)
{
    public override string ToString() => $"The plugin {Path} was skipped: {Reason}";
}
