namespace AstroBeats.Plugins;

/// <summary>The rows, or the columns, of one frame that do not show the specimen.</summary>
/// <param name="Border">How many lines at each end wrapped round from the other.</param>
/// <param name="Start">The first line of a tear.</param>
/// <param name="End">One past its last; 0 when there is none.</param>
internal sealed record LostLines(int Border, int Start, int End)
{
    // A line is lost when it shows less than this share of the contrast that the rest of the frame gives it.
    // On a torn frame a line counts with less than the second, as a dendrite that lies along the tear still matches itself.
    private const float LeastShare = 0.5f;
    private const float LeastShareWhenTorn = 0.8f;

    // The loss must be this many times the line's usual scatter.
    private const float Significance = 6;

    // A line whose gain scatters more than this has too little structure, or too much activity, to be judged.
    private const float MostScatter = 0.14f;

    // Lines with too little structure to tell lie beside those that can.
    private const int Guard = 3;

    // A border is at most this part of the side. Elsewhere, fewer lost lines than this are chance.
    private const int BorderParts = 10;
    private const int FewestTorn = 3;

    public static LostLines None { get; } = new(0, 0, 0);

    public bool IsTorn => End > 0;

    public static LostLines Find(LineModel model, LineFit fit)
    {
        // The frame's gain is that of its better lines, so that a tear may take most of it.
        // One cell's flash raises the gain of its own lines, and takes nothing from the others.
        float frameGain = Math.Min(1, fit.Spread.High);
        List<int> lost = Below(model, fit, frameGain, LeastShare);
        if (lost.Count == 0 || fit.Spread.IsFlash || frameGain < LeastShare)
        {
            return None;
        }

        int lines = model.Lines;
        int Depth(int line) => Math.Min(line + 1, lines - line);
        bool ReachesEdge(int line)
        {
            Range strip = 2 * line < lines ? ..(line + 1) : line..;
            ReadOnlySpan<float> contrasts = model.Contrasts.AsSpan(strip);
            return Reductions.Dot(contrasts, fit.Gains.AsSpan(strip)) < LeastShare * frameGain * Reductions.Sum(contrasts);
        }

        List<int> outer = lost.FindAll(line => Depth(line) <= lines / BorderParts);
        if (lost.Count - outer.Count < FewestTorn)
        {
            // A side that no dendrite crosses has nothing to lose, yet receives what wraps round from the other.
            List<int> border = outer.FindAll(ReachesEdge);
            return border.Count == 0 ? None : new LostLines(border.Max(Depth) + 1, 0, 0);
        }

        // The tear goes on for as long as no line plainly shows the specimen in place.
        bool MayBeTorn(int line) =>
            Significance * model.GainScatter[line] >= 1 - LeastShare || fit.Gains[line] <= LeastShareWhenTorn * frameGain;
        List<int> torn = Below(model, fit, frameGain, LeastShareWhenTorn);
        int start = torn[0] - Enumerable.Range(0, torn[0]).Reverse().TakeWhile(MayBeTorn).Count();
        int end = torn[^1] + 1 + Enumerable.Range(torn[^1] + 1, lines - torn[^1] - 1).TakeWhile(MayBeTorn).Count();
        return new LostLines(0, Math.Max(0, start - Guard), Math.Min(lines, end + Guard));
    }

    /// <summary>Both borders and the tear, of a frame with this many lines.</summary>
    public (int Start, int End)[] Stretches(int lines) =>
        this == None ? [] : [(0, Border), (lines - Border, lines), (Start, End)];

    private static List<int> Below(LineModel model, LineFit fit, float frameGain, float share)
    {
        var lines = new List<int>();
        for (int line = 0; line < fit.Gains.Length; line++)
        {
            float expected = model.UsualGains[line] * frameGain;
            if (fit.Gains[line] < share * expected
                && fit.Kept[line] < (1 + share) / 2 * frameGain
                && expected - fit.Gains[line] > Significance * model.GainScatter[line]
                && model.UsualGains[line] > LeastShare
                && model.GainScatter[line] < MostScatter)
            {
                lines.Add(line);
            }
        }

        return lines;
    }
}
