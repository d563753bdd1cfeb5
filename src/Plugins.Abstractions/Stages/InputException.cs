namespace AstroBeats;

/// <summary>A problem that the user can fix. The host prints its message alone, with no stack trace.</summary>
public sealed class InputException : Exception
{
    /// <summary>Describes a problem with a file, or with whatever else <paramref name="subject"/> names.</summary>
    /// <param name="subject">The file, or a setting such as <c>UNet.Model</c>.</param>
    /// <param name="cause">What is wrong, as a sentence.</param>
    /// <param name="remedy">What to do about it, as a sentence.</param>
    /// <param name="inner">The exception behind it, shown with <c>--verbose</c>.</param>
    public InputException(string subject, string cause, string remedy, Exception? inner = null)
        : base($"{subject}: {cause} {remedy}", inner)
    {
    }
}
