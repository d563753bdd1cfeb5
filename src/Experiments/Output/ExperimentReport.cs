using System.Text;
using AstroBeats.Engine;
using AstroBeats.Reports;

namespace AstroBeats.Experiments;

/// <summary>An experiment's answer as text, and as a folder of tables, figures and one page.</summary>
internal sealed class ExperimentReport(Experiment experiment)
{
    public const string Effects = "effects.csv";
    public const string FigureFolder = "figures";
    public const string TraceFolder = "traces";

    private const string ByGroup = "effects_by_group.csv";
    private const string Subjects = "comparison_subjects.csv";
    private const string Events = "comparison_events.csv";
    private const string Synapses = "comparison_synapses.csv";
    private const string Changes = "comparison_changes.csv";
    private const string Fields = "comparison_fields.csv";
    private const int TextColumns = 3;

    private readonly Design design = experiment.Design;
    private readonly Comparison comparison = ConditionComparison.Of(experiment.Design, experiment.Stretches);

    public IEnumerable<string> Warnings => ExperimentDoubts.Of(experiment).Concat(design.IsPlain ? comparison.Warnings : []);

    /// <summary>The paper's table and tests, which take every movie as independent.</summary>
    public string PlainText => comparison.ToText();

    /// <summary>The primary measure in every term, the others in the main one, the synapses, and last the answer.</summary>
    public string ToText()
    {
        string main = Contrast.MainTerm(design);
        Effect[] shown = [.. experiment.Effects.Where(effect => effect.IsPrimary || effect.Contrast.Term == main)];
        IEnumerable<string> notes =
            from effect in shown
            where effect.Note.Length > 0
            group effect.Variable.Name by effect.Note into names
            select $"{string.Join("; ", names.Distinct())} ({names.Key}).";
        string table = TextTable.Format(EffectText.Rows(shown).Select(row => row[..^1]), TextColumns);
        string fates = experiment.Changes.Count > 0 ? TextTable.Format(SynapseTables.Overview(experiment.Changes)) + "\n" : "";
        static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => TextTable.Format([[line]])));
        return $"{table}{Lines(notes)}\n{fates}{Lines(experiment.Answers.Select(EffectText.Answer))}";
    }

    /// <param name="warnings">All that the user was warned of, for the page.</param>
    /// <param name="open">Opens a film's movie again, for its traces.</param>
    /// <param name="cancellation">Stops the reading of a movie.</param>
    public OutputSet ToFiles(IEnumerable<string> warnings, Func<Film, Recording> open, CancellationToken cancellation = default)
    {
        var files = new OutputSet();
        foreach (Film film in experiment.Films.Where(film => design.HasPhases && film.HasMovie))
        {
            files.Add($"{files.FreeStem($"{TraceFolder}/{Figure.Slug(film.Name)}", ".csv")}.csv", stream =>
            {
                using Recording recording = open(film);
                SiteTraces.Of(film.Result, recording.Movie, PlacesIn(film), cancellation).Write(stream);
            });
        }

        AddTables(files);
        files.Add(ComparisonFiles.Report, PageOf(files, warnings).Write);
        return files;
    }

    // Adds a figure's two files, and gives its card for the page.
    private static string Export(OutputSet files, Figure figure)
    {
        string stem = files.FreeStem($"{FigureFolder}/{figure.Name}", ".svg");
        string svg = figure.ToSvg();
        files.Add($"{stem}.svg", stream => stream.Write(Encoding.UTF8.GetBytes(svg)));
        files.Add($"{stem}.csv", figure.Numbers);
        return ComparisonPage.FigureCard(figure, svg, stem);
    }

    private IEnumerable<TracedPlace> PlacesIn(Film film) =>
        from synapse in experiment.Synapses
        from activity in synapse.Activities.Where(activity => activity.Stretch.Film == film && activity.Seconds > 0).Take(1)
        select new TracedPlace(synapse.Name, activity.Y, activity.X);

    private void AddTables(OutputSet files)
    {
        if (design.IsPlain)
        {
            ComparisonFiles.AddTables(files, comparison);
        }
        else
        {
            files.Add(ComparisonFiles.Movies, ConditionComparison.MovieTable(experiment, comparison));
            files.Add(ComparisonFiles.Summary, ConditionComparison.SummaryTable(experiment, comparison));
        }

        files.Add(Effects, EffectTables.Of(experiment.Effects));
        files.Add(Subjects, EffectTables.Subjects(design, experiment.Measures));
        files.Add(Events, SynapseTables.Events(experiment));
        files.Add(Synapses, SynapseTables.Synapses(experiment));
        if (design.HasPhases)
        {
            files.Add(Changes, SynapseTables.Changes(experiment.Changes));
            files.Add(Fields, SynapseTables.Fields(experiment.Fields));
        }

        if (design.HasPhases && design.HasGroups)
        {
            files.Add(ByGroup, EffectTables.Of(experiment.EffectsByGroup));
        }
    }

    private ComparisonPage PageOf(OutputSet files, IEnumerable<string> warnings)
    {
        var figures = new ExperimentFigures(experiment);
        string Cards(IEnumerable<Figure> shown) => ComparisonPage.Gallery([.. shown.Select(figure => Export(files, figure))]);
        string answer = ComparisonPage.Answer(experiment.Answers.Select(EffectText.Answer), DesignText.Lines(design));
        string fates = experiment.Changes.Count > 0 ? ComparisonPage.TableCard(SynapseTables.Overview(experiment.Changes)) : "";
        PageSection[] sections =
        [
            new("Answer", answer + Cards(figures.Subjects.Take(1).Concat(figures.Effects.Take(1)))),
            new("Effects", ComparisonPage.TableCard(EffectText.Rows(experiment.Effects)) + Cards(figures.Effects.Skip(1))),
            new("Subjects", Cards(figures.Subjects.Skip(1))),
            new("Events", Cards(figures.Events)),
            new("Synapses", fates + Cards(figures.Synapses)),
        ];
        string subtitle = $"{Words.Count(experiment.Films.Count, "movie")}: {string.Join(", ", comparison.Groups)}";
        ComparisonPage page = ComparisonFiles.PageOf(comparison, "Comparison of groups", subtitle, warnings) with
        {
            Methods = [.. ExperimentMethods.Paragraphs(experiment)],
        };
        return design.IsPlain ? page with { LaterSections = sections } : page with
        {
            Title = "Experiment",
            FirstSections = sections,
            Plots = [],
            Tests = [],
            Movies = ConditionComparison.MovieTable(experiment, comparison),
        };
    }
}
