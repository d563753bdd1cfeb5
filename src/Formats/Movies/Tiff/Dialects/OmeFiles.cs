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
    private readonly string? ownName;

    public OmeFiles(TiffIndex own, string? ownUuid, List<XElement> images, Findings findings, InputFiles files)
    {
        this.findings = findings;
        this.files = files;
        indexes[Own] = own;
        List<XElement> references =
            [.. images.SelectMany(pixels => pixels.Children("TiffData")).SelectMany(data => data.Children("UUID"))];
        foreach (XElement reference in references.Where(reference => reference.Text("FileName") is not null))
        {
            namesByUuid.TryAdd(reference.Value, reference.Text("FileName")!);
        }

        // A renamed file is known by its UUID, or by being the only one of its set.
        List<string> names = [.. references.Select(Written).Distinct()];
        List<string> byUuid = [.. references.Where(reference => reference.Value == ownUuid).Select(Written).Distinct()];
        ownName = byUuid is [string same] ? same : names is [string only] ? only
            : names.Find(name => Beside("", name) == Path.GetFileName(findings.Path));
        if (names.Count > 0 && ownName is null)
        {
            throw new InputException(
                findings.Path, "It is a renamed file of an OME-TIFF set.", $"Restore the names: {Wording.List(names)}.");
        }

        findings.Files.AddRange(
            names.Where(name => name != ownName).Select(name => Beside(findings.Path, name)).Where(File.Exists));
    }

    /// <summary>The path of a file that the metadata names. Only the movie's own folder is looked in.</summary>
    public static string Beside(string path, string name) =>
        Path.Combine(Path.GetDirectoryName(path) ?? "", name[(name.AsSpan().LastIndexOfAny('/', '\\', '\0') + 1)..]);

    /// <summary>The file that a TiffData element points into.</summary>
    public string NameOf(XElement data) =>
        data.Children("UUID").Select(Written).FirstOrDefault() is { } name && name != ownName ? name : Own;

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

    private string Written(XElement reference) =>
        reference.Text("FileName") ?? namesByUuid.GetValueOrDefault(reference.Value, reference.Value);
}
