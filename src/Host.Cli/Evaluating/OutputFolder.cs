namespace AstroBeats.Host.Cli;

internal static class OutputFolder
{
    /// <summary>Makes a folder and checks that it can be written, so that a long study does not fail at its very end.</summary>
    public static string Create(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
            File.Create(Path.Combine(folder, $".astrobeats-{Guid.NewGuid():N}.tmp"), 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
        }
        catch (Exception exception) when (DiskFile.IsDiskFailure(exception))
        {
            throw DiskFile.Failure(folder, exception);
        }
    }
}
