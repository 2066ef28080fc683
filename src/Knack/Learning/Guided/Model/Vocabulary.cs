using Knack.Policies;

namespace Knack.Learning.Guided.Model;

/// <summary>A named state or a number that the sensing actions tell of a situation.</summary>
/// <param name="Sensors">The sensing actions that read it. Those that classify the same states share one variable.</param>
/// <param name="States">Its named states, or null for a number.</param>
/// <param name="Measure">Its measure, or null for named states.</param>
internal sealed record Variable(int[] Sensors, string[]? States, Measure? Measure);

/// <summary>A behaviour as the model tells it apart from others.</summary>
/// <param name="Behaviour">The behaviour.</param>
/// <param name="Fixed">The values of its parameters, if it is one of several settings that count as different actions.</param>
internal sealed record Act(Behaviour Behaviour, double[]? Fixed);

/// <summary>
/// Numbers a task's variables and actions. After the behaviours come the basic behaviour and the sensing actions.
/// </summary>
internal sealed class Vocabulary
{
    /// <summary>A further state of every classified variable: the recording is like none of the named ones.</summary>
    public const string Unfamiliar = "(unfamiliar)";

    /// <summary>
    /// Unless it is steered, a lone parameter is tried at so many evenly spaced values, and several at three each.
    /// </summary>
    private const int Settings = 9, MostSettings = 27;

    private readonly Dictionary<string, int[]> actionsByName;
    private readonly ILookup<string, Prohibition> prohibitions;

    /// <param name="task">The task.</param>
    /// <param name="unguided">The behaviours to try at fixed settings although the task has measures.</param>
    public Vocabulary(LearningTask task, IReadOnlySet<string>? unguided = null)
    {
        Task = task;
        Sensors = [.. task.Sensing.Where(profile => !profile.IsNone)];
        Variables =
        [
            .. Sensors.Index().Where(each => each.Item.Measures is null)
                .GroupBy(each => each.Item.Confusion is null
                    ? $"{each.Index}"
                    : string.Join('\n', each.Item.States.Order(StringComparer.Ordinal).Prepend("")))
                .Select(same => new Variable(
                    [.. same.Select(each => each.Index)],
                    [.. same.First().Item.States.Order(StringComparer.Ordinal),
                        .. same.First().Item.Confusion is null ? [] : new[] { Unfamiliar }],
                    null)),
            .. Sensors.Index().SelectMany(
                each => each.Item.Measures ?? [], (each, measure) => new Variable([each.Index], null, measure)),
        ];
        Named = [.. Enumerable.Range(0, Variables.Length).Where(v => Variables[v].States is not null)];
        Numbers = [.. Enumerable.Range(0, Variables.Length).Except(Named)];
        ReadBy = [.. Sensors.Select(
            int[] (_, k) => [.. Enumerable.Range(0, Variables.Length).Where(v => Variables[v].Sensors.Contains(k))])];
        bool IsSteered(Behaviour behaviour) => Numbers.Length > 0 && unguided?.Contains(behaviour.Name) != true;
        Actions = [.. task.Behaviours.SelectMany(behaviour => ActsOf(behaviour, IsSteered(behaviour)))];
        actionsByName = Actions.Index().GroupBy(each => each.Item.Behaviour.Name, each => each.Index)
            .ToDictionary(same => same.Key, same => same.ToArray());
        prohibitions = task.Skill.Forbidden.ToLookup(rule => rule.Behaviour);
        Guarded = [.. Enumerable.Range(0, Variables.Length).Where(v => task.Skill.Forbidden.Any(rule =>
            rule.Ranges.Any(range => range.Measure == Variables[v].Measure?.Name)
            || Variables[v].States?.Intersect(rule.States ?? []).Any() == true))];
    }

    public LearningTask Task { get; }

    public Hints Hints => field ??= new(this);

    public SensingProfile[] Sensors { get; }

    /// <summary>The named ones come first.</summary>
    public Variable[] Variables { get; }

    public int[] Named { get; }

    public int[] Numbers { get; }

    /// <summary>The variables that a prohibition depends on.</summary>
    public int[] Guarded { get; }

    /// <summary>For each sensing action, the variables that it reads.</summary>
    public int[][] ReadBy { get; }

    public Act[] Actions { get; }

    public int Basic => Actions.Length;

    /// <summary>The most behaviours before the basic one.</summary>
    public int LongestRoute => Task.Creativity ? Skill.MaxBehaviours - 1 : 1;

    public int ActionOfSensor(int sensor) => Basic + 1 + sensor;

    public int SensorNamed(string name) => Array.FindIndex(Sensors, profile => profile.Name == name);

    public Behaviour BehaviourOf(int action) => action == Basic ? Task.Skill.Basic : Actions[action].Behaviour;

    public string NameOf(int action) => action > Basic ? Sensors[action - Basic - 1].Name : BehaviourOf(action).Name;

    /// <summary>The name of a variable or, counted on from those, of a parameter of the basic behaviour.</summary>
    public string NameOfDimension(int dimension) => dimension >= Variables.Length
        ? Task.Skill.Basic.Parameters[dimension - Variables.Length].Name
        : Variables[dimension].Measure?.Name ?? Sensors[Variables[dimension].Sensors[0]].Name;

    public Measured MeasureOf(int v) => new(Sensors[Variables[v].Sensors[0]].Name, Variables[v].Measure!.Name);

    /// <summary>The parameters that are chosen each time.</summary>
    public IReadOnlyList<Parameter> ParametersOf(int action) =>
        action < Basic && Actions[action].Fixed is not null ? [] : BehaviourOf(action).Parameters;

