using System.Diagnostics;

namespace AstroBeats.Engine;

/// <summary>One stage running on given products, and afterwards the record of all that it made and said.</summary>
internal sealed class StageExecution : StageContext
{
    // Enough to explain any spot of a normal run; the counts go on past it.
    private const int MostKeptRejections = 200_000;

    private readonly Lock gate = new();
    private readonly IStage stage;
    private readonly string fileStamps;
    private readonly Dictionary<Type, object> inputs = [];
    private readonly SortedSet<string> missingColumns = new(StringComparer.Ordinal);
    private StageSnapshot settings;
    private Action<double>? progress;
    private CancellationToken cancellation;

    public StageExecution(IStage stage, IReadOnlyDictionary<Type, object> products, Calibration calibration, int threads)
    {
        this.stage = StageState.Copy(stage);
        settings = new StageSnapshot(stage);
        Descriptor = StageDescriptor.Of(stage);
        Calibration = calibration;
        Threads = threads;
        fileStamps = string.Join(' ', StageState.Files(stage).Select(path => File.GetLastWriteTimeUtc(path).Ticks));
        foreach (Type type in Descriptor.Needs.Concat(Descriptor.Uses).Append(typeof(Movie)).Where(products.ContainsKey))
        {
            inputs[type] = products[type];
        }
    }

    public StageDescriptor Descriptor { get; }

    public override Calibration Calibration { get; }

    public override int Threads { get; }

    public override CancellationToken Cancellation => cancellation;

    public Dictionary<Type, object> Outputs { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<Rejection> Rejections { get; } = [];

    public Dictionary<string, int> RejectionCounts { get; } = [];

    public Dictionary<string, double> Summary { get; } = [];

    public List<StageFile> Files { get; } = [];

    public double Seconds { get; private set; }

    /// <summary>Whether the same settings meet the same products, so that the outputs would be the same.</summary>
    public bool Repeats(StageExecution other) =>
        settings.IsComplete && settings.Matches(other.settings)
        && fileStamps == other.fileStamps
        && inputs.Count == other.inputs.Count
        && inputs.All(input => ReferenceEquals(input.Value, other.inputs.GetValueOrDefault(input.Key)));

    public void Execute(Action<double>? onProgress, CancellationToken token)
    {
        progress = onProgress;
        cancellation = token;
        long start = Stopwatch.GetTimestamp();
        try
        {
            MissingColumns.Listen(NoteMissing, () => StageState.Copy(stage).Run(this));
            if (Descriptor.Makes.FirstOrDefault(type => !Outputs.ContainsKey(type)) is { } missing)
            {
                throw new InvalidOperationException(
                    $"It declares that it makes {missing.Name}, but did not call context.Set with one.");
            }
        }
        catch (Exception exception) when (exception is not InputException)
        {
            token.ThrowIfCancellationRequested();
            throw new StageException(Descriptor.Name, exception);
        }
        finally
        {
            // A lazy product may outlive this run and still hold the context.
            progress = null;
            cancellation = default;
        }

        Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        // What the stage itself adds to its lists, such as a log, is no reason to run it again.
        settings = new StageSnapshot(stage);
    }

    /// <summary>A product that the stage was given; null when it got none of this type.</summary>
    public T? Input<T>()
        where T : class => (T?)inputs.GetValueOrDefault(typeof(T));

    /// <summary>The events that the same stage makes when one of its inputs is replaced. This execution stays as it is.</summary>
    public Events Rerun<T>(T replacement, CancellationToken token)
        where T : class
    {
        var products = new Dictionary<Type, object>(inputs) { [typeof(T)] = replacement };
        var again = new StageExecution(stage, products, Calibration, Threads);
        again.Execute(null, token);
        return (Events)again.Outputs[typeof(Events)];
    }

    /// <summary>A warning for each column that the stage asked for and that its events do not have.</summary>
    /// <param name="finalColumns">The columns at the end of the pipeline.</param>
    public IEnumerable<string> ColumnWarnings(IReadOnlyCollection<string> finalColumns)
    {
        IEnumerable<string> known = inputs.Values.Concat(Outputs.Values).OfType<Events>().SelectMany(events => events.Columns);
        return missingColumns.Count == 0
            ? []
            : missingColumns.Except(known).Select(one => ColumnAdvice.For(Descriptor.Name, one, finalColumns));
    }

    public StageRecord ToRecord() =>
        new(
            Descriptor.Name,
            Descriptor.Plugin?.Name ?? "recipe",
            Descriptor.Plugin?.Version ?? "",
            Descriptor.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.GetText(stage)),
            Seconds,
            new SortedDictionary<string, int>(RejectionCounts, StringComparer.Ordinal))
        {
            Description = Descriptor.Description,
            Files = [.. Files.Select(file => file.Name)],
            Units = Descriptor.Parameters.Where(p => p.Declaration.Unit.Length > 0)
                .ToDictionary(p => p.Name, p => p.Declaration.Unit),
        };

    public override T Get<T>() => Find<T>() ?? throw Undeclared<T>("Needs");

    public override T? Find<T>()
        where T : class =>
        (T?)inputs.GetValueOrDefault(typeof(T)) ?? (Descriptor.Uses.Contains(typeof(T)) ? null : throw Undeclared<T>("Needs"));

    public override void Set<T>(T product)
    {
        ArgumentNullException.ThrowIfNull(product);

        // Set(new MyMap()) infers the derived type, which stands for the declared product.
        Type type = Descriptor.Makes.FirstOrDefault(made => made.IsInstanceOfType(product)) ?? throw Undeclared<T>("Makes");
        ProductCheck.Fits(product, Get<Movie>());
        lock (gate)
        {
            Outputs[type] = product;
        }
    }

    public override void ReportProgress(double fraction) => progress?.Invoke(fraction);

    public override void Warn(string message)
    {
        lock (gate)
        {
            Warnings.Add(message);
        }
    }

    public override void Reject(string reason, Box where)
    {
        lock (gate)
        {
            RejectionCounts[reason] = RejectionCounts.GetValueOrDefault(reason) + 1;
            if (Rejections.Count < MostKeptRejections)
            {
                Rejections.Add(new Rejection(Descriptor.Name, reason, where));
            }
        }
    }

    public override void Summarize(string name, double value)
    {
        lock (gate)
        {
            Summary[name] = value;
        }
    }

    public override DendriteMask ReadMask(string path) => MaskReader.Read(path, Get<Movie>().Height, Get<Movie>().Width);

    public override NamedRegions ReadRegions(string path) =>
        RegionReader.Read(path, Get<Movie>().Height, Get<Movie>().Width, Warn);

    public override void AddFile(string name, Action<Stream, Events> write)
    {
        var file = new StageFile(Descriptor.Name, name, write);
        lock (gate)
        {
            Files.Add(file);
        }
    }

    private void NoteMissing(string column)
    {
        lock (gate)
        {
            missingColumns.Add(column);
        }
    }

    private static InvalidOperationException Undeclared<T>(string attribute) =>
        new($"It does not declare {typeof(T).Name}. Add [{attribute}<{typeof(T).Name}>] to its class.");
}
