using System.Collections.Immutable;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// What an action is expected to do in a situation. The chances that are left over are of a fault or of not knowing.
/// </summary>
/// <param name="After">The situation if it takes hold.</param>
/// <param name="Takes">The chance of that.</param>
/// <param name="Slips">The chance that it leaves the variables as they are.</param>
/// <param name="Scatters">The chance, beyond the usual faults, that it leaves some start state.</param>
internal readonly record struct Prediction(Situation After, double Takes, double Slips, double Scatters);

/// <summary>
/// What the journal says about the world: what each behaviour does, what readings mean, where rollouts start and where the basic
/// behaviour works. It knows no policy. Instances never change, and work out each part when it is first asked for.
/// </summary>
internal sealed class WorldModel
{
    /// <summary>The goal is fitted to at most so many of the latest tries.</summary>
    private const int MostTries = 400;

    /// <summary>A miss tells where the basic behaviour does not work only if the states were known this surely.</summary>
    private const double SurenessToBlame = 0.85;

    /// <summary>Situations are alike within about this share of each number's range.</summary>
    private const double NearShare = 0.12;

    private readonly Effects[] effects;
    private readonly ImmutableList<Trial> tries;
    private readonly Lazy<Domain> goal;

    /// <summary>By action, the uses that another project's robot made. They say nothing of what this one can bear.</summary>
    private readonly int[]? borrowedUses;
    private double? faultRate;

    /// <summary>The model after further rollouts, with the sensing actions calibrated as before.</summary>
    /// <param name="earlier">The model before them.</param>
    /// <param name="traces">The rollouts.</param>
    /// <param name="hindsight">A model that has seen them already, by which dead ends are told.</param>
    public WorldModel(WorldModel earlier, IEnumerable<Trace> traces, WorldModel? hindsight = null)
    {
        DeadEnds = earlier.DeadEnds;
        Misses = earlier.Misses;
        borrowedUses = earlier.borrowedUses;
        (Words, Calibration, effects, tries, Starts, Costs) =
            (earlier.Words, earlier.Calibration, [.. earlier.effects], earlier.tries, earlier.Starts, earlier.Costs.Copy());
        foreach (Trace trace in traces)
        {
            DeadEndWatch deadEnd = new(Words, hindsight?.effects ?? [.. effects], hindsight?.DeadEnds ?? DeadEnds);
            Tracker tracker = new(Words, Calibration, effects, deadEnd) { KeepsOnlyChanges = trace.IsDated };
            foreach ((int index, Look look) in trace.Looks.Index())
            {
                look.Readings.ForEach(each => tracker.Read(each.Sensor, each.Reading));
                Starts = index == 0 && trace.IsStart ? Starts.Add(tracker.Situation with { Last = null }) : Starts;
                Misses = index == 0 && trace.IsRetry && !tries.IsEmpty ? Misses.Add((tries[^1].At, tracker.Situation)) : Misses;
                Action next = look.Move is { Kind: StepKind.Behave } step ? () => tracker.Move(step) : tracker.Learn;
                next();
            }

            double expected = Words.Numbers.Length > 0 ? 0 : RateSoFar(tracker.Situation);
            if (trace.Succeeded is { } hit && (hit || !(trace.IsDated || deadEnd.Chance > Settings.Sure)))
            {
                double[] parameters = Vocabulary.ValuesOf(Words.ParametersOf(Words.Basic), trace.Looks[^1].Move!.Values);

                // After a grasp the state may never be surer. To excuse those misses would have them repeated for ever.
                bool isExcused = !hit && tracker.Sureness < SurenessToBlame && !tracker.Situation.Holding;
                tries = tries.Add(new(tracker.Situation, parameters, hit) { IsExcused = isExcused, IsTaught = !trace.IsStart && !trace.IsRetry && trace.Looks.Count == 1 });
            }

            DeadEnds = deadEnd.Conclude(DeadEnds, trace.Succeeded, expected);
            Costs.Add(trace.IsRetry ? [] : trace.Rollout.Steps);
            borrowedUses = trace.IsBorrowed ? [.. Enumerable.Range(0, Words.Basic + 1).Select(UsesOf)] : borrowedUses;
        }

        goal = new(() => new(
            new(Words, Calibration, Words.ParametersOf(Words.Basic), [.. Words.Numbers.Where(IsMoved)]),
            [.. tries.Where((trial, place) => trial.IsTaught || place >= tries.Count - MostTries).Select(trial => trial with { At = Complete(trial.At) })]));
    }

