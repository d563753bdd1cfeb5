using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class PluginsRemove : CliCommand
{
    private readonly Argument<string> name = new("PLUGIN")
    {
        Description = "The plugin's name, as `astrobeats plugins` lists it.",
    };

    public PluginsRemove()
        : base("remove", "Remove a plugin that you installed.") => Add(name);

    public override int Run(Invocation call)
    {
        Messages.Say($"Removed {PluginInstaller.ForUser.Remove(call.Get(name), call.Cancellation)}.");
        return ExitCode.Done;
    }
}
