using Knack.Policies;

namespace Knack.Learning.Guided.Model;

/// <summary>A behaviour as the model tells it apart from others.</summary>
/// <param name="Behaviour">The behaviour.</param>
/// <param name="Fixed">Its parameters, if it is one of several settings that count as different actions.</param>
internal sealed record Act(Behaviour Behaviour, double[]? Fixed);

/// <summary>
/// Numbers a task's variables and actions. After the behaviours come the basic behaviour and the sensing actions.
/// </summary>
internal sealed class Vocabulary
{
    /// <summary>A further state of every classified variable: the recording is like none of the named ones.</summary>
    public const string Unfamiliar = "(unfamiliar)";

    private readonly Dial[][] dials;
    private readonly Dictionary<string, int[]> actionsByName;
    private readonly ILookup<string, Prohibition> prohibitions;

    /// <param name="task">The task.</param>
    /// <param name="unguided">The behaviours to try at fixed settings although the task has measures.</param>
    public Vocabulary(LearningTask task, IReadOnlySet<string>? unguided = null)
    {
        Task = task;
        Sensors = [.. task.Sources.Where(profile => !profile.IsNone)];
        Readable = Sensors.Length - task.Skill.Arguments.Count;
        Variable[] variables =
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
        Variables = [.. variables.Select(each => each with { Argument = ArgumentOf(each.Sensors[0]) })];
        Arguments = [.. Enumerable.Range(0, Variables.Length).Where(IsArgument)];
        Named = [.. Enumerable.Range(0, Variables.Length).Where(v => Variables[v].States is not null)];
        Numbers = [.. Enumerable.Range(0, Variables.Length).Except(Named)];
        ReadBy = [.. Sensors.Select(
            int[] (_, k) => [.. Enumerable.Range(0, Variables.Length).Where(v => Variables[v].Sensors.Contains(k))])];
        bool IsSteered(Behaviour behaviour) => Numbers.Length > 0 && unguided?.Contains(behaviour.Name) != true;
        Actions = [.. task.Behaviours.SelectMany(behaviour => ActsOf(behaviour, IsSteered(behaviour)))];
        dials = [.. Actions.Select(action => action.Behaviour).Append(task.Skill.Basic).Select(DialsOf)];
        actionsByName = Actions.Index().GroupBy(each => each.Item.Behaviour.Name, each => each.Index)
            .ToDictionary(same => same.Key, same => same.ToArray());
        prohibitions = task.Skill.Forbidden.ToLookup(rule => rule.Behaviour);
        Guarded = [.. Enumerable.Range(0, Variables.Length).Where(v => task.Skill.Forbidden.Any(rule =>
            rule.Ranges.Any(range => range.Measure == Variables[v].Measure?.Name)
            || Variables[v].States?.Intersect(rule.States ?? []).Any() == true))];
    }

    public LearningTask Task { get; }

    public Hints Hints => field ??= new(this);

    /// <summary>The sensing actions, and then the sources of the arguments.</summary>
    public SensingProfile[] Sensors { get; }

    /// <summary>The number of sensing actions.</summary>
    public int Readable { get; }

    /// <summary>The variables that are the skill's arguments.</summary>
    public int[] Arguments { get; }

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

    public bool IsArgument(int dimension) => dimension < Variables.Length && Variables[dimension].Argument is not null;

    /// <summary>Whether two numbers are the same part of two poses in one frame, as a peg's x and its hole's are.</summary>
    public bool AreCounterparts(int one, int other)
    {
        if (Math.Max(one, other) >= Variables.Length
            || (Variables[one].Measure, Variables[other].Measure) is not ({ Pose: { } own } first, { Pose: { } its } second))
        {
            return false;
        }

        return own != its && first.SeenFrom == second.SeenFrom && first.Name[own.Length..] == second.Name[its.Length..];
    }

    /// <summary>A situation of which only some values of the arguments are known.</summary>
    public Situation Given(IReadOnlyDictionary<string, ArgumentValue> arguments) =>
        new([.. Variables.Select(variable => variable.ValueAmong(arguments))]);

    /// <summary>Another situation within the same run, which keeps its arguments.</summary>
    public Situation WithArgumentsOf(Situation run, Situation other) =>
        Arguments.Aggregate(other, (kept, v) => kept.With(v, run.Values[v]));

    public int ActionOfSensor(int sensor) => Basic + 1 + sensor;

    public int SensorNamed(string name) => Array.FindIndex(Sensors, profile => profile.Name == name);

    public Behaviour BehaviourOf(int action) => action == Basic ? Task.Skill.Basic : Actions[action].Behaviour;

    public string NameOf(int action) => action > Basic ? Sensors[action - Basic - 1].Name : BehaviourOf(action).Name;