    private WorldModel(Vocabulary words, SensorModel calibration, Effects[] effects, WorldModel? basis)
    {
        (Words, Calibration, this.effects, DeadEnds) = (words, calibration, effects, basis?.DeadEnds ?? DeadEnds.Unknown);
        (tries, Starts, Costs, goal) =
            (basis?.tries ?? [], basis?.Starts ?? [], basis?.Costs ?? new(words), basis?.goal ?? new());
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

    /// <summary>Where the basic behaviour works.</summary>
    public Domain Goal => goal.Value;

    public Relevance Relevance => field ??= new(this, Suspected);

    public StartModel StartModel => field ??= new(this);

    public DrawnWorlds Worlds => field ??= new(this);

    private int[] MovedNumbers => field ??= [.. Relevance.Numbers.Where(IsMoved)];

    private int[] Suspected { get; init; } = [];

    /// <summary>The chance that a sound behaviour goes astray.</summary>
    public double FaultRate => (faultRate ??= effects.Select(each => each.FaultCount).ToList() is var counts
        ? (counts.Sum(each => each.Faults) + Settings.FaultRate * Settings.PriorTrials)
            / (counts.Sum(each => each.Watched) + Settings.PriorTrials)
        : 0);

    public Effects this[int action] => effects[action];

    /// <summary>A model that has seen no rollout.</summary>
    /// <param name="words">The names of the task.</param>
    /// <param name="calibration">How the sensing actions err.</param>
    /// <param name="contextOf">Gives the variable on which an action's effect on a variable depends, or −1.</param>
    public static WorldModel Blank(Vocabulary words, SensorModel calibration, Func<int, int, int> contextOf)
    {
        EffectTable[] tables = [.. calibration.Starts.Select(starts => new EffectTable(starts, words.Actions.Length))];
        StateEffect Unknown(int v, int context) =>
            new(tables[v], context, context < 0 ? [] : [.. words.Variables[context].States!.Select(_ => tables[v])]);
        Effects Of(int action) =>
            new(action, words, calibration, [.. words.Named.Select(v => Unknown(v, contextOf(action, v)))], []);
        return new(words, calibration, [.. Enumerable.Range(0, words.Basic).Select(Of)], null);
    }

    /// <summary>Trackers for a rollout under way, and a way to get the model with what they have found so far.</summary>
    public (Tracker Tracker, DeadEndWatch DeadEnd, Func<WorldModel> Updated) Follow()
    {
        (Effects[] live, DeadEndWatch deadEnd) = ([.. effects], new(Words, effects, DeadEnds));
        return (new(Words, Calibration, live, deadEnd), deadEnd,
            () => live.SequenceEqual(effects) ? this : new(Words, Calibration, [.. live], this) { faultRate = FaultRate });
    }

    /// <summary>
    /// The values that a behaviour likeliest leaves if it takes hold, how sure its tables are of them, and the chance that its
    /// precedents give to its moving nothing. That is null if it is not expected to move anything in any case.
    /// </summary>
    public (double[] Values, double Believed, double? Still) Expect(Situation at, int action, double[] parameters)
    {
        Effects known = effects[action];
        double[] values = [.. at.Values];
        double believed = 1;
        bool moves = false;
        foreach (int v in Relevance.Variables)
        {
            if (v >= Words.Named.Length)
            {
                values[v] = known.LawOf(v).Predict(at.Values, parameters);
                moves |= known.LawOf(v).Acts;
            }
            else if (!double.IsNaN(at.Values[v]) && known.Precedents.Carries[v] is null)
            {
                (values[v], double chance) = known.Target(v, at);
                believed *= chance;
                moves |= values[v] != at.Values[v];
            }
        }

        (Precedent? precedent, double still) = known.Precedents.Expect(new(at, parameters, values));
        foreach (int v in precedent is null ? [] : Relevance.Variables)
        {
            if (known.Precedents.Carries[v] is { } carry && !carry.Defers(precedent!.Results[v]))
            {
                values[v] = carry.Repeat(precedent.Results[v], at.Values[v], values[v]).Centre;
                moves |= values[v] != at.Values[v];
            }
        }

        return (values, believed, moves ? still : null);
    }

    /// <summary>The likeliest result of a behaviour, for planning routes. <see cref="DrawnWorlds"/> give all of them.</summary>
    public Prediction Predict(Situation at, int action, double[] parameters)
    {
        Effects known = effects[action];
        (double[] values, double believed, double? still) = Expect(at, action, parameters);
        bool moves = still is not null;
        foreach (int v in Relevance.Named)
        {
            if (Calibration.IsHidden(v, new(values)))
            {
                values[v] = double.NaN;
            }
            else if (Calibration.IsHidden(v, at) && known.Reveals(v, at).Index().MaxBy(each => each.Item) is var (state, chance))
            {
                (values[v], believed) = (state, believed * chance);
            }
        }

        believed *= moves ? 1 - DeadEndRisk(action, at, values) : 1;
        double completes = Words.Allows(action, at) ? known.Completes?.Chance(at, parameters) ?? 1 : 0;
        double holds = moves ? Math.Min(1 - still!.Value, known.TakesHold?.Chance(at, parameters) ?? 1) : 1;
        double scatter = known.ScatterOf(Relevance.Named), sound = completes * (1 - scatter);
        return new(
            at.After(action, parameters, values, Words.BehaviourOf(action).Grasps),
            sound * believed * holds,
            sound * believed * (1 - holds),
            completes * scatter);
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

        double[] before = Complete(last.Before).Values;
        return at with
        {
            Values = [.. at.Values.Select((value, v) => v < Words.Named.Length || !double.IsNaN(value) ? value
                : last.Action < Words.Basic ? effects[last.Action].LawOf(v).Predict(before, last.Parameters)
                : before[v])],
        };
    }

    /// <summary>The range of a parameter that may be used by now. It opens out from the neutral value with experience.</summary>
    public (double Min, double Max) OpenRange(int action, Parameter parameter)
    {
        int OwnUses(int of) => UsesOf(of) - (borrowedUses?[of] ?? 0);
        int uses = action == Words.Basic || Words.Actions[action].Fixed is null
            ? OwnUses(action)
            : Words.SettingsOf(Words.NameOf(action)).Sum(OwnUses);
        return ModestRange.Of(parameter, uses);
    }

    /// <summary>Whether a fixed setting of a behaviour is still too bold. The gentlest settings never are.</summary>
    public bool IsBold(int action) => Words.Actions[action] is { Fixed: { } values, Behaviour: var behaviour }
        && behaviour.Parameters.Index().Any(each => OpenRange(action, each.Item) is var (min, max)
            && Math.Abs(values[each.Index] - Math.Clamp(values[each.Index], min, max)) > 1e-9 * (max - min));

    /// <summary>The same model, with further variables taken to matter.</summary>
    public WorldModel Suspecting(IEnumerable<int> variables) => variables.Except(Relevance.Variables).ToArray() is [_, ..] further
        ? new(Words, Calibration, effects, this) { faultRate = FaultRate, Suspected = further }
        : this;

    /// <summary>Whether some behaviour is known to change a variable.</summary>
    public bool IsMoved(int v) => Array.Exists(effects, each => each.Uses.Count > 0 && each.Acts(v));

    /// <summary>
    /// From 1 to 0, how alike two situations are in the states that matter, and in such numbers as behaviours move.
    /// </summary>
    public double Nearness(Situation one, Situation other)
    {
        double Gap(int v) => Calibration.Scales[v].Wrap(one.Values[v] - other.Values[v]) / (Calibration.Scales[v].Span * NearShare);
        double[] gaps = [.. MovedNumbers.Select(Gap).Where(double.IsFinite).DefaultIfEmpty(0)];
        return one.Agrees(other, Relevance.Named) ? Math.Exp(-gaps.Average(gap => gap * gap)) : 0;
    }

    private int UsesOf(int action) => action == Words.Basic ? tries.Count : effects[action].Uses.Count;

    /// <summary>The success rate of the tries in these states, with half a failure more counted.</summary>
    private double RateSoFar(Situation at)
    {
        List<Trial> alike = [.. tries.Where(trial => trial.At.Agrees(at, Words.Named))];
        return alike.Count(trial => trial.Hit) / (alike.Count + 0.5);
    }
}
