namespace AstroBeats.Results;

/// <summary>Names the artefacts and the flash at a spot of the movie, for "why was this missed?".</summary>
internal static class Obstacles
{
    /// <summary>Why no event could be seen at a spot, in a sentence; null if nothing hides it.</summary>
    public static string? Hiding(MovieResult result, Voxel spot)
    {
        Voxel at = result.Facts.Reference.FromOriginal(spot);
        if (At(result, at).FirstOrDefault(artefact => artefact.Treatment == Treatment.LeftOut) is { } leftOut)
        {
            return $"No event: this was left out ({leftOut.Kind}, {When(result, leftOut)}).";
        }

        if (result.ActionPotentials.FirstOrDefault(spike => spike.Hides(at)) is { } flash)
        {
            string cell = flash.Cell is null ? "" : "this cell on ";
            return $"No event: an action potential lights {cell}frames {flash.FirstFrame} to {flash.LastFrame}.";
        }

        return null;
    }

    /// <summary>The artefacts at a spot that do not hide it, as sentences that each start with a space.</summary>
    public static string Others(MovieResult result, Voxel spot) => string.Concat(
        At(result, result.Facts.Reference.FromOriginal(spot))
            .Where(artefact => artefact.Treatment != Treatment.LeftOut)
            .DistinctBy(artefact => artefact.Kind)
            .Take(2)
            .Select(artefact =>
                $" Found here and {QualityAccount.Done(artefact.Treatment)}: {artefact.Kind}, {When(result, artefact)}."));

    // The smallest says most about the spot.
    private static IEnumerable<Artefact> At(MovieResult result, Voxel at) =>
        result.Facts.Artefacts.Where(artefact => artefact.Where.Contains(at)).OrderBy(artefact => artefact.Where.Volume);

    private static string When(MovieResult result, Artefact artefact) => artefact.Where.Frames >= result.Facts.Bounds.Frames
        ? "throughout"
        : QualityAccount.FrameText(artefact.Where.Start, artefact.Where.End);
}
