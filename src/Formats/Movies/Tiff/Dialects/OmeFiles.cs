using System.Xml.Linq;

namespace AstroBeats.Formats;

/// <summary>The files of an OME-TIFF set, each indexed when one of its pages is first needed.</summary>
internal sealed class OmeFiles
{
    /// <summary>The name that stands for the file that was opened, whatever it is called now.</summary>
    public const string Own = "";

    private readonly Dictionary<string, TiffIndex?> indexes = [];
    private readonly Dictionary<string, string> namesByUuid = [];
    private readonly Findings findings;
    private readonly InputFiles files;
    private readonly string? ownUuid;
    private readonly bool alone;

    public OmeFiles(TiffIndex own, string? ownUuid, List<XElement> images, Findings findings, InputFiles files)
    {
        (this.findings, this.files, this.ownUuid, indexes[Own]) = (findings, files, ownUuid, own);
        List<XElement> references = [.. images.SelectMany(pixels => pixels.Children("TiffData")).SelectMany(data => data.Children("UUID"))];
        foreach (XElement reference in references.Where(reference => reference.Text("FileName") is not null))
        {
            namesByUuid.TryAdd(reference.Value, reference.Text("FileName")!);
        }

        // A set of one file is this file, even if it has been renamed.
        alone = references.DistinctBy(reference => reference.Text("FileName") ?? reference.Value).Count() <= 1;
        List<string> names = [.. references.Select(NameOf).Distinct()];
        if (names.Count > 0 && !names.Contains(Own))
        {
            throw new InputException(
                findings.Path, "It is one of a set of OME-TIFF files, but has been renamed.", $"Restore the names: {Wording.List(names)}.");
        }

        findings.Files.AddRange(names.Where(name => name != Own).Select(name => Beside(findings.Path, name)).Where(File.Exists));
    }

    /// <summary>The path of a file that the metadata names. Only the movie's own folder is looked in.</summary>
    public static string Beside(string path, string name) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", name[(name.AsSpan().LastIndexOfAny('/', '\\', '\0') + 1)..]);

    public string NameOf(XElement? reference)
    {
        string? name = reference?.Text("FileName") ?? namesByUuid.GetValueOrDefault(reference?.Value ?? "");
        bool own = reference is null || alone || (reference.Value == ownUuid && namesByUuid.GetValueOrDefault(ownUuid, "") == (name ?? ""))
            || Path.GetFileName(Beside("", name ?? "")) == Path.GetFileName(findings.Path);
        return own ? Own : name ?? reference!.Value;
    }

    /// <summary>Null when the file is missing or unreadable, which is then recorded as damage.</summary>
    public TiffIndex? IndexOf(string name)
    {
        if (!indexes.TryGetValue(name, out TiffIndex? index))
        {
            string path = Beside(findings.Path, name);
            try
            {
                index = new TiffIndex(files.Open(path));
            }
            catch (InputException exception)
            {
                findings.Damage ??= $"The movie goes on in {name}, which cannot be read. {Wording.CauseOf(exception, path)}";
            }

            indexes[name] = index;
        }

        return index;
    }
}
