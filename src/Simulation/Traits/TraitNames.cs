using System.Text.Json;
using AstroBeats.Engine;

namespace AstroBeats.Simulator;

/// <summary>Traits as people write them, such as <c>focus-drift</c>.</summary>
internal static class TraitNames
{
    private static readonly Traits[] Single = [.. Enum.GetValues<Traits>().Where(trait => trait != Traits.None)];

    public static IReadOnlyList<string> All { get; } = [.. Single.Select(NameOf)];

    public static IEnumerable<string> Of(Traits traits) => Single.Where(trait => traits.HasFlag(trait)).Select(NameOf);

    /// <summary>The traits of some names, each of which may be a list with commas.</summary>
    /// <exception cref="UsageException">A name is not a trait's.</exception>
    public static Traits Parse(params IEnumerable<string> names)
    {
        Traits traits = Traits.None;
        foreach (string name in names.SelectMany(list => list.Split(',', StringSplitOptions.TrimEntries)))
        {
            Traits named = Array.Find(Single, trait => NameOf(trait).Equals(name, StringComparison.OrdinalIgnoreCase));
            if (named == Traits.None)
            {
                throw new UsageException($"There is no trait '{name}'. {Spelling.Suggest(name, All)}");
            }

            traits |= named;
        }

        return traits;
    }

    private static string NameOf(Traits trait) => JsonNamingPolicy.KebabCaseLower.ConvertName(trait.ToString());
}
