namespace AstroBeats;

/// <summary>
/// One step of a pipeline. A stage is a public class with a parameterless constructor, a <see cref="StageAttribute"/>,
/// and attributes for the products that it needs and makes.
/// </summary>
public interface IStage
{
    /// <summary>Reads products from <paramref name="context"/> and sets the ones that this stage makes.</summary>
    /// <remarks>
    /// The runner calls this on a copy of the stage, so a lazy product may keep reading the stage's parameters.
    /// </remarks>
    void Run(StageContext context);
}
