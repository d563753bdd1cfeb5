using System.CommandLine;

namespace AstroBeats.Host.Cli;

/// <summary>
/// A command. A class named <c>NameCommand</c> with a parameterless constructor is found by the program; a nested or
/// differently named one can be added to it as a subcommand. Constructors run for <c>--help</c>, so they only declare options.
/// </summary>
internal abstract class CliCommand(string name, string description) : Command(name, description)
{
    /// <summary>Whether an argument may start with a dash. Otherwise it is reported as a mistyped option.</summary>
    public virtual bool TakesAnyArguments => false;

    /// <summary>Does the work and gives an <see cref="ExitCode"/>. Errors are thrown, and the program reports them.</summary>
    public abstract int Run(Invocation call);

    protected void AddOptions(params IEnumerable<Option> options)
    {
        foreach (Option option in options)
        {
            Options.Add(option);
        }
    }
}
