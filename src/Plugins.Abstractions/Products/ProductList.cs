using System.Collections;

namespace AstroBeats;

/// <summary>A product that is a fixed list.</summary>
/// <typeparam name="T">The items' type.</typeparam>
public abstract class ProductList<T> : IReadOnlyList<T>
{
    private readonly T[] items;

    private protected ProductList(IEnumerable<T> items) => this.items = [.. items];

    /// <inheritdoc/>
    public int Count => items.Length;

    /// <inheritdoc/>
    public T this[int index] => items[index];

    /// <inheritdoc/>
    public IEnumerator<T> GetEnumerator() => ((IEnumerable<T>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
