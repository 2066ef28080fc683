using Knack.Robots.Yaml;

namespace Knack.Robots;

/// <summary>Reads the parts of a world file that concern numbers. docs/worlds.md gives the format.</summary>
internal sealed class MeasureReader
{
    private const int MaxEntries = 200;

    /// <summary>The key that stands for the true state, among measures in regions and situations.</summary>
    private const string StateKey = "state";

    private readonly Func<YamlValue, IReadOnlyList<string>> readStates;
    private readonly List<string> names;

    public MeasureReader(YamlValue? section, Func<YamlValue, IReadOnlyList<string>> readStates)
    {
        this.readStates = readStates;
        Measures = [.. Entries(section).Select(entry => ReadMeasure(entry.Key, entry.Value))];
        names = [.. Measures.Select(measure => measure.Name)];
    }

    public IReadOnlyList<WorldMeasure> Measures { get; }

    public Situation ReadSituation(YamlValue situation, Func<YamlValue, Chances> readChances) => new(
        situation[StateKey] is { } state ? readChances(state) : null,
        situation.Entries().Where(entry => entry.Key.Scalar != StateKey)
            .ToDictionary(entry => entry.Key.OneOf("measure", names), entry => ReadInterval(entry.Value, closed: true)));

    /// <summary>Adds what a behaviour does to numbers, and where it works.</summary>
    public WorldBehaviour Complete(WorldBehaviour described, YamlValue behaviour)
    {
        behaviour["parameters"]?.Names();
        List<string> parameters = [.. Items(behaviour["parameters"]).Select(name => names.Contains(name.Text())
            ? throw name.Error($"'{name.Text()}' is a measure already. Give the parameter another name.")
            : Name(name))];
        List<string> known = [.. names, .. parameters];
        return described with
        {
            Parameters = parameters,
            Changes = ReadChanges(behaviour["changes"], known),
            When = ReadRegions(behaviour["when"], known),
            Miss = behaviour["miss"] switch
            {
                { } miss when behaviour["when"] is null =>
                    throw miss.Error("Without 'when', it never misses. Say where it works."),
                { Scalar: "start" } => null,
                { Mapping: null } miss =>
                    throw miss.Error("Write 'start' for a random start, or changes such as {x: {noise: 5}}."),
                var miss => ReadChanges(miss, known),
            },
            Slip = behaviour["slip"]?.Number(0, 1) ?? 0,
        };
    }

    /// <summary>A list of measures, or names with <c>of</c>, <c>noise</c> and <c>dropout</c>.</summary>
    public IReadOnlyList<Gauge> ReadGauges(YamlValue gauges)
    {
        List<Gauge> read = gauges.Sequence is not null && gauges.Names().Count > 0
            ? [.. Items(gauges).Select(name => new Gauge(name.Text(), Quantity.Of(name.OneOf("measure", names))))]
            : [.. Entries(gauges).Select(entry => new Gauge(
                entry.Key.Text(),
                entry.Value.Only("of", "noise", "dropout")["of"] is { } of
                    ? FormulaReader.Read(of, names)
                    : Quantity.Of(entry.Key.OneOf("measure", names)),
                Spread(entry.Value["noise"]),
                entry.Value["dropout"]?.Number(0, 1) ?? 0))];
        return read.Count > 0 ? read : throw gauges.Error("List at least one measure.");
    }

    public WorldScore ReadScore(YamlValue score, IReadOnlyList<WorldBehaviour> behaviours)
    {
        score.Only("near", "of", "floor", "noise", "dropout");
        if ((score["near"] is null) == (score["of"] is null))
        {
            throw score.Error("Give either 'near', the behaviour whose miss is measured, or 'of', a formula.");
        }

        string? near = score["near"]?.OneOf("behaviour", behaviours.Select(behaviour => behaviour.Name));
        if (behaviours.Any(behaviour => behaviour.Name == near && behaviour.When is null))
        {
            throw score["near"]!.Error($"Without 'when', '{near}' never misses. Say where it works.");
        }

        return new()
        {
            Near = near,
            Of = score["of"] is { } formula ? FormulaReader.Read(formula, names) : null,
            Floor = score["floor"]?.Number(-Interval.Largest, Interval.Largest) ?? double.NegativeInfinity,
            Noise = Spread(score["noise"]),
            Dropout = score["dropout"]?.Number(0, 1) ?? 0,
        };
    }