    /// <summary>The name of a variable or, counted on from those, of a parameter of the basic behaviour.</summary>
    public string NameOfDimension(int dimension) => dimension >= Variables.Length
        ? DialAt(dimension).NameOfPosition
        : Variables[dimension].Measure?.Name ?? ArgumentSource.NameOf(Sensors[Variables[dimension].Sensors[0]].Name);

    /// <summary>The parameter of the basic behaviour at a dimension that is no variable.</summary>
    public Dial DialAt(int dimension) => dials[Basic][dimension - Variables.Length];

    public Measured MeasureOf(int v) => new(Sensors[Variables[v].Sensors[0]].Name, Variables[v].Measure!.Name);

    /// <summary>The parameters that are chosen each time.</summary>
    public IReadOnlyList<Dial> ParametersOf(int action) =>
        action < Basic && Actions[action].Fixed is not null ? [] : dials[action];

    /// <summary>All parameters of an action's behaviour, whether they are chosen or fixed.</summary>
    public IReadOnlyList<Dial> AllParametersOf(int action) => dials[action];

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

        Dial[] parameters = dials[actions[0]];
        double[] sent = ValuesOf(parameters, values);
        return Actions[actions[0]].Fixed is null
            ? (actions[0], sent)
            : (actions.MinBy(action => parameters.Index().Sum(
                each => Math.Abs(Actions[action].Fixed![each.Index] - sent[each.Index]) / (each.Item.Max - each.Item.Min))), []);
    }

    /// <summary>The same for a step that was made.</summary>
    public (int Action, double[] Parameters) Find(Step step) =>
        Find(step.Name, actionsByName.TryGetValue(step.Name, out int[]? actions) ? SentIn(step, actions[0]) : null);

    /// <summary>The parameters with which the basic behaviour was tried in a step.</summary>
    public double[] TriedIn(Step step) => ValuesOf(dials[Basic], SentIn(step, Basic));

    /// <summary>The same for a step of a policy. Simulations ask millions of times, so the step keeps the answer.</summary>
    public (int Action, double[] Parameters) Find(BoundCall call, double[] values)
    {
        int action = (int)(call.Tag ??= Find(call.Name, call.ParameterNames.Zip(values).ToDictionary()).Action);
        return (action, ValuesOf(action, call, values));
    }

    /// <summary>A call's values for the parameters that are chosen each time, in their declared order.</summary>
    public double[] ValuesOf(int action, BoundCall call, double[] values)
    {
        IReadOnlyList<Dial> declared = ParametersOf(action);
        bool isInOrder = declared.Count == values.Length;
        for (int place = 0; isInOrder && place < values.Length; place++)
        {
            isInOrder = declared[place].Name == call.ParameterNames[place] && !declared[place].Declared.HasKind;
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
    public Dictionary<string, double>? Request(int action, double[] parameters) => dials[action] is [_, ..] all
        ? all.Select(dial => dial.Name).Zip(SentFor(action, parameters)).ToDictionary()
        : null;

    /// <summary>The same in the declared order.</summary>
    public double[] SentFor(int action, double[] parameters)
    {
        double[] positions = (action < Basic ? Actions[action].Fixed : null) ?? parameters;
        return [.. dials[action].Zip(positions, (dial, position) => dial.ValueAt(position))];
    }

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

    private static Dial[] DialsOf(Behaviour behaviour) => [.. behaviour.Parameters.Select(each => new Dial(each))];

    private static IEnumerable<Act> ActsOf(Behaviour behaviour, bool isSteered) => behaviour.Parameters.Count == 0 || isSteered
        ? [new(behaviour, null)]
        : FixedSettings.Of(DialsOf(behaviour)).Select(setting => new Act(behaviour, setting));

    private static double[] ValuesOf(IReadOnlyList<Dial> parameters, IReadOnlyDictionary<string, double>? values)
    {
        double PositionOf(Dial dial) =>
            values?.TryGetValue(dial.Name, out double value) == true ? dial.PositionOf(value) : dial.Neutral;
        return parameters.Count == 0 ? [] : [.. parameters.Select(PositionOf)];
    }

    /// <summary>Choices go by their names, since the project may list them in another order by now.</summary>
    private IReadOnlyDictionary<string, double>? SentIn(Step step, int action)
    {
        if (step is not { Values: { } values, Choices: { } choices })
        {
            return step.Values;
        }

        Dictionary<string, double> sent = new(values);
        foreach (Dial dial in dials[action].Where(dial => choices.ContainsKey(dial.Name)))
        {
            sent[dial.Name] = dial.Declared.PlaceOf(choices[dial.Name]) ?? dial.Neutral;
        }

        return sent;
    }

    private Parameter? ArgumentOf(int sensor) => sensor < Readable ? null : Task.Skill.Arguments[sensor - Readable];
}
