using System.Reflection;

namespace AstroBeats.Engine;

/// <summary>A loaded plugin. Its name is that of its folder.</summary>
internal sealed record Plugin(string Name, Assembly Assembly, IReadOnlyList<Type> StageTypes, IReadOnlyList<IMovieReader> Readers)
{
    public string Version => Assembly.GetName().Version?.ToString(3) ?? "0.0.0";
}

/// <summary>A plugin that was left out, and why.</summary>
internal sealed record PluginProblem(string Path, string Reason)
{
    public override string ToString() => $"The plugin {Path} was skipped: {Reason}";
}
