namespace AstroBeats.Engine.Tests.Plugins;

public sealed class PluginInstallTests : InstallSite
{
    [Fact]
    public void FromAFolder()
    {
        Toy();
        Root.Write("source/built/data/table.txt", "");

        var (plugin, replaced) = Installer.Install(Root["source/built/"]);

        Assert.Equal(("Toy", Path.Combine(Plugins, "Toy"), false), (plugin.Name, plugin.Location, replaced));
        Assert.Equal(["Toy/Toy.dll", "Toy/data/table.txt"], Written());
    }

    [Theory]
    [InlineData("", "/")]
    [InlineData("./", "/")]
    [InlineData("my plugin/published/", "/")]
    [InlineData("published\\", "\\")]
    public void FromAZip(string prefix, string slash)
    {
        Installer.Install(Zip(
            "toy.ZIP", (prefix + "Toy.dll", Toy()), ($"{prefix}de{slash}Toy.resources.dll", []), ("__MACOSX/Toy.dll", [])));

        Assert.Equal(["Toy/Toy.dll", "Toy/de/Toy.resources.dll"], Written());
    }

    [Fact]
    public void FromANuGetPackageWithNativeLibrariesAndSeveralFrameworks()
    {
        Installer.Install(Zip(
            "Toy.1.0.0.nupkg",
            ("[Content_Types].xml", []),
            ("Toy.nuspec", []),
            ("lib/net8.0/Toy.dll", Toy("8")),
            ("lib/net10.0/Toy.dll", Toy("10")),
            ("lib/net99.0/Toy.dll", Toy("99")),
            ("runtimes/linux-x64/native/libc%2B%2B.so", [])));

        Assert.Equal(["Toy/Toy.dll", "Toy/runtimes/linux-x64/native/libc++.so"], Written());
        Assert.Equal("10", InstalledAnswer());
    }

    [Fact]
    public void ANewVersionReplacesAllOfTheOld()
    {
        Installer.Install(Zip("old.zip", ("Toy.dll", Toy("1")), ("old.txt", [])));

        Assert.True(Installer.Install(Zip("new.zip", ("Toy.dll", Toy("2")))).Replaced);
        Assert.Equal(["Toy/Toy.dll"], Written());
        Assert.Equal("2", InstalledAnswer());
    }

    [Fact]
    public void InstallingAPluginOverItselfKeepsIt()
    {
        Installer.Install(Zip("toy.zip", ("Toy.dll", Toy("7"))));
        Installer.Install(Path.Combine(Plugins, "Toy"));

        Assert.Equal("7", InstalledAnswer());
    }

    [Fact]
    public async Task InstallsAtTheSameTimeTakeTurns()
    {
        string[] sources = [.. "ABCD".Select(name => ToyAssembly.Stage(Root[$"source/{name}.dll"], $"{name}"))];

        await Task.WhenAll(sources.Select(source => Task.Run(() => Installer.Install(source))));

        Assert.Equal(["A/A.dll", "B/B.dll", "C/C.dll", "D/D.dll"], Written());
    }

    [Fact]
    public void WhatAKilledInstallLeftIsPutRight()
    {
        Root.Write("home/data/plugins/.incoming/Half.dll", "");
        ToyAssembly.Stage(Path.Combine(Plugins, ".replaced/Earlier/Earlier.dll"), "Earlier");

        Installer.Install(Zip("toy.zip", ("Toy.dll", Toy())));

        Assert.Equal(["Earlier/Earlier.dll", "Toy/Toy.dll"], Written());
    }

    [Theory]
    [InlineData("Broken/Broken.dll", "broken")]
    [InlineData("Loose.dll", "Loose")]
    [InlineData("copied by hand/AstroBeats.Plugins.Spots.dll", "Spots")]
    public void RemovingTakesOnlyTheNamedPlugin(string file, string name)
    {
        Root.Write($"home/data/plugins/{file}", "");
        Root.Write("home/data/plugins/Kept/Kept.dll", "");

        Installer.Remove(name);

        Assert.Equal(["Kept/Kept.dll"], Written());
    }

    [Theory]
    [InlineData("..", "No plugin '..'")]
    [InlineData("", "No plugin ''")]
    [InlineData("../plugins", "No plugin")]
    [InlineData("Kpet", "Did you mean 'Kept'?")]
    [InlineData("rht", "shipped")]
    public void RemovingRefusesAnyOtherName(string name, string reason)
    {
        Root.Write("home/data/plugins/Kept/Kept.dll", "");
        Root.Write("shipped/Rht/Rht.dll", "");

        Assert.Contains(reason, Assert.Throws<UsageException>(() => Installer.Remove(name)).Message);
        Assert.Equal(2, Written().Length);
    }

    [Fact]
    public void RemovingALinkedPluginLeavesItsFilesAlone()
    {
        Toy();
        Directory.CreateDirectory(Plugins);
        Directory.CreateSymbolicLink(Path.Combine(Plugins, "Toy"), Root["source/built"]);

        Installer.Remove("Toy");

        Assert.Empty(Directory.GetFileSystemEntries(Plugins));
        Assert.True(File.Exists(Root["source/built/Toy.dll"]));
    }
}
