using System.Collections.Immutable;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// What the journal says about the world: what each behaviour does, what readings mean, where rollouts start and where the basic
/// behaviour works. It knows no policy. Instances never change, and work out each part when it is first asked for.
/// </summary>
internal sealed class WorldModel
{
    /// <summary>The goal is fitted to at most so many of the latest tries.</summary>
    private const int MostTries = 400;

    /// <summary>A value may leave its open range by this share of it, which is only rounding.</summary>
    private const double RoundingShare = 1e-9;

    /// <summary>Situations are alike within about this share of each number's range.</summary>
    private const double NearShare = 0.12;

    /// <summary>So many settings are drawn, for one that keeps the part where it can be fetched back.</summary>
    private const int MostDraws = 12;

    private readonly Effects[] effects;
    private readonly ImmutableList<Trial> tries;
    private readonly Lazy<Domain> goal;

    /// <summary>
    /// The goal of the model that this one has grown from. Its sampler is carried on, and not that of a model in between, so the
    /// result does not depend on which of those were asked for.
    /// </summary>
    private readonly Lazy<Domain>? firstGoal;

    /// <summary>By action, the uses that another project's robot made. They say nothing of what this one can bear.</summary>
    private readonly int[]? borrowedUses;
    private readonly double excuses;
    private readonly bool isBlank;

    private double? faultRate;

    /// <summary>The model after further rollouts, with the sensing actions calibrated as before.</summary>
    /// <param name="earlier">The model before them.</param>
    /// <param name="traces">The rollouts.</param>
    /// <param name="hindsight">A model that has seen them already, by which dead ends are told.</param>
    public WorldModel(WorldModel earlier, IEnumerable<Trace> traces, WorldModel? hindsight = null)
    {
        Words = earlier.Words;
        Calibration = earlier.Calibration;
        effects = [.. earlier.effects];
        Costs = earlier.Costs.Copy();
        TraceIntake intake = new(earlier, effects, Costs)
        {
            Tries = earlier.tries,
            BorrowedUses = earlier.borrowedUses,
            Excuses = earlier.excuses,
        };
        foreach (Trace trace in traces)
        {
            DeadEndWatch deadEnd = new(Words, hindsight?.effects ?? [.. effects], hindsight?.DeadEnds ?? intake.DeadEnds);
            intake.Add(trace, deadEnd);
        }

        tries = intake.Tries;
        excuses = intake.Excuses;
        borrowedUses = intake.BorrowedUses;
        Starts = intake.Starts;
        Scenes = intake.Scenes;
        Misses = intake.Misses;
        DeadEnds = intake.DeadEnds;
        firstGoal = earlier.firstGoal ?? (earlier.isBlank ? null : earlier.goal);
        goal = new(FitGoal);
    }

    private WorldModel(Vocabulary words, SensorModel calibration, Effects[] effects, WorldModel? basis)
    {
        isBlank = basis is null;
        Words = words;
        Calibration = calibration;
        this.effects = effects;
        DeadEnds = basis?.DeadEnds ?? DeadEnds.Unknown;
        tries = basis?.tries ?? [];
        Starts = basis?.Starts ?? [];
        Scenes = basis?.Scenes ?? Scenes.None;
        Costs = basis?.Costs ?? new(words);
        goal = basis?.goal ?? new();
        borrowedUses = basis?.borrowedUses;
        Misses = basis?.Misses ?? [];
    }

    public Vocabulary Words { get; }

    public SensorModel Calibration { get; }

    public ActionCosts Costs { get; }

    public DeadEnds DeadEnds { get; }

    /// <summary>The situations that resets and misses have left, as far as they were read.</summary>
    public ImmutableList<Situation> Starts { get; }

    /// <summary>The situations in which the basic behaviour missed, each with the one that was read afterwards.</summary>
    public ImmutableList<(Situation Before, Situation After)> Misses { get; }

    /// <summary>All tries of the basic behaviour, as far as their situations were read.</summary>
    public IReadOnlyList<Trial> Tries => tries;

    /// <summary>It stays empty unless the skill makes its own starts.</summary>
    public Scenes Scenes { get; }

    /// <summary>Where the basic behaviour works.</summary>
    public Domain Goal => goal.Value;

    public Relevance Relevance => field ??= new(this, Suspected);

    public StartModel StartModel => field ??= new(this);

    public RealStarts RealStarts => field ??= new(this);

    public Aftermath Aftermath => field ??= new(this);

    public DrawnWorlds Worlds => field ??= new(this);

    public Steerability Steerability => field ??= new(this);

