namespace AstroBeats.Engine;

/// <summary>A mistake in what was asked for, found before any frame is read. The command exits with code 2.</summary>
internal sealed class UsageException(string message, Exception? inner = null) : Exception(message, inner);
