using Knack.Perception;
using Knack.Robots.Yaml;
using Knack.Skills;

namespace Knack.Projects;

/// <summary>Reads the behaviours, sensing actions and skills of a project file.</summary>
internal sealed class RepertoireReader(YamlValue root, IReadOnlyDictionary<string, MovementPrimitive> motions)
{
    private const int LongestName = 200;
    private const int MostSkills = 200;
    private const int MostNames = 5000;
    private const string Discover = "discover";

    private readonly Wiring wiring = new(root);

    public static IReadOnlyList<string> BehaviourKeys { get; } = ["args", "parameters", "changes", "grasps", "timeout"];

    public static IReadOnlyList<string> SensingKeys { get; } =
        ["reports", "measures", "suits-grasp", "channels", "classifier", "timeout"];

    public static IReadOnlyList<string> SkillKeys { get; } =
    [
        "basic", "success", "states", "behaviours", "sensing", "needs-grasp", "forbidden", "target-success",
        "max-readings", "max-tries", "works-in", "rules", "undo", "starts", "recordings-per-state", "cycle", "recordings",
        "aliases", "paper", "arguments", "minimise",
    ];

    /// <summary>Whether to read the folders of recordings and the files of rules. A pinned skill runs without them.</summary>
    public bool WithFiles { get; init; } = true;

    /// <summary>Tells the skills that are pinned, and so can be deployed without their files of rules.</summary>
    public Func<string, bool>? IsPinned { get; init; }

    /// <exception cref="InputException">The file contradicts itself. The message has a line for each problem.</exception>
    public Repertoire Read()
    {
        Repertoire repertoire = new()
        {
            Behaviours = Section("behaviours", MostNames, (name, yaml) => ReadBehaviour(new(name), yaml.Only(BehaviourKeys))),
            Sensing = Section("sensing", MostNames, ReadSensing),
        };
        repertoire = repertoire with
        {
            Skills = Section("skills", MostSkills, (name, yaml) => ReadSkill(name, yaml, repertoire)),
            Timeout = root["timeout"]?.Seconds() ?? repertoire.Timeout,
        };
        if (repertoire.Skills.Count == 0)
        {
            throw root.Error(
                "There is no skill. Add one under 'skills', such as book-grasping: {basic: lift-book, success: book-held}.");
        }

        List<InputException> problems =
            [.. RepertoireProblems.Find(repertoire).Take(20).Select(problem => Locate(problem.Path).Error(problem.Cause))];
        return problems is [InputException first, .. var others]
            ? throw new InputException(
                string.Join('\n', [first.Cause, .. others.Select(other => other.Message)]), first.File, first.Line)
            : repertoire;
    }

    private static string Name(YamlValue yaml) => yaml.Text() is { Length: <= LongestName } name && !name.Any(char.IsControl)
        ? name
        : throw yaml.Error($"A name has at most {LongestName} characters, and no line breaks or other control characters.");

    private static IReadOnlyList<string>? Names(YamlValue? yaml) => yaml is null ? null
        : yaml.Items().Count > MostNames ? throw yaml.Error($"A list has at most {MostNames} names.")
        : [.. yaml.Names().Zip(yaml.Items(), (_, item) => Name(item))];

    private SensingAction ReadSensing(string name, YamlValue yaml)
    {
        yaml.Only(SensingKeys);
        if (yaml["reports"] is not null && (yaml["channels"] ?? yaml["classifier"]) is { } unused)
        {
            throw unused.Error($"'{name}' reports states, so it has no recordings to classify. Remove this, or 'reports'.");
        }

        return NumberReader.WithMeasures(new(name), yaml["measures"], Name) with
        {
            Reports = Names(yaml["reports"]),
            SuitsGrasp = yaml["suits-grasp"]?.Flag() ?? false,
            Channels = Names(yaml["channels"]) is var channels and not []
                ? channels
                : throw yaml["channels"]!.Error("List at least one channel."),
            Classifier = yaml["classifier"] is { } recipe ? Recipes.Named(recipe.OneOf("classifier", Recipes.Names)) : null,
            Timeout = yaml["timeout"]?.Seconds(),
            Wiring = wiring.Of("sensing", name),
        };
    }

