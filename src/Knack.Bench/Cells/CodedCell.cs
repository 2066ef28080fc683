using System.Numerics;
using Knack.Common;
using Knack.Skills;

namespace Knack.Bench.Cells;

/// <summary>A simulated work cell with one skill, whose laws are written as code.</summary>
/// <remarks>
/// <para>
/// A cell has one public constructor, which takes only the seed. The constructor sets the skill's keys, draws this robot's
/// constants from <see cref="Laws"/>, and declares what the robot can do with <c>AddBehaviour</c>, <c>AddStates</c> and
/// <see cref="AddMeasures"/>. The true state lives in fields. <see cref="Scatter"/> draws it, the behaviours change it, and
/// <see cref="Works"/> judges it. After the constructor, all chance must come from <see cref="Luck"/>.
/// </para>
/// <para>
/// A learner sees the behaviours as <c>b00</c>, <c>b01</c> and so on, shuffled together with some that do nothing. The names
/// of sensing actions, measures and parameters are not hidden.
/// </para>
/// <para>
/// <see cref="CellRobot"/> makes a robot of a cell. To step it directly, call <see cref="Reset"/> first, and then
/// <see cref="Act"/>, <see cref="ReadState"/>, <see cref="ReadNumbers"/> and <see cref="Try"/>. One thread may use it at a time.
/// </para>
/// </remarks>
internal abstract class CodedCell
{
    /// <summary>The name of the basic behaviour in the <see cref="Repertoire"/>.</summary>
    public const string Basic = "basic";

    /// <summary>The name of the behaviour for the skill's <c>undo</c>, where a world has one.</summary>
    public const string PutBack = "put-back";

    /// <summary>The usual name for <see cref="WorksIn"/>.</summary>
    protected const string Taught = "taught";

    private const int LawsStream = 1, NamesStream = 2, LuckStream = 3;

    private readonly long seed;
    private readonly SeededRandom luck;
    private readonly List<CellBehaviour> declared = [];
    private readonly List<SensingAction> sensing = [];
    private readonly Dictionary<string, (IReadOnlyList<string> Labels, Func<int> Read)> stateSensors = [];
    private readonly Dictionary<string, (Measure[] Measures, Func<double?[]?> Read)> numberSensors = [];
    private readonly Dictionary<string, double> sent = [];

    /// <param name="seed">Fixes the laws, the behaviours' names, and the luck until <see cref="Reseed"/>.</param>
    protected CodedCell(long seed)
    {
        this.seed = seed;
        Laws = Stream(LawsStream);
        luck = Stream(LuckStream);
    }

    /// <summary>The chance that a behaviour, an idle one too, goes astray and calls <see cref="Scatter"/> instead.</summary>
    public double Fault { get; set; } = 0.05;

    /// <summary>If it is false, a behaviour that goes astray does nothing instead.</summary>
    public bool FaultsScatter { get; set; } = true;

    /// <summary>The chance that the basic behaviour fails although <see cref="Works"/> says yes.</summary>
    public double Miss { get; protected init; } = 0.03;

    /// <summary>Why no policy reaches the target as the project is given, or null if one does.</summary>
    public CauseKind? TrueCause { get; protected init; }

    /// <summary>Whether the last try since the reset succeeded. This is the skill's check.</summary>
    public bool Done { get; private set; }

    /// <summary>How near to success the last try came, if <see cref="Works"/> has set it.</summary>
    public double? Score { get; protected set; }

    /// <summary>The values of the skill's arguments in this run. They are set before the reset.</summary>
    public IReadOnlyDictionary<string, ArgumentValue> Told { get; set; } = SkillArguments.None;

    /// <summary>The project as a learner sees it.</summary>
    public Repertoire Repertoire => field ??= new()
    {
        Behaviours = [.. Shuffled.Select((each, index) => new Behaviour(OpaqueName(index)) { Parameters = each.Parameters })],
        Sensing = sensing,
        Skills =
        [
            new("skill", new(Basic) { Parameters = BasicParameters }, "done")
            {
                Arguments = Arguments,
                Minimise = Minimise,
                TargetSuccess = TargetSuccess,
                MaxReadings = MaxReadings,
                MaxTries = MaxTries,
                WorksIn = WorksIn,
            },
        ],
    };

