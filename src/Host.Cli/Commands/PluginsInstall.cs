using System.CommandLine;
using AstroBeats.Engine;

namespace AstroBeats.Host.Cli;

internal sealed class PluginsInstall : CliCommand
{
    private readonly Argument<string> source =
        new("SOURCE") { Description = "A folder made by `dotnet publish`, a .zip of one, or a .nupkg." };

    public PluginsInstall()
        : base(
            "install",
            "Install a plugin, or replace its earlier version. It runs with your rights: install only what you trust."
        ) => Add(source);

    public override int Run(Invocation call)
    {
        var (plugin, replaced) = PluginInstaller.ForUser.Install(call.Get(source), call.Cancellation);
        IEnumerable<string> contents =
            plugin.StageTypes.Concat(plugin.Readers.Select(reader => reader.GetType())).Select(type => type.Name);
        Messages.Say(
            $"Installed {plugin.Name} {plugin.Version} " +
            $"in {plugin.Location}{(replaced ? ", replacing the one that was there" : "")}.");
        Messages.Say($"It provides {string.Join(", ", contents)}.");
        return ExitCode.Done;
    }
}
