namespace AstroBeats.Imaging;

/// <summary>Finds stretches of frames, rows or columns.</summary>
public static class Runs
{
    /// <summary>The stretches of 0 to <paramref name="count"/> − 1 in which a test holds, in order.</summary>
    /// <param name="count">The number of indices.</param>
    /// <param name="holds">The test.</param>
    /// <param name="gap">Stretches with at most this many indices between them are joined.</param>
    public static List<(int Start, int End)> Where(int count, Func<int, bool> holds, int gap = 0)
    {
        var runs = new List<(int Start, int End)>();
        for (int index = 0; index < count; index++)
        {
            if (!holds(index))
            {
                continue;
            }

            if (runs.Count > 0 && index - runs[^1].End <= gap)
            {
                runs[^1] = (runs[^1].Start, index + 1);
            }
            else
            {
                runs.Add((index, index + 1));
            }
        }

        return runs;
    }
}