    public Skill Skill => Repertoire.Skills[0];

    /// <summary>How many behaviours that do nothing are on offer beside the declared ones.</summary>
    protected int Idle { get; init; } = 5;

    /// <summary>The skill's <c>target-success</c>.</summary>
    protected double TargetSuccess { get; init; } = 0.85;

    /// <summary>The skill's <c>max-readings</c>.</summary>
    protected int MaxReadings { get; init; } = 6;

    /// <summary>The skill's <c>max-tries</c>.</summary>
    protected int MaxTries { get; init; } = 1;

    /// <summary>The skill's <c>works-in</c>. A cell that sets it must override <see cref="Prepare"/>.</summary>
    protected string? WorksIn { get; init; }

    /// <summary>The basic behaviour's parameters. <see cref="Works"/> gets their values from <see cref="Sent"/>.</summary>
    protected IReadOnlyList<Parameter> BasicParameters { get; init; } = [];

    /// <summary>The skill's <c>arguments</c>. Their values come from <see cref="Told"/>.</summary>
    protected IReadOnlyList<Parameter> Arguments { get; init; } = [];

    /// <summary>The skill's <c>minimise</c>.</summary>
    protected PlayObjective Minimise { get; init; }

    /// <summary>The source of the constants that differ from robot to robot. Draw from it only in the constructor.</summary>
    protected Random Laws { get; }

    /// <summary>The source of starts, noise and faults. Never draw from it in the constructor.</summary>
    protected Random Luck => luck;

    /// <summary>The declared and the idle behaviours, in the order of their opaque names.</summary>
    private CellBehaviour[] Shuffled => field ??= Shuffle();

    /// <summary>Each behaviour under its own name and under its opaque one.</summary>
    private Dictionary<string, CellBehaviour> Behaviours => field ??= Shuffled
        .Select((behaviour, index) => (OpaqueName(index), behaviour))
        .Concat(Shuffled.Select(behaviour => (behaviour.Name, behaviour)))
        .ToDictionary();

    /// <summary>Another instance with the same laws, names and <see cref="Fault"/>, in a start state of its own.</summary>
    public CodedCell Twin(long luckSeed)
    {
        CodedCell twin = (CodedCell)Activator.CreateInstance(GetType(), seed)!;
        twin.Fault = Fault;
        twin.FaultsScatter = FaultsScatter;
        twin.Reseed(luckSeed);
        twin.DrawArguments();
        twin.Reset();
        return twin;
    }

    /// <summary>From the next reset on, all that happens depends only on this seed and the calls made.</summary>
    public void Reseed(long luckSeed) => luck.Reseed(luckSeed);

    /// <summary>Stands in for the skill's caller.</summary>
    public void DrawArguments() => Told = SkillArguments.Draw(Skill, isTaught: false, Luck);

    /// <summary>The seconds that the behaviour or try which has just been performed took.</summary>
    /// <param name="name">Its own name or its opaque one, or <see cref="Basic"/>.</param>
    public double SecondsOf(string name) => Seconds(Behaviours.GetValueOrDefault(name)?.Name ?? name);

    /// <summary>Sets up a random start, or else the named state.</summary>
    public void Reset(string? state = null)
    {
        Done = false;
        Scatter();
        if (state is not null)
        {
            Prepare(state);
        }
    }

    /// <summary>Performs a preparatory behaviour.</summary>
    /// <param name="name">Its own name or its opaque one.</param>
    /// <param name="values">A value for each parameter, in the declared order.</param>
    /// <exception cref="ArgumentException">A value is missing or outside its range.</exception>
    public void Act(string name, params ReadOnlySpan<double> values)
    {
        CellBehaviour behaviour = Behaviours[name];
        Receive(behaviour.Name, behaviour.Parameters, values);
        if (!Luck.Chance(Fault))
        {
            behaviour.Effect();
        }
        else if (FaultsScatter)
        {
            Scatter();
        }

        AfterBehaviour(behaviour.Name);
    }

