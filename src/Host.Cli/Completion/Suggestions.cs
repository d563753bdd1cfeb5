using System.CommandLine;
using System.CommandLine.Completions;
using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

/// <summary>What may come next on a command line. With nothing to offer, the shell completes file names.</summary>
/// <param name="root">The command tree.</param>
/// <param name="words">The words after the program's name; the last is being typed, and may be empty.</param>
internal sealed class Suggestions(Command root, IReadOnlyList<string> words)
{
    private readonly string typed = words.Count > 0 ? words[^1] : "";

    private IEnumerable<StageDescriptor> Stages => PluginCatalog.Discover(
        words.Skip(1).Where((word, before) => words[before] == SharedOptions.Plugins.Name && Directory.Exists(word))).Stages;

    /// <summary>Only plain words are offered: a plugin's folder may have any name, and the shell inserts it unquoted.</summary>
    public IEnumerable<string> All() => Candidates()
        .Where(word => word.StartsWith(typed, StringComparison.Ordinal)
            && word.All(c => char.IsLetterOrDigit(c) || "-_.,=".Contains(c)))
        .Distinct().Order(StringComparer.Ordinal);

    private static IEnumerable<string> Declared(Symbol symbol) =>
        symbol.GetCompletions(CompletionContext.Empty).Select(item => item.Label);

    private IEnumerable<string> Candidates()
    {
        Command command = root;
        List<Option> options = [.. root.Options];
        Option? awaiting = null;
        bool hasArguments = false;
        foreach (string word in words.SkipLast(1))
        {
            if (awaiting is not null)
            {
                awaiting = null;
            }
            else if (word == "--")
            {
                return [];
            }
            else if (word.StartsWith('-'))
            {
                awaiting = options.Find(option =>
                    option.Arity.MinimumNumberOfValues > 0 && (option.Name == word || option.Aliases.Contains(word)));
            }
            else if (!hasArguments && command.Subcommands.FirstOrDefault(known => known.Name == word) is { } inner)
            {
                command = inner;
                options = [.. inner.Options, .. options.Where(option => option.Recursive)];
            }
            else
            {
                hasArguments = true;
            }
        }

        return awaiting is not null ? ValuesOf(awaiting)
            : typed.StartsWith('-') ? options.Where(option => !option.Hidden).Select(option => option.Name)
            : command.Subcommands.Where(inner => !inner.Hidden && !hasArguments).Select(inner => inner.Name)
                .Concat(ArgumentsOf(command));
    }

    private IEnumerable<string> ArgumentsOf(Command command) => command switch
    {
        PluginsRemove => PluginInstaller.ForUser.Names,
        PluginsCheck => Stages.Select(stage => stage.Name),
        PluginsCommand when typed.Length > 0 => Stages.Select(stage => stage.Name),
        _ => command.Arguments.SelectMany(Declared),
    };

    private IEnumerable<string> ValuesOf(Option option) =>
        option.Name == SharedOptions.Recipe.Name ? RecipePaths.ShippedNames
        : option == SharedOptions.Set ? Stages.SelectMany(stage => stage.Parameters).Select(parameter => parameter.FullName + "=")
        : option == SimulationOptions.Trait ? Simulator.TraitNames.All
        : option == SharedOptions.Write ? OutputNames.All.Except(typed.Split(',').SkipLast(1))
            .Select(name => typed[..(typed.LastIndexOf(',') + 1)] + name)
        : Declared(option);
}
