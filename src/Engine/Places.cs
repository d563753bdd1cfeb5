namespace AstroBeats.Engine;

/// <summary>How messages name a place in a movie.</summary>
internal static class Places
{
    public static string InWords(this Voxel voxel) =>
        FormattableString.Invariant($"frame {voxel.Frame}, y {voxel.Y}, x {voxel.X}");
}
