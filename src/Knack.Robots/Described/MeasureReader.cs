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

    /// <summary>The measures and the arguments, which any formula or region may name.</summary>
    private readonly Scope everywhere;

    public MeasureReader(YamlValue? section, YamlValue? arguments, Func<YamlValue, IReadOnlyList<string>> readStates)
    {
        this.readStates = readStates;
        Measures = [.. Entries(section).Select(entry => ReadMeasure(entry.Key, entry.Value))];
        names = [.. Measures.Select(measure => measure.Name)];
        Arguments = ReadInputs(arguments, "argument");
        everywhere = new([.. names.Select(name => new WorldInput(name)), .. Arguments]);
    }

    public IReadOnlyList<WorldMeasure> Measures { get; }

    public IReadOnlyList<WorldInput> Arguments { get; }

    public Situation ReadSituation(YamlValue situation, Func<YamlValue, Chances> readChances) => new(
        situation[StateKey] is { } state ? readChances(state) : null,
        situation.Entries().Where(entry => entry.Key.Scalar != StateKey)
            .ToDictionary(entry => entry.Key.OneOf("measure", names), entry => ReadInterval(entry.Value, closed: true)));

    /// <summary>Adds what a behaviour does to numbers, and where it works.</summary>
    public WorldBehaviour Complete(WorldBehaviour described, YamlValue behaviour)
    {
        List<WorldInput> parameters = ReadInputs(behaviour["parameters"], "parameter");
        Scope known = new([.. parameters.UnionBy(everywhere.All, input => input.Name)]);
        return WithDuration(described, behaviour["duration"], known) with
        {
            Parameters = [.. parameters.Select(each => each.Name)],
            Choices = parameters.Where(each => each.Choices is not null).ToDictionary(each => each.Name, each => each.Choices!),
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

    /// <summary>A list of measures, or names with their settings.</summary>
    public WorldSensing WithGauges(WorldSensing described, YamlValue gauges)
    {
        if (gauges.Sequence is not null && gauges.Names().Count > 0)
        {
            return described with
            {
                Gauges = [.. Items(gauges).Select(name => new Gauge(name.Text(), Quantity.Of(name.OneOf("measure", names))))],
            };
        }

        ILookup<bool, (YamlValue Key, YamlValue Value)> byPose =
            Entries(gauges).ToLookup(entry => entry.Value["pose"] is not null);
        return byPose.Count == 0 ? throw gauges.Error("List at least one measure.") : described with
        {
            Gauges = [.. byPose[false].Select(entry => ReadGauge(entry.Key, entry.Value))],
            Poses = [.. byPose[true].Select(entry => ReadPose(entry.Key, entry.Value))],
        };
    }

    /// <summary>The regions in which a check is true.</summary>
    public IReadOnlyList<Region> ReadGoal(YamlValue regions) => ReadRegions(regions, everywhere)!;

    public WorldScore ReadScore(YamlValue check, IReadOnlyList<WorldBehaviour> behaviours)
    {
        YamlValue score = check["score"]!.Only("near", "of", "floor", "noise", "dropout");
        if ((score["near"], score["of"], check["when"]) is (not null, not null, _) or (null, null, null))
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
            Of = score["of"] is { } formula ? everywhere.Formula(formula) : null,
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

    /// <summary>One number, or else one or more formulas.</summary>
    private static WorldBehaviour WithDuration(WorldBehaviour described, YamlValue? duration, Scope known) => duration switch
    {
        null => described,
        { Scalar: { } text } when FormulaReader.IsNumber(text) => described with { Duration = duration.Seconds() },
        _ => described with { DurationParts = [.. Items(duration).Select(known.Formula)] },
    };

    /// <summary>A list of names, or names that may each have <c>choices</c>.</summary>
    private List<WorldInput> ReadInputs(YamlValue? inputs, string sort)
    {
        string NameOf(YamlValue name) => names.Contains(name.Text())
            ? throw name.Error($"'{name.Text()}' is a measure already. Give the {sort} another name.")
            : Name(name);

        if (inputs?.Mapping is not null)
        {
            return [.. Entries(inputs).Select(
                entry => new WorldInput(NameOf(entry.Key), entry.Value.Only("choices")["choices"]?.Names()))];
        }

        inputs?.Names();
        return [.. Items(inputs).Select(name => new WorldInput(NameOf(name)))];
    }

    private Gauge ReadGauge(YamlValue name, YamlValue gauge) => new(
        name.Text(),
        gauge.Only("of", "pose", "noise", "dropout")["of"] is { } of
            ? everywhere.Formula(of)
            : Quantity.Of(name.OneOf("measure", names)),
        Spread(gauge["noise"]),
        gauge["dropout"]?.Number(0, 1) ?? 0);

    private PoseGauge ReadPose(YamlValue name, YamlValue gauge)
    {
        YamlValue parts = gauge.Only("pose", "noise", "angle-noise", "dropout")["pose"]!.Only(PoseGauge.PartNames);
        Quantity PartNamed(string part) => parts[part] is { } formula ? everywhere.Formula(formula) : 0;
        return new(name.Text(), [.. PoseGauge.PartNames.Select(PartNamed)])
        {
            Noise = Spread(gauge["noise"]),
            AngleNoise = Spread(gauge["angle-noise"]),
            Dropout = gauge["dropout"]?.Number(0, 1) ?? 0,
        };
    }

    private List<Change> ReadChanges(YamlValue? changes, Scope known) =>
    [
        .. Entries(changes).SelectMany(
            entry => Items(entry.Value), (entry, change) => ReadChange(entry.Key.OneOf("measure", names), change, known)),
    ];

    private Change ReadChange(string measure, YamlValue change, Scope known)
    {
        if (change.Mapping is null)
        {
            throw change.Error($"Say how '{measure}' changes: {{by: 30}} shifts it, and {{to: 30}} sets it.");
        }

        change.Only("to", "by", "noise", "error", "stops", "when");
        Quantity result = (change["to"], change["by"]) switch
        {
            ({ } to, null) => known.Formula(to),
            (null, var by) => Quantity.Of(measure) + (by is null ? 0 : known.Formula(by)),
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

    private List<Region>? ReadRegions(YamlValue? regions, Scope known) => regions is null ? null :
    [
        .. Items(regions).Select(region => new Region(
        [
            .. from window in Entries(region)
               where window.Key.Scalar != StateKey && known.ChoicesOf(window.Key) is null
               let formula = known.Formula(window.Key)
               select (formula, ReadInterval(window.Value, closed: formula.PeriodAmong(Measures) is not null)),
        ])
        {
            States = region[StateKey] is { } states ? readStates(states) : null,
            Choices = [.. ReadChoices(region, known)],
        }),
    ];

    private static IEnumerable<(string Name, IReadOnlyList<string> Allowed)> ReadChoices(YamlValue region, Scope known) =>
        from entry in Entries(region)
        let choices = known.ChoicesOf(entry.Key)
        where choices is not null
        select (entry.Key.Text(), (IReadOnlyList<string>)[.. Items(entry.Value).Select(each => each.OneOf("choice", choices))]);

    /// <summary>The names that may stand in one place of the file.</summary>
    private sealed record Scope(IReadOnlyList<WorldInput> All)
    {
        public IReadOnlyList<string>? ChoicesOf(YamlValue name) => All.FirstOrDefault(each => each.Name == name.Scalar)?.Choices;

        public Quantity Formula(YamlValue formula)
        {
            Quantity read = FormulaReader.Read(formula, [.. All.Select(each => each.Name)]);
            return All.FirstOrDefault(each => each.Choices is not null && read.Names.Contains(each.Name)) is { Name: var name }
                ? throw formula.Error($"'{name}' has choices, so no formula can use it. Name one under 'when' instead.")
                : read;
        }
    }
}
