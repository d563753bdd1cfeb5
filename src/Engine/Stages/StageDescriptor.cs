using System.Reflection;
using System.Runtime.CompilerServices;

namespace AstroBeats.Engine;

/// <summary>What a stage's class declares: its description, products and parameters.</summary>
internal sealed class StageDescriptor
{
    private static readonly ConditionalWeakTable<Type, StageDescriptor> Known = [];

    private StageDescriptor(Type type)
    {
        Type = type;
        Description = type.GetCustomAttribute<StageAttribute>()?.Description ?? "";
        ProductAttribute[] products = [.. type.GetCustomAttributes<ProductAttribute>()];
        Type[] Declared(Type kind) =>
            [.. products.Where(p => p.GetType().GetGenericTypeDefinition() == kind).Select(p => p.Product)];
        Needs = Declared(typeof(NeedsAttribute<>));
        Uses = Declared(typeof(UsesAttribute<>));
        Makes = Declared(typeof(MakesAttribute<>));
        Parameters = [.. type.GetProperties().Select(Describe).OfType<ParameterDescriptor>()];
    }

    public Type Type { get; }

    public string Name => Type.Name;

    public string Description { get; }

    public IReadOnlyList<Type> Needs { get; }

    public IReadOnlyList<Type> Uses { get; }

    public IReadOnlyList<Type> Makes { get; }

    public IReadOnlyList<ParameterDescriptor> Parameters { get; }

    /// <summary>The plugin that it was loaded from; null for a stage defined in a recipe.</summary>
    public Plugin? Plugin =>
        (System.Runtime.Loader.AssemblyLoadContext.GetLoadContext(Type.Assembly) as PluginLoadContext)?.Plugin;

    /// <exception cref="UsageException">The class declares a parameter that cannot work.</exception>
    public static StageDescriptor Of(Type type) => Known.GetValue(type, t => new StageDescriptor(t));

    public static StageDescriptor Of(IStage stage) => Of(stage.GetType());

    /// <summary>A new stage with its default values.</summary>
    public IStage Create() => (IStage)Activator.CreateInstance(Type)!;

    public ParameterDescriptor Parameter(string name) =>
        Parameters.FirstOrDefault(p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new UsageException(
            $"{Name} has no parameter '{name}'. {Spelling.Suggest(name, Parameters.Select(p => p.Name))}".Trim());

    private ParameterDescriptor? Describe(PropertyInfo property) =>
        property.GetCustomAttribute<ParameterAttribute>() is not { } declaration ? null
        : property is { CanRead: true, CanWrite: true } && ParameterText.Supports(property.PropertyType)
            ? new ParameterDescriptor(Name, property, declaration)
            : throw new UsageException(
                $"{Name}.{property.Name} cannot be a parameter. Give it a getter, a setter and one of the types " +
                "bool, int, float, double, string, an enum, Distance or Duration.");
}
