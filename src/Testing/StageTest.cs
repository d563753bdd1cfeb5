using AstroBeats.Engine;

namespace AstroBeats.Testing;

/// <summary>Runs a stage in a unit test, under the same rules as in a real run.</summary>
public static class StageTest
{
    /// <summary>Runs one stage on products made by hand.</summary>
    /// <param name="stage">The stage, with its parameters set.</param>
    /// <param name="movie">The movie, for example from <see cref="Movie.FromArray"/>.</param>
    /// <param name="calibration">The movie's pixel size and frame rate.</param>
    /// <param name="products">What earlier stages would have made, such as a <see cref="SignalMap"/>.</param>
    /// <exception cref="ArgumentException">A product that the stage needs was not given.</exception>
    public static StageOutput Run(IStage stage, Movie movie, Calibration calibration, params object[] products)
    {
        var descriptor = StageDescriptor.Of(stage);
        var inputs = new Dictionary<Type, object> { [typeof(Movie)] = movie };
        foreach (Type type in descriptor.Needs.Concat(descriptor.Uses))
        {
            if (Array.FindLast(products, type.IsInstanceOfType) is { } product)
            {
                inputs[type] = product;
            }
        }

        if (descriptor.Needs.FirstOrDefault(type => !inputs.ContainsKey(type)) is { } missing)
        {
            throw new ArgumentException($"{descriptor.Name} needs {missing.Name}. Add one to the products.", nameof(products));
        }

        foreach (ParameterDescriptor parameter in descriptor.Parameters)
        {
            parameter.Check(parameter.GetValue(stage));
        }

        var execution = new StageExecution(stage, inputs, calibration, Environment.ProcessorCount);
        execution.Execute(null, CancellationToken.None);
        return new StageOutput(execution);
    }

    /// <summary>
    /// The conformance check of <c>astrobeats plugins check</c>: declarations, products, determinism, cancellation,
    /// and empty and tiny movies.
    /// </summary>
    /// <param name="stage">The stage, with its parameters set.</param>
    /// <param name="suppliers">Stages that make any product it needs which is not one of the contract's.</param>
    /// <returns>One message for each rule that the stage breaks; none when it conforms.</returns>
    public static IReadOnlyList<string> Check(IStage stage, params IStage[] suppliers) =>
        [.. Conformance.Check(stage, suppliers).Where(verdict => verdict.Failure is not null)
            .Select(verdict => verdict.ToString())];
}