    /// <summary>Performs the basic behaviour, and returns <see cref="Done"/>.</summary>
    /// <param name="values">A value for each of <see cref="BasicParameters"/>, in their order.</param>
    /// <exception cref="ArgumentException">A value is missing or outside its range.</exception>
    public bool Try(params ReadOnlySpan<double> values)
    {
        Receive(Basic, BasicParameters, values);
        Done = Works() && !Luck.Chance(Miss);
        return Done;
    }

    /// <summary>Performs <see cref="PutBack"/>.</summary>
    public void Undo()
    {
        AfterPuttingBack();
        Done = false;
    }

    /// <summary>Performs a sensing action that names states, and gives the state's number before it gets its label.</summary>
    public int ReadState(string name) => stateSensors[name].Read();

    /// <summary>Performs a sensing action that measures.</summary>
    public CellNumbers ReadNumbers(string name)
    {
        (Measure[] measures, Func<double?[]?> read) = numberSensors[name];
        double?[] values = read() ?? new double?[measures.Length];
        return values.Length == measures.Length
            ? new(measures, values)
            : throw new InvalidOperationException($"'{name}' gave {values.Length} numbers for {measures.Length} measures.");
    }

    /// <summary>Performs any sensing action, and answers as a robot does.</summary>
    public Sensation Sense(string name) => stateSensors.TryGetValue(name, out var sensor)
        ? new(sensor.Labels[sensor.Read()])
        : new(ReadNumbers(name).ToDictionary());

    /// <summary>Lets the expert make so many runs from random starts. This instance stays as it is.</summary>
    public Performance RunExpert(int runs, long luckSeed)
    {
        // The expert belongs to another instance than the one it works in, so its fields cannot give the true state away.
        CodedCell world = Twin(luckSeed);
        CodedCell expert = Twin(SeededRandom.Derive(luckSeed, 0));
        double successes = 0;
        double actions = 0;
        double seconds = 0;
        for (int i = 0; i < runs; i++)
        {
            CellRun run = new(world);
            expert.Expert(run);
            successes += world.Done ? 1 : 0;
            actions += run.Actions;
            seconds += run.Seconds;
        }

        return new(successes / runs, actions / runs) { Seconds = seconds / runs };
    }

    /// <summary>The expert's policy in the rule language, as an engineer would write it, or null if it has none.</summary>
    public virtual string? ExpertRules() => null;

    /// <summary>Draws a start, as a reset or a fault leaves it. It must set every field of the true state.</summary>
    protected abstract void Scatter();

    /// <summary>Follows <see cref="Scatter"/>, and turns its start into the state <see cref="WorksIn"/>.</summary>
    protected virtual void Prepare(string state) =>
        throw new InvalidOperationException($"{GetType().Name} cannot prepare the state '{state}'.");

    /// <summary>Whether the basic behaviour works now. It is asked once a try, and may change the state.</summary>
    protected abstract bool Works();

    /// <summary>
    /// One run of a good policy, which ends with <see cref="CellRun.Try"/>. It may use the laws, but it learns about the true
    /// state only through <paramref name="run"/>.
    /// </summary>
    protected abstract void Expert(CellRun run);

    /// <summary>How long a behaviour takes, by its own name. It may use <see cref="Sent"/>.</summary>
    protected virtual double Seconds(string name) => 1;

    /// <summary>Follows each preparatory behaviour, also an idle one or one that went astray. Time can pass here.</summary>
    /// <param name="name">The behaviour's own name. The idle ones are <c>idle-0</c>, <c>idle-1</c> and so on.</param>
    protected virtual void AfterBehaviour(string name)
    {
    }

    /// <summary>What <see cref="PutBack"/> does to the true state. <see cref="Done"/> still has the last verdict.</summary>
    protected virtual void AfterPuttingBack()
    {
    }

    /// <summary>Declares a behaviour. If it has parameters, its effect gets their values from <see cref="Sent"/>.</summary>
    protected void AddBehaviour(string name, Action effect, params Parameter[] parameters) =>
        declared.Add(new(name, effect, parameters));

    /// <summary>Declares a behaviour with one parameter.</summary>
    protected void AddBehaviour(string name, Action<double> effect, Parameter only) =>
        AddBehaviour(name, () => effect(Sent(only.Name)), only);

