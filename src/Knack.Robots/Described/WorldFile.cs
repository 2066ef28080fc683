using Knack.Robots.Yaml;

namespace Knack.Robots;

/// <summary>Reads a described world from YAML. docs/worlds.md gives the format.</summary>
internal sealed class WorldFile
{
    private const int MaxStates = 1000;
    private const int MaxActions = 2000;
    private const int MaxOutcomes = 1_000_000;
    private const double MaxWeight = 1e9;
    private const string Otherwise = "*";

    private readonly IReadOnlyList<string> states;
    private readonly HashSet<string> known;
    private readonly RecordingSourceReader sources = new();
    private int outcomes;

    private WorldFile(IReadOnlyList<string> states) => (this.states, known) = (states, [.. states]);

    public static World Read(string path) => Read(YamlFile.Read(path));

    public static World Read(YamlValue root)
    {
        root.Only(
            "states", "start", "measures", "arguments", "situations", "skills", "reset", "behaviours", "sensing", "checks");
        YamlValue listed = root.Required("states", "the world's true states, such as [open, closed]");
        WorldFile file = new(listed.Names());
        if (file.states.Count is 0 or > MaxStates || file.known.Contains(Otherwise))
        {
            throw listed.Error($"List from 1 to {MaxStates} states, none of them named '{Otherwise}'.");
        }

        MeasureReader numbers = new(root["measures"], root["arguments"], file.ReadStates);
        World world = new(file.states)
        {
            Measures = numbers.Measures,
            Arguments = numbers.Arguments,
            Situations = Section(root["situations"]).ToDictionary(
                entry => entry.Name, entry => numbers.ReadSituation(entry.Value, state => ReadChances(state, file.State))),
            Start = root["start"] is { } start ? ReadChances(start, file.State) : null,
            SkillStarts = Section(root["skills"]).ToDictionary(skill => skill.Name, skill =>
                ReadChances(skill.Value.Only("start").Required("start", "the states that its reset leaves"), file.State)),
            ResetDuration = root["reset"] is { } reset ? Duration(reset.Only("duration")) : TimeSpan.FromSeconds(1),
            Behaviours = [.. Section(root["behaviours"])
                .Select(entry => numbers.Complete(file.ReadBehaviour(entry.Name, entry.Value), entry.Value))],
            Sensing = [.. Section(root["sensing"]).Select(entry => file.ReadSensing(entry.Name, entry.Value, numbers))],
            Checks = Section(root["checks"]).ToDictionary(check => check.Name, check => file.ReadCheck(check.Value)),
        };
        return world with
        {
            Goals = ChecksWith("when").ToDictionary(check => check.Name, check => numbers.ReadGoal(check.Value["when"]!)),
            Scores = ChecksWith("score")
                .ToDictionary(check => check.Name, check => numbers.ReadScore(check.Value, world.Behaviours)),
        };

        IEnumerable<(string Name, YamlValue Value)> ChecksWith(string key) =>
            Section(root["checks"]).Where(check => check.Value.Mapping is not null && check.Value[key] is not null);
    }

    private static IEnumerable<(string Name, YamlValue Value)> Section(YamlValue? section) =>
        section?.Entries().Count > MaxActions
            ? throw section.Error($"There are more than {MaxActions} entries here, which is the limit.")
            : section?.Entries().Select(entry => (entry.Key.Text(), entry.Value)) ?? [];

    private static TimeSpan Duration(YamlValue action) => action["duration"]?.Seconds() ?? TimeSpan.FromSeconds(1);

    private IReadOnlyList<string> ReadCheck(YamlValue check)
    {
        if (check.Mapping is null)
        {
            return ReadStates(check);
        }

        check.Only("states", "when", "score");
        return (check["states"], check["when"]) is (null, not null)
            ? states
            : ReadStates(check.Required("states", "the states in which it is true"));
    }

    private WorldBehaviour ReadBehaviour(string name, YamlValue behaviour)
    {
        behaviour.Only(
            "effects", "cycle", "parameters", "changes", "when", "miss", "slip", "reliability", "fault", "trips", "duration");
        Dictionary<string, Chances> effects = [];
        IReadOnlyList<string> cycle = behaviour["cycle"] is { } ring ? ReadStates(ring) : [];
        foreach ((int place, string state) in cycle.Index())
        {
            effects[state] = cycle[(place + 1) % cycle.Count];
        }

        return new(name)
        {
            Effects = ReadTable(behaviour["effects"], State, effects),
            Reliability = behaviour["reliability"]?.Number(0, 1) ?? 1,
            Fault = behaviour["fault"] is { } fault ? ReadChances(fault, State) : null,
            Trips = behaviour["trips"] is { } trips ? ReadStates(trips) : [],
        };
    }

