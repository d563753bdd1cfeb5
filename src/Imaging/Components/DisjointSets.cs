namespace AstroBeats.Imaging;

/// <summary>Groups of items that can be joined. A group is named by its least item, whatever the order of the joins.</summary>
public sealed class DisjointSets
{
    private readonly int[] parents;

    /// <summary>The items 0 to <paramref name="count"/> − 1, each in a group of its own.</summary>
    public DisjointSets(int count)
    {
        parents = new int[count];
        for (int i = 0; i < count; i++)
        {
            parents[i] = i;
        }
    }

    /// <summary>The least item of the item's group.</summary>
    public int Find(int item)
    {
        while (parents[item] != item)
        {
            // Pointing each item at its grandparent keeps later searches short.
            parents[item] = parents[parents[item]];
            item = parents[item];
        }

        return item;
    }

    /// <summary>Each item's group, numbered from 0 in order of their least items.</summary>
    public int[] Number(out int count)
    {
        int[] numbers = new int[parents.Length];
        count = 0;
        for (int item = 0; item < numbers.Length; item++)
        {
            numbers[item] = Find(item) == item ? count++ : numbers[Find(item)];
        }

        return numbers;
    }

    /// <summary>Joins the groups of two items.</summary>
    public void Join(int a, int b)
    {
        int first = Find(a);
        int second = Find(b);
        parents[Math.Max(first, second)] = Math.Min(first, second);
    }
}
