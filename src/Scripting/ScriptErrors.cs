using System.Diagnostics;
using System.Runtime.Loader;

namespace AstroBeats.Scripting;

/// <summary>One error in a script. Lines and columns start at 1; the line is 0 when the error has no place.</summary>
internal sealed record ScriptDiagnostic(string Path, int Line, int Column, string Message)
{
    public override string ToString() =>
        RecipePaths.Shown(Path) + (Line == 0 ? "" : Column == 0 ? $":{Line}" : $":{Line}:{Column}") + $": {Message}";
}

/// <summary>A script does not compile, or a recipe threw while building its pipeline. The command exits with code 2.</summary>
internal sealed class RecipeException(IReadOnlyList<ScriptDiagnostic> diagnostics, Exception? inner = null)
    : Exception(string.Join('\n', diagnostics), inner)
{
    public IReadOnlyList<ScriptDiagnostic> Diagnostics => diagnostics;
}

/// <summary>Traces an exception to the line of a script.</summary>
internal static class ScriptErrors
{
    /// <summary>The exception's message at the innermost line of a script that it passed; null if it passed none.</summary>
    public static ScriptDiagnostic? Locate(Exception exception)
    {
        if (exception.InnerException is { } inner && Locate(inner) is { } deeper)
        {
            return deeper with { Message = exception is TypeInitializationException ? deeper.Message : exception.Message };
        }

        StackFrame? frame = Array.Find(new StackTrace(exception, fNeedFileInfo: true).GetFrames(), IsInScript);
        return frame is null ? null : new ScriptDiagnostic(frame.GetFileName()!, frame.GetFileLineNumber(), 0, exception.Message);
    }

    /// <summary>The exception's message, led by its file and line when it came from a script.</summary>
    public static string Describe(Exception exception) =>
        exception is RecipeException ? exception.Message : Locate(exception)?.ToString() ?? exception.Message;

    private static bool IsInScript(StackFrame frame) =>
        frame.GetFileLineNumber() > 0
        && frame.GetMethod()?.Module.Assembly is { Location: "" } assembly
        && AssemblyLoadContext.GetLoadContext(assembly) is ScriptLoadContext;
}