    /// <summary>A list of names, or names with the states or ranges in which they are forbidden.</summary>
    private static List<Prohibition> ReadForbidden(YamlValue? yaml) => yaml?.Mapping is { } entries
        ? [.. entries.Select(entry => entry.Value.Mapping is [_, ..]
            ? new Prohibition(entry.Key.Text()) { Ranges = NumberReader.Ranges(entry.Value) }
            : new Prohibition(entry.Key.Text(), entry.Value.Scalar == "always" ? null : Names(entry.Value)))]
        : [.. (Names(yaml) ?? []).Select(name => new Prohibition(name))];

    /// <summary>Measures with their ranges, and sensing actions with their lists of states.</summary>
    private static StartSet? ReadStarts(YamlValue? yaml)
    {
        List<MeasureRange> ranges = [];
        Dictionary<string, IReadOnlyList<string>> states = [];
        foreach ((YamlValue key, YamlValue value) in yaml?.Entries() ?? [])
        {
            if (value.Mapping is not null)
            {
                ranges.Add(NumberReader.Range(key.Text(), value));
            }
            else if (value.Sequence?.All(item => item.Mapping is null) == true)
            {
                states[key.Text()] = Names(value)!;
            }
            else
            {
                throw key.Error("Give a measure one range, such as {min: 0.3, max: 0.5}, or a sensing action a list of states.");
            }
        }

        return ranges.Count + states.Count == 0 ? null : new() { Ranges = ranges, States = states };
    }

    private List<T> Section<T>(string key, int most, Func<string, YamlValue, T> read) => root[key] is not { } section ? []
        : section.Entries().Count > most ? throw section.Error($"'{key}' has more than the limit of {most} entries.")
        : [.. section.Entries().Select(entry => read(Name(entry.Key), entry.Value))];

    private Behaviour ReadBehaviour(Behaviour defaults, YamlValue? yaml) =>
        DeclaredMotions.Attach(WithSettings(defaults, yaml), motions.GetValueOrDefault(defaults.Name), root);

    private Behaviour WithSettings(Behaviour defaults, YamlValue? yaml) => defaults with
    {
        Args = yaml?["args"]?.Json() ?? defaults.Args,
        Parameters = ParameterReader.Parameters(yaml?["parameters"], Name) ?? defaults.Parameters,
        Changes = Names(yaml?["changes"]) ?? defaults.Changes,
        Grasps = yaml?["grasps"]?.Flag() ?? defaults.Grasps,
        Timeout = yaml?["timeout"]?.Seconds() ?? defaults.Timeout,
        Wiring = wiring.Of("behaviours", defaults.Name),
    };

    /// <summary>A name, or a mapping with one. What that leaves out comes from the entry under 'behaviours', if any.</summary>
    private Behaviour ReadNamed(YamlValue yaml, string meaningOfName, Repertoire repertoire)
    {
        YamlValue? details = yaml.Mapping is null ? null : yaml.Only(["name", .. BehaviourKeys]);
        string name = Name(details?.Required("name", meaningOfName) ?? yaml);
        return ReadBehaviour(repertoire.Behaviours.FirstOrDefault(behaviour => behaviour.Name == name) ?? new(name), details);
    }

    /// <summary>A preparation with parameters can undo too, once its 'args' here give each of them a value.</summary>
    private Behaviour ReadUndo(YamlValue yaml, Repertoire repertoire)
    {
        Behaviour undo = ReadNamed(yaml, "the undoing behaviour's name", repertoire);
        if (yaml.Mapping is null || yaml["parameters"] is not null || yaml["args"] is not { Mapping: not null } args)
        {
            return undo;
        }

        foreach (Parameter parameter in undo.Parameters)
        {
            // The range was declared as what is safe to send.
            if (args[parameter.Name] is { } value)
            {
                ParameterReader.RequireValue(parameter, value);
            }
        }

        return undo with { Parameters = [.. undo.Parameters.Where(parameter => args[parameter.Name] is null)] };
    }

