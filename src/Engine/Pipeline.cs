using System.Collections;

namespace AstroBeats.Engine;

/// <summary>The stages to run on a movie, in order. It names no file, so one pipeline serves any movie.</summary>
public sealed class Pipeline : IReadOnlyList<IStage>
{
    /// <inheritdoc/>
    public int Count => Stages.Count;

    /// <summary>The name or path of the recipe that built it, for the run record.</summary>
    internal string Recipe { get; set; } = "";

    /// <summary>What the recipe engine knows of that recipe's source.</summary>
    internal object? Origin { get; set; }

    internal List<IStage> Stages { get; private init; } = [];

    /// <inheritdoc/>
    public IStage this[int index] => Stages[index];

    /// <summary>Appends a stage.</summary>
    public void Add(IStage stage) => Insert(Count, stage);

    /// <summary>The stage of this type, so that its parameters can be changed.</summary>
    public T Get<T>()
        where T : IStage => (T)Stages[IndexOf<T>()];

    /// <summary>Puts another stage in the place of the one of this type.</summary>
    public void Replace<T>(IStage stage)
        where T : IStage
    {
        int index = IndexOf<T>();
        Insert(index, stage);
        Stages.RemoveAt(index + 1);
    }

    /// <summary>Takes out the stage of this type.</summary>
    public void Remove<T>()
        where T : IStage => Stages.RemoveAt(IndexOf<T>());

    /// <summary>Inserts a stage before the one of this type.</summary>
    public void InsertBefore<T>(IStage stage)
        where T : IStage => Insert(IndexOf<T>(), stage);

    /// <summary>Inserts a stage after the one of this type.</summary>
    public void InsertAfter<T>(IStage stage)
        where T : IStage => Insert(IndexOf<T>() + 1, stage);

    /// <summary>Sets a parameter from text, as <c>--set</c> does: <c>Set("Dbscan.Threshold", "5")</c>.</summary>
    public void Set(string name, string value)
    {
        var (stage, parameter) = Find(name);
        parameter.SetText(stage, value);
    }

    /// <summary>A pipeline with copies of these stages, which can be changed without changing this one.</summary>
    public Pipeline Clone() => new() { Recipe = Recipe, Origin = Origin, Stages = Stages.ConvertAll(StageState.SeparateCopy) };

    /// <inheritdoc/>
    public IEnumerator<IStage> GetEnumerator() => Stages.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The stage and parameter that a name such as <c>Dbscan.Threshold</c> means, in any letter case.</summary>
    internal (IStage Stage, ParameterDescriptor Parameter) Find(string name)
    {
        if (name.Trim().Split('.') is not [string stageName, string parameterName])
        {
            string? nearest = Spelling.Nearest(
                name,
                Stages.SelectMany(s => StageDescriptor.Of(s).Parameters).Select(p => p.FullName));
            throw new UsageException($"'{name}' is not of the form Stage.Parameter, as in {nearest ?? "Dbscan.Threshold"}.");
        }

        IStage stage = Stages[IndexOf(stageName, s => s.GetType().Name.Equals(stageName, StringComparison.OrdinalIgnoreCase))];
        return (stage, StageDescriptor.Of(stage).Parameter(parameterName));
    }

    private void Insert(int index, IStage stage)
    {
        ArgumentNullException.ThrowIfNull(stage);
        Stages.Insert(index, stage);
    }

    private int IndexOf<T>() => IndexOf(typeof(T).Name, stage => stage is T);

    private int IndexOf(string name, Predicate<IStage> matches)
    {
        int index = Stages.FindIndex(matches);
        if (index < 0)
        {
            string help = Count == 0
                ? "It is empty: start the recipe with #load \"default.csx\", or add the stage."
                : Spelling.Suggest(name, Stages.Select(s => s.GetType().Name));
            throw new UsageException($"The pipeline has no stage '{name}'. {help}");
        }

        return Stages.FindLastIndex(matches) == index
            ? index
            : throw new UsageException(
                $"The pipeline has more than one {name}. In a recipe, reach the one you mean as Pipeline[index].");
    }
}
