namespace AstroBeats.Experiments;

/// <summary>Reads a design from the columns of a user's table.</summary>
internal sealed class DesignTable
{
    private const int MostExamples = 3;

    private static readonly string[] RegionExtensions = [".roi", ".zip", ".tif", ".tiff", ".png"];

    private readonly MovieTable movies;
    private readonly UserTable table;
    private readonly int group;
    private readonly int subject;
    private readonly int phase;
    private readonly int batch;
    private readonly int frames;
    private readonly int region;

    public DesignTable(MovieTable movies)
    {
        this.movies = movies;
        table = movies.Table;
        group = table.Column("group", "condition", "treatment");
        subject = Filled("subject", "neuron", "cell", "subject_id", "neuron_id", "cell_id");
        phase = Filled("phase");
        batch = Filled("batch", "culture", "animal", "batch_id", "culture_id", "animal_id");
        frames = Filled("frames");
        region = Filled("region");
    }

    /// <summary>Whether the table gives anything to compare.</summary>
    public bool HasConditions => group >= 0 || phase >= 0;

    /// <exception cref="InputException">A row is incomplete, or the rows do not describe an experiment.</exception>
    public Design Read()
    {
        var warnings = new List<string>(ReadingDoubts());
        Func<UserRow, string> Names(int column, string what)
        {
            if (column < 0)
            {
                return _ => "";
            }

            var levels = new Levels(what, table.Rows.Select(row => movies.Cell(row, column)));
            warnings.AddRange(levels.Merged());
            warnings.AddRange(column == subject ? [] : levels.Suspects());
            warnings.AddRange(column == group || column == phase ? levels.MisplacedReference() : []);
            return row => levels[row[column]];
        }

        Func<UserRow, string> groupOf = Names(group, "group");
        Func<UserRow, string> subjectOf = Names(subject, "subject");
        Func<UserRow, string> phaseOf = Names(phase, "phase");
        Func<UserRow, string> batchOf = Names(batch, "batch");
        DesignRow[] rows =
        [
            .. table.Rows.Zip(Movies(), (row, movie) => WithRegion(row, new DesignRow(row.Line, movie, groupOf(row))
            {
                Subject = subjectOf(row),
                Phase = phaseOf(row),
                Batch = batchOf(row),
                Frames = FramesOf(row),
            })),
        ];
        return new DesignRules(table.Path).Understand(rows, [.. UnusedColumns()], warnings);
    }

    // A column that is empty throughout is as good as absent.
    private int Filled(params string[] names) =>
        names.Select(name => table.Column(name)).FirstOrDefault(column => table.Rows.Any(row => row[column].Length > 0), -1);

    private int[] UsedColumns() => [movies.MovieColumn, group, subject, phase, batch, frames, region];

    private IEnumerable<string> UnusedColumns() =>
        from column in Enumerable.Range(0, table.Header.Count).Except(UsedColumns())
        where table.Header[column].Length > 0 || table.Rows.Any(row => row[column].Length > 0)
        select table.Header[column].Length > 0 ? table.Header[column] : $"column {column + 1}, which has no name";

    private IEnumerable<string> ReadingDoubts()
    {
        string[] foreign =
        [
            .. table.Rows.SelectMany(row => UsedColumns().Select(column => row[column]))
                .Where(cell => !System.Text.Ascii.IsValid(cell)).Distinct().Take(MostExamples).Select(cell => $"'{cell}'"),
        ];
        if (table.GuessedEncoding is { } guess && foreign.Length > 0)
        {
            yield return $"{table.Path} is not Unicode, and was read as {guess.WebName}, which gives {Words.List(foreign)}. " +
                "If that is garbled, save the table as CSV UTF-8 or .xlsx, or name its code page with --encoding.";
        }

        if (table.Sheets.Count > 1)
        {
            yield return $"Only the sheet '{table.Sheets[0]}' was read, and not {Words.List(table.Sheets.Skip(1))}.";
        }
    }

    // Rows that name one file share one movie.
    private IEnumerable<ListedMovie> Movies()
    {
        ListedMovie[] listed = [.. table.Rows.Select(row => new ListedMovie(movies.Locate(row, movies.MovieColumn)))];
        Dictionary<string, ListedMovie> named =
            MovieTable.Named([.. listed.DistinctBy(movie => movie.FullPath)]).ToDictionary(movie => movie.FullPath);
        return listed.Select(movie => named[movie.FullPath]);
    }

    private Epoch FramesOf(UserRow row) => Epoch.Parse(UserTable.Plain(row[frames])) ?? throw new InputException(
        table.Path,
        $"Line {row.Line} has '{row[frames]}' as its frames.",
        "Give START:END, as in 0:300 or 300:. Where a spreadsheet turns that into a time, type 0-300. " +
        "If the column is not a part of the movie, rename it.");

    // A region is a file, one region of a file as in RoiSet.zip#cell2, or else the name of one of the result's regions.
    private DesignRow WithRegion(UserRow row, DesignRow read)
    {
        string typed = row[region];
        if (typed.Length > 0 && movies.Find(typed) is { } whole && File.Exists(whole))
        {
            return read with { Region = Path.ChangeExtension(typed, null), RegionFile = new RegionFile(whole, null) };
        }

        string[] parts = typed.Split('#', 2, StringSplitOptions.TrimEntries);
        if (!RegionExtensions.Contains(Path.GetExtension(parts[0]), StringComparer.OrdinalIgnoreCase))
        {
            return read with { Region = typed };
        }

        string file = movies.Find(parts[0]) ?? throw movies.Missing(row, parts[0]);
        return read with { Region = parts[^1], RegionFile = new RegionFile(file, parts[^1]) };
    }
}