    private Skill ReadSkill(string name, YamlValue yaml, Repertoire repertoire)
    {
        yaml.Only(SkillKeys);
        YamlValue basic = yaml.Required("basic", "the behaviour that works in a narrow situation, or void");
        Skill skill = new(
            name,
            ReadNamed(basic, "the basic behaviour's name", repertoire),
            Name(yaml.Required("success", "the robot's check of whether the skill succeeded, or operator")));
        return WithRules(skill, yaml["rules"]) with
        {
            DiscoversStates = yaml["states"]?.Scalar == Discover,
            States = yaml["states"]?.Scalar == Discover ? [] : Names(yaml["states"]) ?? [],
            Behaviours = Names(yaml["behaviours"]),
            Sensing = Names(yaml["sensing"]),
            NeedsGrasp = yaml["needs-grasp"]?.Flag() ?? false,
            Forbidden = ReadForbidden(yaml["forbidden"]),
            TargetSuccess = yaml["target-success"]?.Number(0, 1) ?? skill.TargetSuccess,
            MaxReadings = yaml["max-readings"]?.Whole(1, NumberProblems.MaxReadings) ?? skill.MaxReadings,
            MaxTries = yaml["max-tries"]?.Whole(1, Skill.MaxBehaviours) ?? skill.MaxTries,
            WorksIn = yaml["works-in"] is { } state ? Name(state) : null,
            Arguments = ParameterReader.Arguments(yaml["arguments"], Name),
            Minimise = yaml["minimise"]?.OneOf("thing to minimise", ["time"]) is null ? PlayObjective.None : PlayObjective.Time,
            Undo = yaml["undo"] is { } undo ? ReadUndo(undo, repertoire) : null,
            Starts = ReadStarts(yaml["starts"]),
            RecordingsPerState = yaml["recordings-per-state"]?.Whole(2, 1000) ?? skill.RecordingsPerState,
            Cycle = yaml["cycle"]?.Text(),
            Recordings = (yaml["recordings"]?.Entries() ?? []).Where(_ => WithFiles)
                .ToDictionary(entry => entry.Key.Text(), entry => ReadRecordings(entry.Value)),
            CheckWiring = wiring.Of("checks", skill.Success),
            Aliases = Names(yaml["aliases"]) ?? [],
            Paper = PaperParametersReader.Read(yaml["paper"], PaperParametersReader.Read(root["paper"], new())),
        };
    }

    private Skill WithRules(Skill skill, YamlValue? key)
    {
        try
        {
            return key is null || !WithFiles ? skill : skill with { Rules = RulesFile.Read(key) };
        }
        catch (InputException fault) when (IsPinned?.Invoke(skill.Name) == true)
        {
            return skill with { RulesFault = fault };
        }
    }

    private static IReadOnlyList<LabelledRecording> ReadRecordings(YamlValue source)
    {
        YamlValue folder = source.Mapping is null
            ? source
            : source.Only("folder", BagTopics.Key).Required("folder", "the recordings, one subfolder a state");
        return Directory.Exists(folder.FullPath())
            ? RecordingFolder.Read(folder.FullPath(), new() { Bags = BagTopics.Reader(source) })
            : throw folder.Error($"There is no folder '{folder.Text()}'. Paths are taken from the project folder.");
    }

    /// <summary>The deepest key or list item along a path.</summary>
    private YamlValue Locate(IReadOnlyList<string> path)
    {
        (YamlValue place, YamlValue? inside) = (root, root);
        foreach (string name in path)
        {
            (YamlValue? key, YamlValue? value) = inside?.Mapping?.FirstOrDefault(entry => entry.Key.Scalar == name) ?? default;
            (place, inside) = (key ?? inside?.Sequence?.FirstOrDefault(item => item.Scalar == name) ?? place, value);
        }

        return place;
    }
}
