using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Distributions;

namespace Knack.Learning.Guided.Planning;

/// <summary>A chance of success, the typical actions that it takes, and the chance of declining instead.</summary>
internal readonly record struct Outlook(double Success, double Cost, double Declines = 0)
{
    /// <summary>To decline is as good as a try with the least chance that is worth taking.</summary>
    public double Value => Success + Settings.WorthTrying * Declines - Settings.ActionCost * Cost;

    public static Outlook operator +(Outlook a, Outlook b) =>
        new(a.Success + b.Success, a.Cost + b.Cost, a.Declines + b.Declines);

    public static Outlook operator *(double chance, Outlook a) => new(chance * a.Success, chance * a.Cost, chance * a.Declines);
}

/// <summary>
/// Works out how one try of a policy fares under the model. Misreadings, slips and faults are summed over exactly, and the noise
/// of numbers is drawn, the same for every policy.
/// </summary>
internal sealed class Forecast(WorldModel model, RulePolicy policy)
{
    private const int Draws = 100, RestartDraws = 12;

    /// <summary>Branches that are less likely than this are not followed.</summary>
    private const double Negligible = 2e-3;

    private readonly SituationGraph keys = new(model, looksAgain: false);
    private readonly Dictionary<(long Situation, int Readings), Outlook> looks = [];
    private readonly Dictionary<int, Outlook> restarts = [];
    private readonly FaultRescue rescue = new(model);
    private readonly SeededRandom random = new(0);
    private readonly bool hasNumbers = model.Relevance.Numbers.Length > 0;

    /// <summary>A fault leaves a new start, but the policy does not repeat the steps that it runs only once.</summary>
    private Forecast AfterOnce => SkipsOnce ? this : field ??= new(model, policy) { SkipsOnce = true };

    private bool SkipsOnce { get; init; }

    public Outlook Overall() => Over(StartCases.Likely(model, Draws, new SeededRandom(0)), policy.MaxReadings);

    public Outlook From(Situation start) => Look(start, policy.MaxReadings, 1);

    /// <summary>
    /// The chance of each reading when a sensing action is repeated until one state leads, and the readings that takes.
    /// </summary>
    public static (double[] Chances, double Readings) Vote(WorldModel model, int sensor, Situation at, int lead)
    {
        double state = at.Values[model.Words.ReadBy[sensor][0]];
        double[][] confusion = model.Calibration.Confusion[sensor];
        double[] once = double.IsNaN(state) || !model.Calibration.IsInformative(sensor, at)
            ? model.Calibration.Starts[model.Words.ReadBy[sensor][0]]
            : confusion[(int)state];
        double total = once.Sum(chance => Math.Pow(chance, lead)), drift =
            once.Max() - (1 - once.Max()) / Math.Max(1, once.Length - 1);
        return ([.. once.Select(chance => Math.Pow(chance, lead) / total)],
            lead == 1 ? 1 : lead / Math.Max(drift, Settings.Hope));
    }

    /// <summary>The rule that a faultless reading of a situation leads to, with its steps and the basic behaviour.</summary>
    public List<(int Action, double[] Parameters)>? Moves(Situation at)
    {
        Dictionary<string, Reading> known =
            policy.Sensing.ToDictionary(name => name, name => ReadingOf(model.Words.SensorNamed(name), at, null));
        return policy.Match(known.GetValueOrDefault).Rule is { Declines: false } rule ? Moves(rule, known) : null;
    }

    /// <summary>The named states that the policy reads in a situation, as <see cref="PolicyRun.States"/> puts them.</summary>
    public string StartOf(Situation at)
    {
        Dictionary<string, Reading> known = [];
        while (policy.Match(known.GetValueOrDefault).Needed is { } name
            && known.TryAdd(name, ReadingOf(model.Words.SensorNamed(name), at, null)))
        {
        }

        return string.Join(", ",
            known.Values.Where(each => each.Measures is null).Select(each => each.State).DefaultIfEmpty(SensingAction.AnyState));
    }

    private Outlook Over(List<Case> starts, int readings) => starts.Index().Aggregate(default(Outlook), (sum, start) =>
    {
        random.Reseed(start.Index);
        return sum + start.Item.Weight * Look(start.Item.Situation, readings, 1);
    });

    private Outlook Look(Situation at, int readings, double weight)
    {
        if (hasNumbers)
        {
            return Read(at, [], readings, weight);
        }

        (long, int) key = (keys.KeyOf(at), readings);
        return looks.TryGetValue(key, out Outlook known) ? known : looks[key] = Read(at, [], readings, 1);
    }

