namespace AstroBeats;

/// <summary>Describes a stage to users.</summary>
/// <param name="description">One sentence, shown in help, the console and the reference.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class StageAttribute(string description) : Attribute
{
    /// <summary>What the stage does.</summary>
    public string Description { get; } = description;
}
