namespace AstroBeats.Cli.Tests;

/// <summary>A file system that is really full, where the account may mount one.</summary>
public class FullDiskTests
{
    [SkippableFact]
    public void ARunThatDoesNotFitLeavesTheEarlierResultWhole()
    {
        using var box = new Sandbox();
        string disk = Directory.CreateDirectory(box["disk"]).FullName;
        Outcome mounted = Tools.Run(Tools.Require("mount"), ["-t", "tmpfs", "-o", "size=1m", "tmpfs", disk]);
        Skip.If(mounted.ExitCode != 0, "This account cannot mount a file system.");
        try
        {
            box.Run("run", box.SmallMovie("cell.tif"), "-o", "disk").Succeeded();
            box.Write("disk/cell/notes.txt", "mine");
            Dictionary<string, byte[]> Contents() =>
                Directory.GetFiles(disk, "*", SearchOption.AllDirectories).ToDictionary(path => path, File.ReadAllBytes);
            Dictionary<string, byte[]> before = Contents();

            // The signal map alone is twice the size of the disk.
            box.Run("run", "cell.tif", "-o", "disk", "--write", "default,signal").Exits(1, "No space left on device");
            Assert.Equal(before, Contents());
            box.Run("run", "cell.tif", "-o", "disk", "--force").Succeeded();
        }
        finally
        {
            Tools.Run(Tools.Require("umount"), [disk]);
        }
    }
}
