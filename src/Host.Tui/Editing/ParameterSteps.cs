using System.Globalization;

namespace AstroBeats.Host.Tui;

/// <summary>The value that one press of an arrow key gives a parameter.</summary>
internal static class ParameterSteps
{
    /// <summary>The names that a parameter can take; empty for a number or free text.</summary>
    public static string[] Choices(ParameterDescriptor parameter) =>
        parameter.Type == typeof(bool) ? ["false", "true"] : parameter.Type.IsEnum ? Enum.GetNames(parameter.Type) : [];

    /// <summary>
    /// The next name, or the next round number about a tenth away, within the range. A bare number keeps its unit.
    /// </summary>
    public static string Next(ParameterDescriptor parameter, IStage stage, bool up)
    {
        object? value = parameter.GetValue(stage);
        if (Choices(parameter) is [_, ..] names)
        {
            return names[(Array.IndexOf(names, parameter.GetText(stage)) + names.Length + (up ? 1 : -1)) % names.Length];
        }

        double number = ParameterText.NumberIn(value)
            ?? throw new UsageException($"{parameter.FullName} is text. Press Enter to change it.");

        // The step is that of the stretch being entered, so that one press back undoes one press forward.
        double size = number == 0 ? 1 : Math.Abs(number) * (up == number > 0 ? 1.001 : 0.999);
        double decade = Math.Pow(10, Math.Floor(Math.Log10(size)));
        double least = value switch
        {
            int or Duration { IsSeconds: false } => 1,
            Distance { IsMicrons: false } => 0.5,
            _ => 0,
        };
        double step = Math.Max(least, decade * (size / decade < 2 ? 0.1 : 0.5));
        double next = step * (up ? Math.Floor((number / step) + 1e-4) + 1 : Math.Ceiling((number / step) - 1e-4) - 1);
        return Math.Clamp(next, parameter.Declaration.Min, parameter.Declaration.Max)
            .ToString("G10", CultureInfo.InvariantCulture);
    }
}