    /// <summary>The actions that stand for a behaviour.</summary>
    public int[] SettingsOf(string behaviour) => actionsByName[behaviour];

    public double[] Neutral(int action) => [.. ParametersOf(action).Select(parameter => parameter.Neutral)];

    /// <summary>The action nearest to a request and its chosen parameters, or −1 if the task has no such behaviour.</summary>
    public (int Action, double[] Parameters) Find(string name, IReadOnlyDictionary<string, double>? values)
    {
        if (!actionsByName.TryGetValue(name, out int[]? actions))
        {
            return (-1, []);
        }

        IReadOnlyList<Parameter> parameters = Actions[actions[0]].Behaviour.Parameters;
        double[] sent = ValuesOf(parameters, values);
        return Actions[actions[0]].Fixed is null
            ? (actions[0], sent)
            : (actions.MinBy(action => parameters.Index().Sum(
                each => Math.Abs(Actions[action].Fixed![each.Index] - sent[each.Index]) / (each.Item.Max - each.Item.Min))), []);
    }

    public static double[] ValuesOf(IReadOnlyList<Parameter> parameters, IReadOnlyDictionary<string, double>? values) =>
        parameters.Count == 0 ? []
            : [.. parameters.Select(each => values?.GetValueOrDefault(each.Name, each.Neutral) ?? each.Neutral)];

    /// <summary>The same for a step of a policy. Simulations ask millions of times, so the step keeps the answer.</summary>
    public (int Action, double[] Parameters) Find(BoundCall call, double[] values)
    {
        int action = (int)(call.Tag ??= Find(call.Name, call.ParameterNames.Zip(values).ToDictionary()).Action);
        return (action, ValuesOf(action, call, values));
    }

    /// <summary>A call's values for the parameters that are chosen each time, in their declared order.</summary>
    public double[] ValuesOf(int action, BoundCall call, double[] values)
    {
        IReadOnlyList<Parameter> declared = ParametersOf(action);
        bool isInOrder = declared.Count == values.Length;
        for (int place = 0; isInOrder && place < values.Length; place++)
        {
            isInOrder = declared[place].Name == call.ParameterNames[place];
        }

        if (isInOrder)
        {
            return values;
        }

        return declared.Count == 0 ? [] : ValuesOf(declared, call.ParameterNames.Zip(values).ToDictionary());
    }

    /// <summary>The action of a rule's step. Only constant parameters can pick one of a behaviour's fixed settings.</summary>
    public int ActionOf(Call step)
    {
        Dictionary<string, double>? constants = step.Parameters?
            .Where(each => each.Value.Value is Constant)
            .ToDictionary(each => each.Key, each => ((Constant)each.Value.Value).Value);
        return Find(step.Name, constants).Action;
    }

    /// <summary>An action as a rule's step, with neutral values for any parameters that are not fixed.</summary>
    public Call CallOf(int action) => new(NameOf(action), Constants(action, Neutral(action)));

    public Dictionary<string, Formula>? Constants(int action, double[] parameters) =>
        Request(action, parameters)?.ToDictionary(each => each.Key, each => Formula.Constant(each.Value));

    /// <summary>What is sent for an action, by name.</summary>
    public Dictionary<string, double>? Request(int action, double[] parameters) =>
        BehaviourOf(action).Parameters is { Count: > 0 } all
        ? all.Zip((action < Basic ? Actions[action].Fixed : null) ?? parameters)
            .ToDictionary(each => each.First.Name, each => each.Second)
        : null;

    /// <summary>The index of a reading among its variable's states, or −1 if the task no longer has that state.</summary>
    public int StateOf(int variable, Reading reading) =>
        Array.IndexOf(Variables[variable].States!, reading.Familiar ? reading.State : Unfamiliar);

    /// <summary>
    /// Whether no prohibition is known to hold. Where a variable is unknown, the play loop's guard will read it.
    /// </summary>
    public bool Allows(int action, Situation at) =>
        Guarded.Length == 0 || !prohibitions[NameOf(action)].Any(rule => Guarded.Any(v =>
        !double.IsNaN(at.Values[v]) && (Variables[v] is { Measure: { } measure }
            ? rule.Ranges.Any(range => range.Measure == measure.Name && range.Holds(at.Values[v], measure.Period))
            : Variables[v].States![(int)at.Values[v]] is var state && rule.States is not null
                && (state == Unfamiliar || rule.States.Contains(state)))));

    private static IEnumerable<Act> ActsOf(Behaviour behaviour, bool isSteered)
    {
        if (behaviour.Parameters.Count == 0 || isSteered)
        {
            return [new(behaviour, null)];
        }

        // With many parameters, each is varied alone.
        int levels = behaviour.Parameters.Count == 1 ? Settings : 3;
        bool crossed = Math.Pow(levels, behaviour.Parameters.Count) <= MostSettings;
        double[] neutral = [.. behaviour.Parameters.Select(each => each.Neutral)];
        List<double[]> grid = [neutral];
        foreach ((int index, Parameter parameter) in behaviour.Parameters.Index())
        {
            grid.AddRange([..
                from setting in crossed ? grid : [neutral]
                from level in Enumerable.Range(0, levels)
                let value = parameter.Min + (parameter.Max - parameter.Min) * level / (levels - 1)
                where value != neutral[index]
                select (double[])[.. setting[..index], value, .. setting[(index + 1)..]]]);
        }

        return grid.Select(setting => new Act(behaviour, setting));
    }
}
