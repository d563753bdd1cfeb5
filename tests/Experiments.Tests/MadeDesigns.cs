using MathNet.Numerics.Distributions;

namespace AstroBeats.Experiments.Tests;

/// <summary>Designs and their readings, made without movies.</summary>
internal static class MadeDesigns
{
    /// <summary>Rows of "movie group subject phase batch frames", where a dash or a missing word is an empty cell.</summary>
    public static Design Parse(params IEnumerable<string> lines)
    {
        DesignRow RowOf(string line, int index)
        {
            string[] words = line.Split(' ');
            string Word(int column) => column < words.Length && words[column] != "-" ? words[column] : "";
            return new DesignRow(index + 2, new ListedMovie(Word(0) + ".tif") { Name = Word(0) }, Word(1))
            {
                Subject = Word(2),
                Phase = Word(3),
                Batch = Word(4),
                Frames = Epoch.Parse(Word(5)),
            };
        }

        return new DesignRules("design.csv").Understand([.. lines.Select(RowOf)], [], []);
    }

    /// <param name="batches">A word for each batch, with a letter for the group of each of its subjects: "AAB AB".</param>
    /// <param name="phases">How often each subject is filmed.</param>
    public static Design Of(string batches, int phases) => Parse(
        from batch in batches.Split(' ').Index()
        from subject in batch.Item.Index()
        from phase in Enumerable.Range(0, phases)
        let name = $"b{batch.Index}s{subject.Index}"
        select $"{name}p{phase} {subject.Item} {name} {(phases > 1 ? $"p{phase}" : "-")} b{batch.Index}");

    /// <summary>
    /// A rate and an amplitude that vary between batches, subjects and recordings. The treatment multiplies them in every
    /// later group and later phase; in a design with only one of those factors, in its later levels.
    /// </summary>
    public static (Variable Rate, Variable Amplitude) Draw(Design design, double effect, Random random)
    {
        double Factor(double deviation) => LogNormal.Sample(random, 0, deviation);
        Dictionary<string, double> batches = design.Batches.ToDictionary(batch => batch, _ => Factor(0.4));

        // Where a whole batch is treated, it also responds in its own way.
        bool byBatch = design.Groups.Any(group => design.LayoutOf(group) == Layout.ByBatch);
        Dictionary<string, double> responses = design.Batches.ToDictionary(batch => batch, _ => byBatch ? Factor(0.2) : 1);
        var rates = new Dictionary<(string, string), Reading>();
        var amplitudes = new Dictionary<(string, string), Reading>();
        foreach (DesignSubject subject in design.Subjects)
        {
            double level = batches[subject.Batch] * Factor(0.5);
            foreach (string phase in design.Phases)
            {
                bool isLater = phase != design.Phases[0];
                bool isTreated = (!design.HasGroups || subject.Group != design.Groups[0]) && (!design.HasPhases || isLater);
                double scale = level * Factor(0.15) * (isTreated ? effect : 1) * (isLater ? responses[subject.Batch] : 1);
                double minutes = 0.5 + random.NextDouble();
                int events = Poisson.Sample(random, 30 * scale * minutes);
                rates[(subject.Name, phase)] = Reading.Rate(events, minutes);
                amplitudes[(subject.Name, phase)] =
                    Reading.Median(Sample.Of(Enumerable.Range(0, Math.Min(events, 25)).Select(_ => scale * Factor(0.5))));
            }
        }

        return (new Variable("rate", "Rate", rates) { IsRate = true }, new Variable("amplitude", "Amplitude", amplitudes));
    }
}
