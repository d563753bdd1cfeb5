namespace AstroBeats.Reports;

/// <summary>Okabe and Ito's colours, which people with any common colour blindness can tell apart.</summary>
internal static class Palette
{
    public const string Blue = "#0072b2";
    public const string Vermilion = "#d55e00";
    public const string Black = "#000000";
    public const string Grey = "#6e6e6e";
    public const string LightGrey = "#c8c8c8";

    private static readonly string[] Colours = [Blue, "#e69f00", "#009e73", "#cc79a7", "#56b4e9", Vermilion, "#8c8c8c"];

    // The reference is dark grey. Groups and phases differ, so that no colour means both "treated" and "after".
    private static readonly string[] GroupColours = ["#404040", Vermilion, "#56b4e9", "#009e73", "#e69f00", Blue, "#cc79a7"];
    private static readonly string[] PhaseColours = ["#404040", "#cc79a7", Blue, "#e69f00", "#009e73", "#56b4e9", Vermilion];

    private static readonly MarkerShape[] Shapes =
        [MarkerShape.Circle, MarkerShape.Square, MarkerShape.TriangleUp, MarkerShape.Diamond, MarkerShape.TriangleDown];

    public static string ColourOf(int index) => Colours[index % Colours.Length];

    public static string ColourOfGroup(int index) => GroupColours[index % GroupColours.Length];

    public static string ColourOfPhase(int index) => PhaseColours[index % PhaseColours.Length];

    /// <summary>Shapes tell batches apart in grey print too. With the colours they give 35 different markers.</summary>
    public static Marker MarkerOf(int index) => new(ColourOf(index), Shapes[index % Shapes.Length], 3.4);
}