    private Outlook Read(Situation at, Dictionary<string, Reading> known, int readings, double weight)
    {
        (Rule? rule, string? needed) = policy.Match(known.GetValueOrDefault);
        if (needed is null || readings == 0 || known.ContainsKey(needed))
        {
            return rule is { Declines: false } ? Run(at, Moves(rule, known, at), Pause(rule, at), readings, weight)
                : new(0, 0, needed is null ? 1 : 0);
        }

        int sensor = model.Words.SensorNamed(needed), spare = Math.Max(1, readings - (policy.Sensing.Count - known.Count - 1));
        int lead = Math.Min(spare, policy.Lead?.GetValueOrDefault(needed, 1) ?? 1);
        Situation read = model.Words.Sensors.Length > 1 ? at.After(model.Words.ActionOfSensor(sensor), [], at.Values) : at;
        Outlook Next(Reading reading, double count, double chance) =>
            chance * (new Outlook(0, count * model.Costs.OfSensor(sensor))
            + Read(read, new(known) { [needed] = reading }, readings - Math.Min(spare, (int)Math.Round(count)), weight * chance));
        if (model.Words.Sensors[sensor].Measures is not null)
        {
            return Next(ReadingOf(sensor, at, () => Normal.Sample(random, 0, 1 / Math.Sqrt(lead))), lead, 1);
        }

        (double[] chances, double count) = Vote(model, sensor, at, lead);
        string[] states = model.Words.Variables[model.Words.ReadBy[sensor][0]].States!;
        return chances.Index().Where(each => each.Item * weight > Negligible || each.Item > 0.5)
            .Aggregate(default(Outlook), (sum, each) => sum + Next(new(states[each.Index]), count, each.Item));
    }

    private Outlook Run(Situation at, ReadOnlySpan<(int Action, double[] Parameters)> moves, int pause, int readings,
        double weight)
    {
        bool canLook = readings >= Math.Max(1, policy.Sensing.Count);
        if (pause == 0 && canLook && !(at.Holding && policy.Sensing.Any(name => !model.Words.Task.ProfileOf(name).SuitsGrasp)))
        {
            return Look(at, readings, weight);
        }

        (int action, double[] parameters) = moves[0];
        Outlook outlook = new(0, model.Costs[action]);
        if (moves.Length == 1)
        {
            return outlook with { Success = model.Words.Allows(action, at) ? model.Goal.Chance(at, parameters) : 0 };
        }

        (Situation after, double takes, double slips, double scatters) =
            model.Predict(at, action, parameters, () => Normal.Sample(random, 0, 1));
        bool isWatched = pause > 0 && canLook;
        double sound = isWatched ? 1 - model.FaultRate : rescue.Survival([.. moves[1..^1].ToArray().Select(move => move.Action)]);
        double astray = scatters + (takes + slips) * model.FaultRate;
        outlook += sound * takes * Run(after, moves[1..], pause - 1, readings, weight * takes);
        if (slips * weight > Negligible * (hasNumbers ? 10 : 1))
        {
            outlook += sound * slips * Run(after with { Values = at.Values }, moves[1..], pause - 1, readings, weight * slips);
        }

        return isWatched ? outlook + astray * (HasRunOnce(after) ? AfterOnce : this).Restart(readings) : outlook;
    }

    private Outlook Restart(int readings) => restarts.TryGetValue(readings, out Outlook known)
        ? known
        : restarts[readings] = Over(StartCases.Likely(model, RestartDraws, new SeededRandom(1)), readings);

    private bool HasRunOnce(Situation at) =>
        policy.Once is { Count: > 0 } once && at.Actions.Any(done => once.Contains(model.Words.NameOf(done)));

    private bool IsSkipped(Call step, Situation? at) =>
        at is not null && policy.Once?.Contains(step.Name) == true
            && (SkipsOnce || at.Actions.Any(done => model.Words.NameOf(done) == step.Name));

    private int Pause(Rule rule, Situation at) =>
        rule.LookAgainAfter is { } after && after - rule.Steps.Take(after).Count(step => IsSkipped(step, at)) is > 0 and int left
            ? left : -1;

    private (int, double[])[] Moves(Rule rule, Dictionary<string, Reading> known, Situation? at)
    {
        Dictionary<string, double>? Values(IReadOnlyDictionary<string, Formula>? formulas) =>
            formulas?.ToDictionary(each => each.Key, each => each.Value.At(term => known[term.Sensing].Number(term.Measure)));
        return
        [
            .. rule.Steps.Where(step => !IsSkipped(step, at))
                .Select(step => model.Words.Find(step.Name, Values(step.Parameters))),
            (model.Words.Basic, Vocabulary.ValuesOf(model.Words.ParametersOf(model.Words.Basic), Values(rule.Basic))),
        ];
    }

    private List<(int, double[])> Moves(Rule rule, Dictionary<string, Reading> known) => [.. Moves(rule, known, null)];

    private Reading ReadingOf(int sensor, Situation at, Func<double>? noise) => model.Words.Sensors[sensor].Measures is null
        ? model.Words.ReadBy[sensor][0] is var v && double.IsNaN(at.Values[v]) ? new("")
        : new(model.Words.Variables[v].States![(int)at.Values[v]])
        : new(SensingAction.AnyState)
        {
            Measures = model.Words.ReadBy[sensor].ToDictionary(
                each => model.Words.Variables[each].Measure!.Name,
                each => at.Values[each]
                    + (model.Relevance.Numbers.Contains(each) ? noise?.Invoke() ?? 0 : 0) * model.Calibration.Noise[each]),
        };
}
