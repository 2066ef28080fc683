namespace Knack.Robots;

/// <summary>A true number of a described world, such as a yaw. No sensing action need report it.</summary>
/// <param name="Name">Its name in formulas.</param>
/// <param name="Start">Where a reset leaves it, all values alike.</param>
internal sealed record WorldMeasure(string Name, Interval Start)
{
    /// <summary>The amount after which it repeats. It is then kept within half of that around zero.</summary>
    public double? Period { get; init; }

    /// <summary>What no behaviour can move it beyond.</summary>
    public Interval Limits { get; init; } = Interval.Any;
}

/// <summary>The numbers between two bounds, both included.</summary>
internal readonly record struct Interval(double Min, double Max)
{
    /// <summary>No number of a world is larger, so that repeated products stay finite.</summary>
    public const double Largest = 1e12;

    public static Interval Any { get; } = new(-Largest, Largest);

    public static Interval Around(double centre, double reach) => new(centre - reach, centre + reach);

    public double Draw(Random random) => Min + (Max - Min) * random.NextDouble();

    public double Clamp(double value) => Math.Clamp(value, Min, Max);
}

/// <summary>The situations in which some formulas all lie within their intervals.</summary>
internal sealed record Region(params IReadOnlyList<(Quantity Of, Interval Within)> Windows)
{
    /// <summary>The true states that it covers, or null for all.</summary>
    public IReadOnlyList<string>? States { get; init; }

    /// <summary>For parameters and arguments with choices, those that it covers.</summary>
    public (string Name, IReadOnlyList<string> Allowed)[] Choices { get; init; } = [];

    /// <summary>The measures, parameters and arguments that it depends on.</summary>
    public IEnumerable<string> Names => Windows.SelectMany(window => window.Of.Names).Concat(Choices.Select(each => each.Name));
}

/// <summary>What a behaviour does to one measure. All its formulas see the values from before the behaviour.</summary>
internal sealed record Change(string Measure, Quantity To)
{
    /// <summary>The standard deviation that is added, in the measure's unit.</summary>
    public double Noise { get; init; }

    /// <summary>The standard deviation that grows with the move, as a share of it.</summary>
    public double Error { get; init; }

    /// <summary>What the result is clamped to.</summary>
    public Interval Stops { get; init; } = Interval.Any;

    /// <summary>The regions in which it takes place, or null for everywhere.</summary>
    public IReadOnlyList<Region>? When { get; init; }
}

/// <summary>One number in a sensing action's answer.</summary>
/// <param name="Name">Its name in the answer.</param>
/// <param name="Of">Its true value.</param>
/// <param name="Noise">The standard deviation that is added.</param>
/// <param name="Dropout">The chance that it cannot be measured.</param>
internal sealed record Gauge(string Name, Quantity Of, double Noise = 0, double Dropout = 0);

/// <summary>What a reset to a name prepares. What it leaves open is drawn as at any start.</summary>
internal sealed record Situation(Chances? State, IReadOnlyDictionary<string, Interval> Measures);
