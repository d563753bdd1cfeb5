namespace AstroBeats.Engine;

/// <summary>The outcome of one rule for one stage. <paramref name="Failure"/> is null when the stage keeps the rule.</summary>
internal sealed record RuleOutcome(string Stage, string Rule, string? Failure)
{
    public override string ToString() => $"{Stage}, {Rule}: {Failure ?? "passed"}";
}

/// <summary>The rules that the host relies on every stage to keep.</summary>
internal static class Conformance
{
    private static readonly (string Name, Func<StageTrial, string?> Failure)[] Rules =
    [
        ("declarations", DeclarationRule.Failure),
        ("products", ProductRule.Failure),
        ("determinism", Determinism),
        ("cancellation", CancellationRule.Failure),
        ("empty movies", trial => Survives(trial, Scene.Typical with { Constant = 0 }, Scene.Typical with { Constant = 100 })),
        ("tiny movies", trial =>
            Survives(trial, new(3, 1, 1), new(3, 2, 3), new(4, 1, 40), new(5, 40, 1), new(20, 20, 20), new(60, 5, 5))),
    ];

    /// <summary>Tries each rule in turn. <paramref name="suppliers"/> make the products that are a plugin's own.</summary>
    public static IEnumerable<RuleOutcome> Check(IStage stage, IReadOnlyList<IStage> suppliers)
    {
        var trial = new StageTrial(stage, suppliers);
        return Rules.Select(rule => new RuleOutcome(trial.Descriptor.Name, rule.Name, Attempt(() => rule.Failure(trial))));
    }

    /// <summary>The rule's failure, or whatever was thrown: a lazy product runs a stranger's code long after the stage.</summary>
    public static string? Attempt(Func<string?> rule)
    {
        try
        {
            return rule();
        }
        catch (Exception exception)
        {
            Exception cause = exception is StageException ? exception.InnerException! : exception;
            return cause is InputException or UsageException or InvalidOperationException
                ? cause.Message
                : $"{cause.GetType().Name}: {cause.Message}";
        }
    }

    private static string? Determinism(StageTrial trial)
    {
        // Long and tall enough to be cut into several pieces, and held in memory because it is read so often.
        Dictionary<Type, object> inputs = trial.Inputs(new Scene(307, 139, 37));
        static Movie Stored(FrameSource source) =>
            Movie.FromArray(source.Read(source.Bounds), source.Frames, source.Height, source.Width);
        inputs[typeof(Movie)] = Stored((Movie)inputs[typeof(Movie)]);
        if (trial.Descriptor.Needs.Contains(typeof(SignalMap)) && inputs[typeof(SignalMap)] is ComputedMap map)
        {
            inputs[typeof(SignalMap)] = SignalMap.FromMovie(Stored(map));
        }

        StageExecution first = trial.Run(inputs, 1, CancellationToken.None);
        foreach (int threads in (int[])[1, 2, 7])
        {
            if (ProductDigest.Difference(first, trial.Run(inputs, threads, CancellationToken.None)) is { } what)
            {
                return threads == 1
                    ? $"Two runs on the same movie differ in {what}. Seed any random numbers, and keep nothing in static fields."
                    : $"1 and {threads} threads differ in {what}. " +
                        "Give each piece of work its own output, and join them in order.";
            }
        }

        return null;
    }

    private static string? Survives(StageTrial trial, params Scene[] scenes) => scenes
        .Select(scene => Attempt(() => Survives(trial, scene)) is { } failure ? $"On {scene}: {failure}" : null)
        .FirstOrDefault(failure => failure is not null);

    private static string? Survives(StageTrial trial, Scene scene)
    {
        try
        {
            StageExecution execution = trial.Run(scene, threads: 2);
            return ProductRule.Flaw(execution) ?? (scene.Constant is not null
                && execution.Outputs.Values.Any(product =>
                    product is Detections { Count: > 0 } or Events { Count: > 0 } or ActionPotentials { Count: > 0 })
                    ? "It found something where nothing happens."
                    : null);
        }
        catch (InputException)
        {
            // Telling the user why a movie cannot be analysed is as good as analysing it.
            return null;
        }
    }
}
