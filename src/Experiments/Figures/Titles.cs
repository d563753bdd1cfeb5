namespace AstroBeats.Experiments;

/// <summary>Headings for the panels of figures.</summary>
internal static class Titles
{
    /// <summary>"treated (n = 6)", or "n = 6" where the design has no groups.</summary>
    public static string WithCount(string name, int count) => name.Length > 0 ? $"{name} (n = {count})" : $"n = {count}";

    /// <summary>"cell01 (treated)".</summary>
    public static string Of(DesignSubject subject) =>
        subject.Group.Length > 0 ? $"{subject.Name} ({subject.Group})" : subject.Name;
}
