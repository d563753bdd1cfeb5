using System.Reflection;

namespace AstroBeats.Engine;

/// <summary>One declared parameter of a stage: its help, its range and its value as text.</summary>
internal sealed class ParameterDescriptor(string stageName, PropertyInfo property, ParameterAttribute declaration)
{
    public string Name => property.Name;

    /// <summary>The name that <c>--set</c> takes, such as <c>Dbscan.Threshold</c>.</summary>
    public string FullName => $"{stageName}.{Name}";

    public Type Type => property.PropertyType;

    public ParameterAttribute Declaration => declaration;

    public TuningRangeAttribute? TuningRange => property.GetCustomAttribute<TuningRangeAttribute>();

    /// <summary>The allowed values in words, such as "0 to 1" or "true or false"; empty for free text.</summary>
    public string Range =>
        Type == typeof(bool) ? "true or false"
        : Type.IsEnum ? string.Join(", ", Enum.GetNames(Type))
        : (double.IsFinite(declaration.Min), double.IsFinite(declaration.Max)) switch
        {
            (true, true) => FormattableString.Invariant($"{declaration.Min} to {declaration.Max}"),
            (true, false) => FormattableString.Invariant($"at least {declaration.Min}"),
            (false, true) => FormattableString.Invariant($"at most {declaration.Max}"),
            _ => "",
        };

    public object? GetValue(IStage stage) => property.GetValue(stage);

    public string GetText(IStage stage) => ParameterText.Format(GetValue(stage));

    /// <summary>Parses, checks and sets a value. The stage is unchanged when the text is refused.</summary>
    public void SetText(IStage stage, string text)
    {
        object value = ParameterText.Parse(text, Type, GetValue(stage))
            ?? throw new UsageException($"{FullName} cannot be '{text}': give {ParameterText.Expected(Type)}.");
        Check(value);
        property.SetValue(stage, value);
    }

    /// <summary>Refuses a value outside the declared range.</summary>
    public void Check(object? value)
    {
        bool allowed = ParameterText.NumberIn(value) is { } number
            ? double.IsFinite(number) && Within(number, value is float)
            : value is not Enum || Enum.IsDefined(Type, value);
        if (!allowed)
        {
            string range = Range.Length > 0 ? $"{Range} {declaration.Unit}".Trim() : "a finite number";
            throw new UsageException($"{FullName} cannot be {ParameterText.Format(value)}: it must be {range}.");
        }
    }

    // 0.1f is above the double 0.1, so a float is compared with its bounds as floats.
    private bool Within(double number, bool isFloat) => isFloat
        ? number >= (float)declaration.Min && number <= (float)declaration.Max
        : number >= declaration.Min && number <= declaration.Max;
}
