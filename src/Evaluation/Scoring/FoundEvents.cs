using System.Globalization;

namespace AstroBeats.Evaluation;

/// <summary>Detections to evaluate: a result folder, or another program's table of events.</summary>
/// <param name="Events">With their voxels, if a label stack is beside the table.</param>
/// <param name="Folder">Where they are.</param>
internal sealed record FoundEvents(Events Events, string Folder)
{
    private const string RowColumn = "row";

    private IReadOnlyList<TrueEvent>? rows;

    /// <summary>Null for another program's table.</summary>
    public RunRecord? Record { get; private init; }

    public int? ActionPotentials { get; private init; }

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public TruthContext Context => Record is null ? new TruthContext() : TruthContext.Of(Record.Input, Record.Calibration);

    /// <summary>A detection's id in its own table.</summary>
    public object IdOf(Transient found) => rows is null ? found.Id : rows[(int)found[RowColumn]].Id;

    public static FoundEvents Read(string path, CancellationToken cancellation)
    {
        string folder = ResultReader.FolderOf(path);
        string table = Directory.Exists(folder) ? Path.Combine(folder, ResultFiles.Events) : path;
        if (ResultReader.IsResult(folder) || !File.Exists(table))
        {
            MovieResult result = ResultReader.Read(folder, masks: true, cancellation);
            return new(result.Detected, folder) { Record = result.Record, ActionPotentials = result.ActionPotentials.Count };
        }

        string Beside(string name) => Directory.Exists(folder) ? Path.Combine(folder, name) : "";
        GroundTruth listed = TruthTable.Read(table, new TruthContext());
        string labels = Beside(ResultFiles.Labels);
        Dictionary<int, List<Voxel>> masks = File.Exists(labels) ? Shape.ReadAll(labels, new TruthContext(), cancellation) : [];
        Transient ToEvent(TrueEvent row, int index)
        {
            List<Voxel>? mask = int.TryParse(row.Id, CultureInfo.InvariantCulture, out int id)
                ? masks.GetValueOrDefault(id)
                : null;
            return new Transient(row.Voxel, mask?.ToArray()) { Kind = row.Kind ?? EventKinds.Unclassified }.With(
                RowColumn,
                index);
        }

        var events = new Events(listed.Events.Select(ToEvent));
        string spikes = Beside(ResultFiles.ActionPotentials);
        return new(events, Path.GetDirectoryName(Path.GetFullPath(table))!)
        {
            rows = listed.Events,
            Warnings = listed.Warnings,
            ActionPotentials = File.Exists(spikes) ? TableRow.ReadAll(spikes).Rows.Count : null,
        };
    }
}
