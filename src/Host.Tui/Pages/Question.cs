namespace AstroBeats.Host.Tui;

/// <summary>An answer on offer.</summary>
/// <param name="Text">What it puts in the field.</param>
/// <param name="Note">Shown beside it.</param>
/// <param name="IsFinal">False for one that only leads on to more, such as a folder.</param>
internal sealed record Choice(string Text, string Note = "", bool IsFinal = true)
{
    /// <summary>How it is listed.</summary>
    public string Label { get; init; } = Text;

    public static IEnumerable<Choice> Fitting(string typed, IEnumerable<Choice> choices) =>
        choices.Where(choice => choice.Text.Contains(typed.Trim(), StringComparison.OrdinalIgnoreCase));
}

/// <summary>A line to be typed at the foot of the screen, with a list of answers above it that narrows as it is typed.</summary>
/// <param name="label">What is asked.</param>
/// <param name="answer">Takes the answer. If it throws, the error is shown and the question stays.</param>
internal sealed class Question(string label, Action<string> answer)
{
    private List<Choice>? choices;

    public string Label => label;

    public string Text
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                choices = null;
                Index = 0;
            }
        }
    } = "";

    /// <summary>Shown above the field.</summary>
    public string Help { get; init; } = "";

    /// <summary>The answers to offer for what has been typed.</summary>
    public Func<string, IEnumerable<Choice>> Offer { get; init; } = _ => [];

    /// <summary>Whether typing replaces the first text, rather than adding to it.</summary>
    public bool SelectsText { get; init; }

    public int Index { get; private set; }

    /// <summary>The answers on offer. One that is typed out in full comes first.</summary>
    public List<Choice> Choices => choices ??=
        [.. Offer(Text).OrderBy(choice => !choice.Text.Equals(Text, StringComparison.OrdinalIgnoreCase) || Text.EndsWith('/'))];

    /// <summary>A question that is answered from a list.</summary>
    public static Question Among(string label, IEnumerable<Choice> choices, Action<string> answer) =>
        new(label, answer) { Offer = typed => Choice.Fitting(typed, choices) };

    public void Select(int index) => Index = Math.Max(0, Math.Min(index, Choices.Count - 1));

    public void Complete() => Text = Choices.ElementAtOrDefault(Index)?.Text ?? Text;

    /// <summary>Answers with the selected choice, or else with the text. Returns false if the choice only led on.</summary>
    public bool Submit()
    {
        Choice chosen = Choices.ElementAtOrDefault(Index) ?? new Choice(Text);
        if (chosen.IsFinal)
        {
            answer(chosen.Text);
        }
        else
        {
            Text = chosen.Text;
        }

        return chosen.IsFinal;
    }
}
