namespace AstroBeats.Engine;

/// <summary>Runs one stage on a scene, exactly as the runner would.</summary>
/// <param name="stage">The stage on trial.</param>
/// <param name="suppliers">Other stages, of which those are run first that make a product the scene does not have.</param>
internal sealed class StageTrial(IStage stage, IReadOnlyList<IStage> suppliers)
{
    public IStage Stage => stage;

    public StageDescriptor Descriptor { get; } = StageDescriptor.Of(stage);

    public StageExecution Run(Scene scene, int threads) => Run(Inputs(scene), threads, CancellationToken.None);

    public StageExecution Run(Dictionary<Type, object> inputs, int threads, CancellationToken cancellation) =>
        Execute(stage, inputs, threads, cancellation);

    /// <summary>All that the stage needs or can use.</summary>
    public Dictionary<Type, object> Inputs(Scene scene, Action<int>? onRead = null)
    {
        Dictionary<Type, object> products = scene.Products(onRead);
        Supply(Descriptor, products, [Descriptor.Type]);
        return products;
    }

    private static StageExecution Execute(
        IStage which,
        Dictionary<Type, object> inputs,
        int threads,
        CancellationToken cancellation)
    {
        var execution = new StageExecution(which, inputs, Scene.Calibration, threads);
        execution.Execute(null, cancellation);
        return execution;
    }

    private void Supply(StageDescriptor consumer, Dictionary<Type, object> products, HashSet<Type> used)
    {
        foreach (Type missing in consumer.Needs.Where(product => !products.ContainsKey(product)))
        {
            IStage supplier = suppliers.FirstOrDefault(
                other => StageDescriptor.Of(other).Makes.Contains(missing) && used.Add(other.GetType()))
                ?? throw new UsageException($"{consumer.Name} needs {missing.Name}, and no stage that makes it was given.");
            Supply(StageDescriptor.Of(supplier), products, used);
            foreach (var (type, product) in Execute(supplier, products, 1, CancellationToken.None).Outputs)
            {
                products[type] = product;
            }
        }
    }
}