    public Sorts Sorts => field ??= new(this);

    public Predictor Predictor => field ??= new(this);

    private int[] MovedNumbers => field ??= [.. Relevance.Numbers.Where(IsMoved)];

    private int[] Suspected { get; init; } = [];

    /// <summary>The chance that a sound behaviour goes astray.</summary>
    public double FaultRate => faultRate ??= EstimateFaultRate();

    public Effects this[int action] => effects[action];

    /// <summary>A model that has seen no rollout.</summary>
    /// <param name="words">The names of the task.</param>
    /// <param name="calibration">How the sensing actions err.</param>
    /// <param name="contextOf">Gives the variable on which an action's effect on a variable depends, or −1.</param>
    public static WorldModel Blank(Vocabulary words, SensorModel calibration, Func<int, int, int> contextOf)
    {
        EffectTable[] tables = [.. calibration.Starts.Select(starts => new EffectTable(starts, words.Actions.Length))];
        StateEffect Unknown(int action, int v)
        {
            // Without a hint, all behaviours share a table, and so what it has worked out.
            double hinted = words.Hints.OddsOfActing(action, v);
            EffectTable table = hinted == 1 ? tables[v] : new(calibration.Starts[v], words.Actions.Length, hinted);
            int context = contextOf(action, v);
            return new(table, context, context < 0 ? [] : [.. words.Variables[context].States!.Select(_ => table)]);
        }

        Effects Of(int action) => new(action, words, calibration, [.. words.Named.Select(v => Unknown(action, v))], []);
        return new(words, calibration, [.. Enumerable.Range(0, words.Basic).Select(Of)], null);
    }

    /// <summary>Trackers for a rollout under way, and a way to get the model with what they have found so far.</summary>
    public (Tracker Tracker, DeadEndWatch DeadEnd, Func<WorldModel> Updated) Follow(RolloutInProgress rollout)
    {
        Effects[] live = [.. effects];
        DeadEndWatch deadEnd = new(Words, effects, DeadEnds);
        Tracker tracker = new(Words, Calibration, live, deadEnd, Words.Given(rollout.Arguments));
        WorldModel Updated() =>
            live.SequenceEqual(effects) ? this : new(Words, Calibration, [.. live], this) { faultRate = FaultRate };
        return (tracker, deadEnd, Updated);
    }

    /// <summary>The chance, as far as evidence has shown one, that a move to these values leads to a dead end.</summary>
    public double DeadEndRisk(int action, Situation at, double[] after) =>
        Transition.Between(action, at.Values, after, Relevance.Named) is { } change ? DeadEnds.Risk(change) : 0;

    /// <summary>Fills in the numbers that were not read from those that were, by the laws of the moves since.</summary>
    public Situation Complete(Situation at)
    {
        if (at.Last is not { } last || Array.TrueForAll(Words.Numbers, v => !double.IsNaN(at.Values[v])))
        {
            return at;
        }

        Situation before = Complete(last.Before);
        double[] values = [.. at.Values];
        foreach (int v in Words.Numbers)
        {
            if (double.IsNaN(values[v]))
            {
                bool wasBehaviour = last.Action < Words.Basic;
                values[v] = wasBehaviour ? effects[last.Action].LawOf(v).Predict(before, last.Parameters) : before.Values[v];
            }
        }

        return at with { Values = values };
    }

    /// <summary>The range of a parameter that may be used by now. It opens out from the neutral value with experience.</summary>
    public (double Min, double Max) OpenRange(int action, Dial parameter)
    {
        int OwnUses(int of) => UsesOf(of) - (borrowedUses?[of] ?? 0);
        int uses = action == Words.Basic || Words.Actions[action].Fixed is null
            ? OwnUses(action)
            : Words.SettingsOf(Words.NameOf(action)).Sum(OwnUses);
        (double min, double max) = ModestRange.Of(parameter.Declared, uses);
        return (parameter.PositionOf(min), parameter.PositionOf(max));
    }

    /// <summary>
    /// Parameters for an experiment, drawn evenly from their open ranges. Where nobody resets, they keep the part near
    /// the starts.
    /// </summary>
    public double[] DrawParameters(Situation at, int action, Random random)
    {
        double[] Draw() => [..
            from parameter in Words.ParametersOf(action)
            let open = OpenRange(action, parameter)
            select parameter.Between(open.Min, open.Max, random.NextDouble())];
        (bool, double) Straying(double[] parameters)
        {
            double[] after = Predictor.Expect(at, action, parameters);
            return (RealStarts.Strands(after), RealStarts.Straying(after));
        }

        bool isConfined = Words.Task.Skill.Undo is not null && action != Words.Basic && Words.ParametersOf(action).Count > 0;
        return isConfined ? Enumerable.Range(0, MostDraws).Select(_ => Draw()).MinBy(Straying)! : Draw();
    }

