using System.Text;

namespace AstroBeats.Host.Tui;

/// <summary>The C# prompt's lines and answers, and whatever recipes and stages print.</summary>
internal sealed class Transcript
{
    private const int MostLines = 2000;

    private readonly Session session;
    private readonly List<(string Text, bool IsInput)> lines = [];
    private Lazy<Prompt> prompt;

    public Transcript(Session session)
    {
        this.session = session;
        prompt = NewPrompt();
        Writer = new LineWriter(line => session.Dispatcher.Post(() => Add(line, isInput: false)));
    }

    public IReadOnlyList<(string Text, bool IsInput)> Lines => lines;

    /// <summary>What has been typed, oldest first.</summary>
    public List<string> History { get; } = [];

    /// <summary>Stands in for standard output and error, which would otherwise write over the screen.</summary>
    public TextWriter Writer { get; }

    /// <summary>Evaluates a line against the result as it is now. If the line changes the pipeline, that is run.</summary>
    public void Evaluate(string line)
    {
        History.Add(line);
        Add(line, isInput: true);
        var current = prompt;
        var result = session.Findings?.Result;
        var before = session.Pipeline;
        session.Jobs.Submit("Evaluating", _ =>
        {
            Pipeline after = before.Clone();
            string answer = current.Value.Evaluate(line, result, after);
            return () =>
            {
                foreach (string part in answer.Length == 0 ? [] : answer.Split('\n'))
                {
                    Add(part, isInput: false);
                }

                if (!PipelineForm.AreAlike(before, after))
                {
                    session.Use(after);
                }
            };
        });
    }

    /// <summary>Starts afresh, without the variables, after a line that never ended.</summary>
    public void Restart() => prompt = NewPrompt();

    private Lazy<Prompt> NewPrompt() => new(() => new Prompt(session.Options.Recipes(default)));

    private void Add(string text, bool isInput)
    {
        lines.Add((text.TrimEnd(), isInput));
        lines.RemoveRange(0, Math.Max(0, lines.Count - MostLines));
    }

    private sealed class LineWriter(Action<string> written) : TextWriter
    {
        private readonly StringBuilder line = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value)
        {
            if (value != '\n')
            {
                line.Append(value);
                return;
            }

            written(line.ToString());
            line.Clear();
        }
    }
}
