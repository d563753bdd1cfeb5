using AstroBeats.Host.Cli;

namespace AstroBeats.Cli.Tests;

public sealed class CompletionTests : IDisposable
{
    // zsh completes only inside its line editor, so these stand in for the two calls that the script makes.
    private const string Zsh = """
        compdef() { }; _files() { }; compadd() { while [[ $1 != -- ]] shift; shift; print -rl -- "$@" }
        eval "$(astrobeats completion zsh)"; words=(astrobeats "$@"); CURRENT=$#words; PREFIX=$words[-1]; _astrobeats
        """;

    private const string Bash = """
        eval "$(astrobeats completion bash)"; COMP_WORDS=(astrobeats "$@"); COMP_CWORD=$#
        _astrobeats astrobeats; printf '%s\n' "${COMPREPLY[@]}"
        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("plug", "plugins")]
    [InlineData("plugins ", "check install remove")]
    [InlineData("run a.tif --thr", "--threads")]
    [InlineData("plugins install --verb", "--verbose")]
    [InlineData("run -r pap", "paper")]
    [InlineData("run --write events,lab", "events,labels")]
    [InlineData("completion ", "bash fish zsh")]
    [InlineData("completion --sug", "")]
    [InlineData("run ", "")]
    [InlineData("run -o ", "")]
    [InlineData("run -- --thr", "")]
    public void Suggests(string line, string expected) =>
        Assert.Equal(expected, string.Join(' ', new Suggestions(CommandTree.Whole(), line.Split(' ')).All()));

    [Fact]
    public void OffersEveryOptionOfEveryCommand() => Assert.All(CommandTree.Whole().Subcommands, command => Assert.Superset(
        command.Options.Where(option => !option.Hidden).Select(option => option.Name).ToHashSet(),
        new Suggestions(CommandTree.Whole(), [command.Name, "-"]).All().ToHashSet()));

    [SkippableTheory]
    [InlineData("bash", "-c", Bash, "bash")]
    [InlineData("zsh", "-fc", Zsh, "zsh")]
    [InlineData("fish", "-Nc", "astrobeats completion fish | source; complete -C \"astrobeats $argv\"", "--")]
    public void TheShellCompletesAParameter(string shell, string flags, string script, string beforeArguments)
    {
        box.Environment["PATH"] = AppContext.BaseDirectory + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH");
        box.Environment["HOME"] = box.Home;

        Outcome outcome = Tools.Run(
            Tools.Require(shell), [flags, script, beforeArguments, "run", "--set", "Dbscan.Thr"], box.Folder, box.Environment);

        Assert.Equal("Dbscan.Threshold=", outcome.Succeeded().Output.Trim());
    }
}