    /// <summary>Whether a fixed setting of a behaviour is still too bold. The gentlest settings never are.</summary>
    public bool IsBold(int action)
    {
        if (Words.Actions[action] is not { Fixed: { } values })
        {
            return false;
        }

        foreach ((int index, Dial parameter) in Words.AllParametersOf(action).Index())
        {
            (double min, double max) = OpenRange(action, parameter);
            double excess = Math.Abs(values[index] - Math.Clamp(values[index], min, max));
            if (excess > RoundingShare * (max - min))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The same model, with further variables taken to matter.</summary>
    public WorldModel Suspecting(IEnumerable<int> variables)
    {
        int[] further = [.. variables.Except(Relevance.Variables)];
        return further.Length > 0 ? new(Words, Calibration, effects, this) { faultRate = FaultRate, Suspected = further } : this;
    }

    /// <summary>
    /// Whether play works to spare each run its needless corrections, as it does where numbers matter. The engineer's own
    /// rules are not changed for the sake of a few actions.
    /// </summary>
    public bool IsKeptLean => Relevance.Numbers.Length > 0 && Words.Task.Written is null;

    /// <summary>Whether a behaviour shows in no reading, and nothing is sure to need it.</summary>
    public bool MayBeNeedless(int action)
    {
        bool Enables(Effects other) => other.Precedents.Histories.Concat(other.TakesHold?.Histories ?? [])
            .Any(history => history.Actions.Contains(action));
        return !Relevance.IsFelt(action)
            && Goal.ShareNeeding(action) < Settings.Sure
            && !Relevance.Actions.Any(other => Enables(effects[other]));
    }

    /// <summary>From 1 to 0, as each behaviour is watched in each of a variable's states. Only true readings have any.</summary>
    public double Novelty(int v)
    {
        if (Words.Variables[v] is not { States: { } states, Argument: null }
            || Words.Variables[v].Sensors.All(Calibration.IsUseless))
        {
            return 0;
        }

        int watched = effects.Sum(each => each.Watched(v));
        return Math.Max(0, 1 - (double)watched / Math.Max(1, Words.Basic * states.Length));
    }

    /// <summary>
    /// Whether a policy that reads only once might do better with a sensing action that has hardly been used. Its own may be what
    /// spoils a start.
    /// </summary>
    public bool HasUntriedRival() => Words.Task.Skill.MaxReadings == 1 && Words.Basic > 0
        && Words.Named.Except(Relevance.Named).Any(v => Novelty(v) > 0);

    /// <summary>Whether some behaviour is known to change a variable.</summary>
    public bool IsMoved(int v) => Array.Exists(effects, each => each.Uses.Count > 0 && each.Acts(v));

    /// <summary>
    /// From 1 to 0, how alike two situations are in the states that matter, and in such numbers as behaviours move.
    /// </summary>
    public double Nearness(Situation one, Situation other)
    {
        double Gap(int v)
        {
            Scale scale = Calibration.Scales[v];
            return scale.Wrap(one.Values[v] - other.Values[v]) / (scale.Span * NearShare);
        }

        double[] gaps = [.. MovedNumbers.Select(Gap).Where(double.IsFinite).DefaultIfEmpty(0)];
        return one.Agrees(other, Relevance.Named) ? Math.Exp(-gaps.Average(gap => gap * gap)) : 0;
    }

    private int UsesOf(int action) => action == Words.Basic ? tries.Count : effects[action].Uses.Count;

    private double EstimateFaultRate()
    {
        var counts = effects.Select(each => each.FaultCount).ToList();
        double faults = counts.Sum(each => each.Faults) + Settings.FaultRate * Settings.PriorTrials;
        return faults / (counts.Sum(each => each.Watched) + Settings.PriorTrials);
    }

    private Domain FitGoal()
    {
        LiteralPrior prior = new(Words, Calibration, Words.ParametersOf(Words.Basic), Steerability.Steered)
        {
            Hinted = Words.Hints.Followed,
            RangeOfStarts = Steerability.RangeOfStarts,
        };
        IEnumerable<Trial> kept = tries.Where((trial, place) => trial.IsTaught || place >= tries.Count - MostTries);
        return new(prior, [.. kept.Select(trial => trial with { At = Complete(trial.At) })], firstGoal?.Value);
    }
}