    private WorldSensing ReadSensing(string name, YamlValue sensing, MeasureReader numbers)
    {
        sensing.Only("readings", "reports", "measures", "misread", "effects", "recordings", "duration");
        if (sensing["measures"] is not null && (sensing["readings"] ?? sensing["reports"] ?? sensing["recordings"]) is { } other)
        {
            throw other.Error($"'{name}' answers with numbers, so it takes no 'readings', 'reports' or 'recordings'.");
        }

        IRecordingSource? recordings = sensing["recordings"] is { } source ? sources.Read(source) : null;
        IReadOnlyList<string>? reports = recordings?.Readings;
        HashSet<string>? possible = reports?.ToHashSet();
        if (sensing["reports"] is { } listed)
        {
            reports = listed.Names().Count is > 0 and <= MaxStates
                ? [.. listed.Items().Select(Reading)]
                : throw listed.Error($"List from 1 to {MaxStates} readings.");
            possible = [.. reports];
        }

        Dictionary<string, Chances> readings = ReadTable(sensing["readings"], Reading, []);
        if (reports is not null && readings.Count == 0 && !reports.Any(known.Contains))
        {
            throw sensing.Error($"No state is named like a reading of '{name}' ({string.Join(", ", reports.Take(8))}). "
                + "Say under 'readings' what each state feels like.");
        }

        Count(sensing, states.Count);
        WorldSensing read = new(name)
        {
            Readings = readings,
            Reports = reports,
            Misread = sensing["misread"]?.Number(0, 1) ?? 0,
            Effects = ReadTable(sensing["effects"], State, []),
            Recordings = recordings,
            Duration = Duration(sensing),
        };
        return sensing["measures"] is { } gauges ? numbers.WithGauges(read, gauges) : read;

        string Reading(YamlValue reading) => possible is null ? reading.Text() : reading.OneOf("reading", possible);
    }

    /// <summary>Adds an outcome for each state that is named, and the one under "*" for all that then lack one.</summary>
    private Dictionary<string, Chances> ReadTable(
        YamlValue? rows, Func<YamlValue, string> name, Dictionary<string, Chances> table)
    {
        foreach ((YamlValue from, YamlValue to) in rows?.Entries().OrderBy(row => row.Key.Scalar == Otherwise).ToList() ?? [])
        {
            Chances chances = ReadChances(to, name);
            if (from.Scalar == Otherwise)
            {
                Count(to, (long)states.Count * chances.Outcomes.Count);
                states.ToList().ForEach(state => table.TryAdd(state, chances));
            }
            else if (!table.TryAdd(State(from), chances))
            {
                throw from.Error($"'{from.Text()}' is in the cycle, which already says where it leads. Remove one of the two.");
            }
        }

        return table;
    }

    /// <summary>One name, a list of equally likely names, or names with weights.</summary>
    private static Chances ReadChances(YamlValue value, Func<YamlValue, string> name)
    {
        Chances chances = value.Mapping is { } weighted
            ? Chances.Of(weighted.Select(entry => (name(entry.Key), entry.Value.Number(0, MaxWeight))))
            : Chances.Even(Unrepeated(value).Select(name));
        return chances.Outcomes.Any(outcome => outcome.Weight > 0)
            ? chances
            : throw value.Error("Nothing here has a chance. Give at least one name, with a weight above zero.");
    }

    private IReadOnlyList<string> ReadStates(YamlValue value) => [.. Unrepeated(value).Select(State)];

    private static IReadOnlyList<YamlValue> Unrepeated(YamlValue value)
    {
        if (value.Sequence is not null)
        {
            value.Names();
        }

        return value.OneOrMore();
    }

    private string State(YamlValue name) => name.OneOf("state", known);

    private void Count(YamlValue at, long added) => outcomes = outcomes + added <= MaxOutcomes
        ? (int)(outcomes + added)
        : throw at.Error($"With every state spelt out, the world is past the limit of {MaxOutcomes} outcomes.");
}
