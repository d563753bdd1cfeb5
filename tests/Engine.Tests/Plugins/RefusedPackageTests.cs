using System.IO.Compression;

namespace AstroBeats.Engine.Tests.Plugins;

/// <summary>
/// A refused package is named with the reason, writes nothing anywhere, and leaves the installed version working.
/// </summary>
public sealed class RefusedPackageTests : InstallSite
{
    public RefusedPackageTests() => Installer.Install(Zip("first.zip", ("Toy.dll", Toy("\"first\""))));

    [Theory]
    [InlineData("../outside.txt")]
    [InlineData("inner/../../../outside.txt")]
    [InlineData("..\\..\\outside.txt")]
    [InlineData(".. /outside.txt")]
    [InlineData("%2E%2E%2F%2E%2E%2Foutside.txt")]
    [InlineData("C:outside.txt")]
    [InlineData("ROOT/outside.txt")]
    public void AnEntryThatLeadsOutside(string entry) =>
        AssertRefused(
            Zip("bad.nupkg", ("[Content_Types].xml", []), ("Toy.dll", Toy()), (entry.Replace("ROOT", Root.Path), [1])),
            "points outside");

    [Fact]
    public void ALinkInAnArchive()
    {
        string path = Zip("bad.zip", ("Toy.dll", Toy()), ("link", "../.."u8.ToArray()), ("link/outside.txt", [1]));
        using (ZipArchive archive = ZipFile.Open(path, ZipArchiveMode.Update))
        {
            archive.GetEntry("link").ExternalAttributes = 0xA1FF << 16;
        }

        AssertRefused(path, "is a link");
    }

    [Fact]
    public void AFolderThatLinksToAFolder()
    {
        Directory.CreateDirectory(Root["source/empty"]);
        Directory.CreateSymbolicLink(Root["source/built/link"], Root["source/empty"]);
        AssertRefused(Root["source/built"], "link to a folder");
    }

    [Fact]
    public void AnAssemblyWhoseNameWouldMeanTheParentFolderStaysInside()
    {
        Installer.Install(Zip("odd.zip", ("AstroBeats.Plugins....dll", Toy(stage: "Odd"))));

        Assert.Equal(["AstroBeats.Plugins.../AstroBeats.Plugins....dll", "Toy/Toy.dll"], Written());
    }

    [Theory]
    [InlineData("Toy.dll", "other.txt", "not a .NET assembly")]
    [InlineData("Toy.dll", "Toy.dll", "twice")]
    [InlineData("one/One.dll", "two/Two.dll", "several plugins")]
    [InlineData("readme.txt", "other.txt", "no assembly")]
    public void WrongContents(string first, string second, string reason) =>
        AssertRefused(Zip("bad.zip", (first, [1]), (second, [2])), reason);

    [Fact]
    public void ACutOrDamagedArchive()
    {
        string path = Zip("bad.zip", ("Toy.dll", Toy()));
        byte[] bytes = File.ReadAllBytes(path);
        File.WriteAllBytes(path, bytes[..^30]);
        AssertRefused(path, "not a whole .zip");

        bytes[130] ^= 1;
        File.WriteAllBytes(path, bytes);
        AssertRefused(path, "is damaged");
    }

    [Fact]
    public void SourceCode() => AssertRefused(Path.GetDirectoryName(Root.Write("source/code/Toy.csproj", "")), "dotnet publish");

    [Fact]
    public void AMissingFile() => AssertRefused(Root["source/none.zip"], "no such file");

    [Fact]
    public void AStageNameThatIsTaken() =>
        AssertRefused(ToyAssembly.Stage(Root["source/Other.dll"], "Toy"), "duplicate of the stage Toy");

    private void AssertRefused(string source, string reason)
    {
        string message = Assert.Throws<InputException>(() => Installer.Install(source)).Message;
        Assert.StartsWith(source, message);
        Assert.Contains(reason, message);
        Assert.Equal(["Toy/Toy.dll"], Written());
        Assert.Equal("first", InstalledAnswer());
    }
}
