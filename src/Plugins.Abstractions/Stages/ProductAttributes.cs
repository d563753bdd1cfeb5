namespace AstroBeats;

/// <summary>Ties a stage to a product, so that a wrong pipeline is refused before any frame is read.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public abstract class ProductAttribute : Attribute
{
    private protected ProductAttribute(Type product) => Product = product;

    /// <summary>The product's type.</summary>
    public Type Product { get; }
}

/// <summary>An earlier stage must make <typeparamref name="T"/>. The <see cref="Movie"/> is always there.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class NeedsAttribute<T>() : ProductAttribute(typeof(T))
    where T : class;

/// <summary>The stage reads <typeparamref name="T"/> if an earlier stage makes it, and works without it.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class UsesAttribute<T>() : ProductAttribute(typeof(T))
    where T : class;

/// <summary>The stage sets <typeparamref name="T"/>, replacing any earlier one.</summary>
[AttributeUsage(AttributeTargets.Class, AllowMultiple = true)]
public sealed class MakesAttribute<T>() : ProductAttribute(typeof(T))
    where T : class;
