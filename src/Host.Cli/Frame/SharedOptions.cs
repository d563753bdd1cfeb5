using System.CommandLine;
using AstroBeats.Engine;
using AstroBeats.Scripting;

namespace AstroBeats.Host.Cli;

/// <summary>
/// The options that mean the same on every command that has them. <see cref="Invocation"/> reads and checks them.
/// </summary>
internal static class SharedOptions
{
    public static Option<bool> Verbose { get; } = new("--verbose")
    {
        Description = "Say more, and show the stack trace of an error.",
        Recursive = true,
        Arity = ArgumentArity.Zero,
    };

    public static Option<string> Recipe { get; } =
        Make<string>(
            "--recipe", "NAME|FILE.csx", $"A shipped recipe, such as paper, or your own. [default: {Recipes.Default}]", "-r");

    public static Option<string[]> Set { get; } =
        Make<string[]>("--set", "Stage.Parameter=VALUE", "Change a parameter of the recipe. May be repeated.");

    public static Option<string[]> Plugins { get; } =
        Make<string[]>("--plugins", "DIR", "Also load the plugins here. May be repeated.");

    public static Option<string> Output { get; } = Make<string>("--output", "DIR", "Where to write.", "-o");

    public static Option<string[]> Write { get; } = Make<string[]>(
        "--write", "events,labels,...",
        $"What a result folder holds: {string.Join(", ", OutputNames.All)}. " +
        "The default is all but signal, gif, figures and site-traces.");

    public static Option<int?> Threads { get; } = Make<int?>("--threads", "N", "Threads to use. [default: all that are allowed]");

    public static Option<int?> Channel { get; } = Make<int?>("--channel", "N", "The channel to read, from 0.");

    public static Option<int?> Position { get; } = Make<int?>("--position", "N", "The stage position or series to read, from 0.");

    public static Option<int?> Plane { get; } = Make<int?>("--plane", "N", "The focal plane to read, from 0.");

    public static Option<string> Dataset { get; } = Make<string>("--dataset", "NAME", "The data set to read from an HDF5 file.");

    public static Option<string> Axes { get; } = Make<string>(
        "--axes",
        "AXES",
        "What the file's axes are, slowest first, from T (time), C (channel), Z (plane) and P (position), " +
        "with sizes where needed: T, TC2, TZ5C2; for arrays also YXT or TYXC.");

    public static Option<string> Frames { get; } =
        Make<string>("--frames", "START:END", "Read frames START to END - 1, from 0. Either may be left out.");

    public static Option<string[]> ExcludeFrames { get; } = Make<string[]>(
        ExcludedFrames.Flag,
        "START:END,...",
        "Leave out these frames of the file, from 0, and keep the numbering. May be repeated.");

    public static Option<double?> PixelSize { get; } =
        Make<double?>("--pixel-size", "UM", "Micrometres a pixel, in place of the file's.");

    public static Option<double?> FrameRate { get; } =
        Make<double?>("--frame-rate", "HZ", "Frames a second, in place of the file's.");

    /// <summary>What <see cref="Invocation.LoadPipeline()"/> reads.</summary>
    public static Option[] ForPipeline => [Recipe, Set, Plugins];

    /// <summary>What <see cref="Invocation.RecordingOptions"/> reads.</summary>
    public static Option[] ForMovie => [Channel, Position, Plane, Dataset, Axes, Frames, ExcludeFrames, PixelSize, FrameRate];

    public static Option<T> Make<T>(string name, string valueName, string description, params string[] aliases) =>
        new(name, aliases) { HelpName = valueName, Description = description };

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };
}
