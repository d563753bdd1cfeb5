namespace AstroBeats.Reports;

/// <summary>Some text as outlines. Lengths are in heights of a capital from the start of its baseline, y downwards.</summary>
internal sealed record Letters(float Advance, Edge[] Edges);

/// <summary>A straight piece of an outline.</summary>
internal readonly record struct Edge(float FromX, float FromY, float ToX, float ToY)
{
    /// <summary>The pixels that closed outlines touch.</summary>
    public static Region Around(Edge[] edges)
    {
        int top = int.MaxValue;
        int left = int.MaxValue;
        int bottom = int.MinValue;
        int right = int.MinValue;
        foreach (Edge edge in edges)
        {
            top = Math.Min(top, (int)MathF.Floor(edge.FromY));
            left = Math.Min(left, (int)MathF.Floor(edge.FromX));
            bottom = Math.Max(bottom, (int)MathF.Ceiling(edge.FromY));
            right = Math.Max(right, (int)MathF.Ceiling(edge.FromX));
        }

        return edges.Length == 0 ? default : new Region(top, left, bottom - top, right - left);
    }

    public float XAt(float y) => FromX + ((ToX - FromX) * (y - FromY) / (ToY - FromY));

    /// <summary>The edge scaled by <paramref name="size"/>, then moved.</summary>
    public Edge Placed(float x, float y, float size) =>
        new(x + (FromX * size), y + (FromY * size), x + (ToX * size), y + (ToY * size));
}
