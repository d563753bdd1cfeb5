using System.CommandLine;
using System.CommandLine.Help;

namespace AstroBeats.Host.Cli;

/// <summary>Finds the commands.</summary>
internal static class CommandTree
{
    public static Option<bool> Version { get; } =
        new("--version") { Description = "Show the version.", Arity = ArgumentArity.Zero };

    /// <summary>The root with every command.</summary>
    public static Command Whole() => Root(typeof(CommandTree).Assembly.GetTypes().Where(IsCommand));

    /// <summary>The root with only the command that the arguments start with, if any, which spares loading the others.</summary>
    public static Command For(string[] arguments) =>
        arguments is [string name, ..]
        && name.All(char.IsAsciiLetterLower)
        && typeof(CommandTree).Assembly.GetType($"{typeof(CommandTree).Namespace}.{name}Command", false, ignoreCase: true)
            is { } type
        && IsCommand(type)
            ? Root([type])
            : Whole();

    // A movie's name may start with @, which would otherwise name a file of arguments.
    public static ParseResult Parse(Command root, string[] arguments) =>
        root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });

    private static bool IsCommand(Type type) =>
        type is { IsAbstract: false, IsNested: false } && type.IsSubclassOf(typeof(CliCommand))
        && type.Name.EndsWith(nameof(Command), StringComparison.Ordinal) && type.GetConstructor(Type.EmptyTypes) is not null;

    private static Command Root(IEnumerable<Type> commands)
    {
        const string Purpose = "Finds, outlines and measures calcium transients in microscope movies. Try `astrobeats demo`.";
        var root = new Command("astrobeats", Purpose)
        {
            new HelpOption("--help", "-h") { Description = "Show help." },
            Version,
            SharedOptions.Verbose,
        };
        foreach (Type type in commands.OrderBy(type => type.Name, StringComparer.Ordinal))
        {
            var command = (CliCommand)Activator.CreateInstance(type)!;

            // The parser demands a subcommand of any command that has some and no action. The program calls Run itself.
            command.SetAction(_ => { });
            root.Subcommands.Add(command);
        }

        return root;
    }
}
