using AstroBeats.Engine;
using Microsoft.CodeAnalysis.CSharp;

namespace AstroBeats.Scripting;

/// <summary>Stages and values as a recipe spells them. Every value reads back exactly.</summary>
internal static class CSharpText
{
    public static string Comment(string text) =>
        text.Length == 0
            ? ""
            : string.Concat(text.ReplaceLineEndings("\n").Split('\n').Select(line => $"// {line}".TrimEnd() + "\n"));

    /// <summary>
    /// An expression that makes a stage with the same parameters. It lists them all, so new defaults cannot change it.
    /// </summary>
    public static string New(IStage stage)
    {
        IEnumerable<string> settings = StageDescriptor.Of(stage)
            .Parameters.Select(p => $"    {p.Name} = {Value(p.GetValue(stage))},\n");
        return $"new {Name(stage.GetType())}" + (settings.Any() ? $"\n{{\n{string.Concat(settings)}}}" : "()");
    }

    public static string Value(object? value) => value switch
    {
        null => "null",
        string text => SymbolDisplay.FormatLiteral(text, quote: true),
        Enum choice => $"{Name(choice.GetType())}.{choice}",
        Distance distance => $"{(distance.IsMicrons ? "Microns" : "Pixels")}({Value(distance.Value)})",
        Duration duration => $"{(duration.IsSeconds ? "Seconds" : "Frames")}({Value(duration.Value)})",
        float number when !float.IsInteger(number) || Math.Abs(number) > 1e6 => ParameterText.Format(number) + "f",
        _ => ParameterText.Format(value),
    };

    /// <summary>
    /// A type's name in a recipe, where the namespaces of stages are imported and its own types are nested in the script.
    /// </summary>
    public static string Name(Type type) =>
        type.DeclaringType is { } outer
            ? (outer.Name.Contains('#', StringComparison.Ordinal) ? type.Name : $"{Name(outer)}.{type.Name}")
        : type.IsEnum && type.Namespace != "AstroBeats.Plugins" ? type.FullName!
        : type.Name;
}