    private static WorldMeasure ReadMeasure(YamlValue name, YamlValue measure)
    {
        measure.Only("start", "period", "limits");
        WorldMeasure read = new(Name(name), ReadInterval(measure.Required("start", "its range after a reset"), closed: true))
        {
            Period = measure["period"]?.Number(1 / Interval.Largest, Interval.Largest),
            Limits = measure["limits"] is { } limits ? ReadInterval(limits) : Interval.Any,
        };
        return read.Period is not null && measure["limits"] is not null
            ? throw measure.Error("A periodic measure has no limits. Remove 'period' or 'limits'.")
            : read.Start.Min < read.Limits.Min || read.Start.Max > read.Limits.Max
                ? throw measure.Error("'start' must lie within 'limits'.")
            : read;
    }

    private static string Name(YamlValue name) => name.Text() == StateKey
        ? throw name.Error($"'{StateKey}' stands for the true state. Choose another name.")
        : FormulaReader.Name(name);

    /// <summary>One number, <c>[min, max]</c>, or <c>{min, max}</c>, which may be open at one end unless it is closed.</summary>
    private static Interval ReadInterval(YamlValue range, bool closed = false)
    {
        (YamlValue? min, YamlValue? max) = range switch
        {
            { Mapping: not null } => (range.Only("min", "max")["min"], range["max"]),
            { Sequence: [YamlValue low, YamlValue high] } => (low, high),
            { Sequence: not null } => throw range.Error("A range has two numbers, such as [0.3, 0.5]."),
            _ => (range, range),
        };
        Interval read = new(Number(min) ?? Interval.Any.Min, Number(max) ?? Interval.Any.Max);
        return closed && (min is null || max is null) ? throw range.Error("This range needs both 'min' and 'max'.")
            : read.Min > read.Max
                ? throw range.Error("Put the smaller number first. Across the wrap of an angle, write [170, 190].")
            : read;

        static double? Number(YamlValue? bound) => bound?.Number(-Interval.Largest, Interval.Largest);
    }

    private static double Spread(YamlValue? deviation) => deviation?.Number(0, Interval.Largest) ?? 0;

    private static IReadOnlyList<(YamlValue Key, YamlValue Value)> Entries(YamlValue? value) => Limited(value, value?.Entries());

    private static IReadOnlyList<YamlValue> Items(YamlValue? value) => Limited(value, value?.OneOrMore());

    private static IReadOnlyList<T> Limited<T>(YamlValue? at, IReadOnlyList<T>? entries) => entries?.Count > MaxEntries
        ? throw at!.Error($"There are more than {MaxEntries} entries here, which is the limit.")
        : entries ?? [];

    private List<Change> ReadChanges(YamlValue? changes, List<string> known) =>
    [
        .. Entries(changes).SelectMany(
            entry => Items(entry.Value), (entry, change) => ReadChange(entry.Key.OneOf("measure", names), change, known)),
    ];

    private Change ReadChange(string measure, YamlValue change, List<string> known)
    {
        if (change.Mapping is null)
        {
            throw change.Error($"Say how '{measure}' changes: {{by: 30}} shifts it, and {{to: 30}} sets it.");
        }

        change.Only("to", "by", "noise", "error", "stops", "when");
        Quantity result = (change["to"], change["by"]) switch
        {
            ({ } to, null) => FormulaReader.Read(to, known),
            (null, var by) => Quantity.Of(measure) + (by is null ? 0 : FormulaReader.Read(by, known)),
            _ => throw change.Error("Give 'to' or 'by', not both."),
        };
        return new(measure, result)
        {
            Noise = Spread(change["noise"]),
            Error = Spread(change["error"]),
            Stops = change["stops"] is { } stops ? ReadInterval(stops) : Interval.Any,
            When = ReadRegions(change["when"], known),
        };
    }

    private List<Region>? ReadRegions(YamlValue? regions, List<string> known) => regions is null ? null :
    [
        .. Items(regions).Select(region => new Region(
        [
            .. from window in Entries(region)
               where window.Key.Scalar != StateKey
               let formula = FormulaReader.Read(window.Key, known)
               select (formula, ReadInterval(window.Value, closed: formula.PeriodAmong(Measures) is not null)),
        ])
        {
            States = region[StateKey] is { } states ? readStates(states) : null,
        }),
    ];
}
