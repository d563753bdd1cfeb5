namespace AstroBeats.Engine;

/// <summary>
/// How far a run has come: the stage at <paramref name="Index"/> of <paramref name="Count"/>, and its current pass.
/// </summary>
internal sealed record RunProgress(string Stage, int Index, int Count, double Fraction);

/// <summary>A candidate that a stage discarded.</summary>
internal sealed record Rejection(string Stage, string Reason, Box Where);

/// <summary>A stage threw. The command exits with code 1.</summary>
internal sealed class StageException(string stage, Exception inner)
    : Exception($"The stage {stage} failed: {inner.Message}", inner);