    /// <summary>Declares a behaviour with two parameters.</summary>
    protected void AddBehaviour(string name, Action<double, double> effect, Parameter first, Parameter second) =>
        AddBehaviour(name, () => effect(Sent(first.Name), Sent(second.Name)), first, second);

    /// <summary>Declares a sensing action that names one of so many states, under shuffled labels.</summary>
    /// <param name="name">The sensing action's name.</param>
    /// <param name="count">How many states it tells apart.</param>
    /// <param name="read">Gives the number of the state that it sees, counted from 0.</param>
    protected void AddStates(string name, int count, Func<int> read) => AddStates(name, Labels(count), read);

    /// <summary>The same with given <see cref="Labels"/>, so that two sensing actions can share them.</summary>
    protected void AddStates(string name, IReadOnlyList<string> labels, Func<int> read)
    {
        stateSensors.Add(name, (labels, read));
        sensing.Add(new(name) { Reports = [.. labels.Order(StringComparer.Ordinal)] });
    }

    /// <summary>Declares a sensing action that measures.</summary>
    /// <param name="name">The sensing action's name.</param>
    /// <param name="measures">Such as <c>[new("x"), new("yaw") { Period = 360 }]</c>.</param>
    /// <param name="read">
    /// Gives the numbers in the same order, with null for one that could not be measured. It gives null if none could.
    /// </param>
    protected void AddMeasures(string name, Measure[] measures, Func<double?[]?> read)
    {
        numberSensors.Add(name, (measures, read));
        sensing.Add(new(name) { Measures = measures });
    }

    /// <summary>The names <c>s0</c>, <c>s1</c> and so on, in an order drawn from <see cref="Laws"/>.</summary>
    protected string[] Labels(int count)
    {
        string[] labels = [.. Enumerable.Range(0, count).Select(index => $"s{index}")];
        Laws.Shuffle(labels);
        return labels;
    }

    /// <summary>The name under which a learner sees a behaviour.</summary>
    protected string Opaque(string name) => OpaqueName(Array.FindIndex(Shuffled, each => each.Name == name));

    /// <summary>The label that a sensing action gives to one of its states.</summary>
    protected string LabelOf(string sensing, int state) => stateSensors[sensing].Labels[state];

    /// <summary>The value of a parameter of the behaviour or try that is under way.</summary>
    protected double Sent(string parameter) => sent[parameter];

    /// <summary>Normal noise around 0, with this standard deviation.</summary>
    protected double Noise(double size) => Luck.Gauss(0, size);

    /// <summary>Normal noise on both axes of a plane. A point in the plane is a complex number.</summary>
    protected Complex Jitter(double size) => new(Noise(size), Noise(size));

    /// <summary>Any point in the square that reaches so far to each side of the origin.</summary>
    protected Complex Anywhere(double reach) => new(Luck.Uniform(-reach, reach), Luck.Uniform(-reach, reach));

    private static string OpaqueName(int index) => $"b{index:00}";

    /// <summary>The class's name goes into the seed, so that different cells do not draw the same constants.</summary>
    private SeededRandom Stream(int stream)
    {
        long mixed = SeededRandom.Derive(seed, stream);
        foreach (char letter in GetType().Name)
        {
            mixed = SeededRandom.Derive(mixed, letter);
        }

        return new(mixed);
    }

    private CellBehaviour[] Shuffle()
    {
        IEnumerable<CellBehaviour> idle = Enumerable.Range(0, Idle).Select(i => new CellBehaviour($"idle-{i}", () => { }, []));
        CellBehaviour[] all = [.. declared, .. idle];
        Stream(NamesStream).Shuffle(all);
        return all;
    }

    private void Receive(string behaviour, IReadOnlyList<Parameter> parameters, ReadOnlySpan<double> values)
    {
        if (values.Length != parameters.Count)
        {
            throw new ArgumentException(
                $"'{behaviour}' was sent {values.Length} values for {parameters.Count} parameters.", nameof(values));
        }

        sent.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            (string name, double min, double max) = parameters[i];
            if (!Period.Within(values[i], min, max, period: null))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(values), $"'{behaviour}' was sent {name} = {values[i]}, outside its range of {min} to {max}.");
            }

            sent[name] = values[i];
        }
    }

    private sealed record CellBehaviour(string Name, Action Effect, Parameter[] Parameters);
}
