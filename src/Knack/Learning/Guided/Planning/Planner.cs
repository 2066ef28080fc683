using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Planning;

/// <summary>
/// Makes the best policy that the model knows within a skill's limits. For each way of allowing for slips, it finds which sensing
/// actions are worth their time and a route for each outcome. It then adds looks and repeated readings, and keeps the policy with
/// the best forecast. It knows no journal.
/// </summary>
internal sealed class Planner(WorldModel model, int maxReadings)
{
    private const int MostLead = 3, MostSensors = 4;

    private Vocabulary Words => model.Words;

    public (RulePolicy Policy, Outlook Outlook) Plan()
    {
        if (!model.Goal.HasHit)
        {
            return (Explorable(), default);
        }

        bool looks = maxReadings > 1 && Words.Task.Creativity && model.Relevance.Variables.Length > 0;
        List<Case> cases = StartCases.Named(model);
        bool hasNumbers = model.Relevance.Numbers.Length > 0;
        List<Rule>? blind = looks && hasNumbers ? null : Rules(cases, looksAgain: false), watched =
            looks ? Rules(cases, looksAgain: true) : null;
        blind ??= watched!;
        List<List<Rule>> forms = [blind];
        if (watched is not null)
        {
            forms.AddRange([WithLooks(watched, early: false), WithLooks(blind, early: false), WithLooks(watched, early: true)]);
            forms.AddRange([WithLooks(UnfeltLast(watched), early: false), Creeping(WithLooks(watched, early: false))]);
        }

        return forms.SelectMany(rules => Leads(new(rules)), Assemble).DistinctBy(policy => policy.Id)
            .Select(policy => (policy, Outlook: new Forecast(model, policy).Overall()))
            .Aggregate((best, next) => next.Outlook.Value > best.Outlook.Value + 1e-3 ? next : best);
    }

    /// <summary>Before the first success, nothing is known to work anywhere.</summary>
    private RulePolicy Explorable() =>
        Words.Named is [int v, ..] && Words.Variables[v].Sensors.MaxBy(model.Calibration.Accuracy) is var sensor
        ? new([new([new StateIs(Words.Sensors[sensor].Name, Words.Sensors[sensor].States)], []) { Declines = true }])
        : new([new([], []) { Declines = true }]);

    private List<Rule> Rules(List<Case> cases, bool looksAgain)
    {
        SituationGraph graph = new(model, looksAgain);
        RouteSearch search = new(model, graph, looksAgain);
        int[] measuring =
            [.. model.Relevance.Numbers.OrderByDescending(model.Goal.Share).Select(v => Words.Variables[v].Sensors[0])
            .Distinct().Take(maxReadings)];
        int[] named = [.. model.Relevance.Named.Where(v => cases.Exists(each => !double.IsNaN(each.Situation.Values[v])))
            .OrderByDescending(model.Goal.Share).Take(MostSensors)];
        return Split(cases, named, maxReadings - measuring.Length).Rules;

        // Either one route serves all these cases, or a sensing action parts them and each part is planned for alone.
        (List<Rule> Rules, double Value) Split(List<Case> part, int[] unread, int readings)
        {
            double weight = part.Sum(each => each.Weight);
            unread = [.. unread.Where(v => part.Exists(each => !double.IsNaN(each.Situation.Values[v])))];
            bool mustRead = unread.Length > 0 && readings > 0
                && (measuring.Length > 0 || (part == cases && AwaitsStart(unread[0])));
            (List<Rule> Rules, double Value) best = mustRead ? ([], double.NegativeInfinity)
                : measuring.Length > 0 ? new NumberRules(model, part, measuring, looksAgain).Find()
                : OneRule(part, search);
            foreach ((int v, int sensor) in unread.Take(readings == 0 ? 0 : mustRead ? 1 : unread.Length)
                .SelectMany(v => Words.Variables[v].Sensors, ValueTuple.Create))
            {
                int lead = Math.Min(MostLead, Math.Max(1, readings / unread.Length / 2));
                List<(string State, List<Rule> Rules, double Value)> branches = [..
                    from state in Words.Variables[v].States!.Index()
                    let same = part.FindAll(each => !(Math.Abs(each.Situation.Values[v] - state.Index) > 0))
                    where state.Item != Vocabulary.Unfamiliar && same.Count > 0
                    let plan = Split([.. same.Select(each => AfterReading(each, sensor, state.Index, lead))],
                        [.. unread.Except([v])], readings - 1)
                    select (state.Item, plan.Rules, plan.Value)];
                double worth = branches.Sum(each => each.Value) - weight * graph.Cost(Words.ActionOfSensor(sensor));
                best = worth > best.Value ? (Join(sensor, branches), worth) : best;
            }

            return best;
        }
    }

    /// <summary>The best single rule for some cases, which share its route and also the basic behaviour's parameters.</summary>
    private (List<Rule> Rules, double Value) OneRule(List<Case> part, RouteSearch search)
    {
        (int[] route, double value) = search.Best(part);
        double least = part.Sum(each => each.Weight) * Settings.WorthTrying;
        List<Case> ends = Words.ParametersOf(Words.Basic).Count == 0 ? [] : [.. part.Select(each =>
            each with { Situation = route.Aggregate(each.Situation, (at, action) => model.Predict(at, action, []).After) })];
        double[] parameters = ends.Count == 0 ? [] : Steering.Try(model, ends.MaxBy(each => each.Weight).Situation).Parameters;
        value -= ends.Sum(each => each.Weight
            * Math.Max(0, Steering.Try(model, each.Situation).Chance - model.Goal.Chance(each.Situation, parameters)));
        Rule rule = new([], [.. route.Select(action => Formulas.Fixed(Words, action))])
        {
            Basic = Words.Request(Words.Basic, parameters)?
                .ToDictionary(each => each.Key, each => Formula.Constant(Formulas.Round(each.Value))),
        };
        return value < least ? ([new([], []) { Declines = true }], least) : ([rule], value);
    }

    /// <summary>
    /// Whether a state that may need a way has not come up and may yet. A policy that did not read would never find out how it
    /// fares there.
    /// </summary>
    private bool AwaitsStart(int v)
    {
        List<double> read = [.. model.Starts.Select(start => start.Values[v]).Where(double.IsFinite)];
        IEnumerable<double> working = model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial.At.Values[v]);
        return read.Count < Settings.RareStartWait && read.Union(working.Where(double.IsFinite)).Count()
            < Words.Variables[v].States!.Count(state => state != Vocabulary.Unfamiliar);
    }

    private Case AfterReading(Case before, int sensor, int state, int lead) => new(
        Words.Sensors.Length > 1 ? before.Situation.After(Words.ActionOfSensor(sensor), [], before.Situation.Values)
            : before.Situation,
        before.Weight * Forecast.Vote(model, sensor, before.Situation, lead).Chances[state]);

    /// <summary>States with the same rules share them.</summary>
    private List<Rule> Join(int sensor, List<(string State, List<Rule> Rules, double Value)> branches) =>
    [
        .. branches.OrderBy(branch => Words.Sensors[sensor].States.TakeWhile(state => state != branch.State).Count())
            .GroupBy(branch => new RulePolicy(branch.Rules).Json).SelectMany(
            same => same.First().Rules,
            (same, rule) => rule with
            {
                When = [new StateIs(Words.Sensors[sensor].Name, [.. same.Select(each => each.State)]), .. rule.When],
            }),
    ];

    /// <summary>Adds a look after the last, or else the first, step that a reading can show, short of any grasp.</summary>
    private List<Rule> WithLooks(List<Rule> rules, bool early)
    {
        bool suitGrasp = new RulePolicy(rules).Sensing.All(name => Words.Task.ProfileOf(name).SuitsGrasp);
        return [.. rules.Select(
            rule => rule.Steps.TakeWhile(step => suitGrasp || !Words.BehaviourOf(ActionOf(step)).Grasps).Index()
            .Where(each => IsFelt(each.Item)).Select(each => each.Index + 1).ToList() is [_, ..] places
                && rule.When.Count + rule.FormulaMeasures().Count() + rules.Count > 1
            ? rule with { LookAgainAfter = early ? places[0] : places[^1] }
            : rule)];
    }

    /// <summary>A fault undoes a step that no reading shows, unseen. It is safest after the last look.</summary>
    private List<Rule> UnfeltLast(List<Rule> rules) =>
        [.. rules.Select(rule => rule with { Steps = [.. rule.Steps.OrderBy(step => !IsFelt(step))] })];

    /// <summary>Moves that a look follows stop short, which pays where going too far cannot be undone.</summary>
    private static List<Rule> Creeping(List<Rule> rules) => [.. rules.Select(rule => rule with
    {
        Steps = [.. rule.Steps.Select((step, index) => index + 1 != rule.LookAgainAfter ? step : step with
        {
            Parameters = step.Parameters?
                .ToDictionary(each => each.Key, each => Formulas.Scaled(each.Value, Settings.CreepShare)),
        })],
    })];

    private int ActionOf(Call step) =>
        Words.Find(step.Name, step.Parameters?.ToDictionary(each => each.Key, each => each.Value.Offset())).Action;

    private bool IsFelt(Call step) => model.Relevance.IsFelt(ActionOf(step));

    /// <summary>No repeats, and then more and more for the sensing actions that err by enough for it to pay.</summary>
    private IEnumerable<Dictionary<string, int>> Leads(RulePolicy policy)
    {
        List<string> noisy = [.. policy.Sensing.Where(name => Words.SensorNamed(name) is var sensor
            && (model.Calibration.Accuracy(sensor) < 1 - 2 * Settings.ActionCost
                || model.Goal.Aims.SelectMany(aim => aim.Literals).OfType<InWindow>()
                .Any(window => Words.ReadBy[sensor].Contains(window.Dimension)
                    && Settings.Deviations * model.Calibration.Noise[window.Dimension] > window.HalfWidth)))];
        return Enumerable.Range(
            1, noisy.Count == 0 ? 1 : Math.Clamp(1 + (maxReadings - policy.Sensing.Count) / noisy.Count, 1, MostLead))
            .Select(lead => noisy.Where(_ => lead > 1).ToDictionary(name => name, _ => lead));
    }

    private RulePolicy Assemble(List<Rule> rules, Dictionary<string, int> lead)
    {
        bool looks = rules.Exists(rule => rule.LookAgainAfter is not null);
        int tries = Words.Task.Skill.MaxTries;
        bool rereads = looks || lead.Count > 0 || tries > 1 || model.Relevance.Numbers.Length > 0;
        List<string> once = [.. rules.SelectMany(rule => rule.Steps.Take(rule.LookAgainAfter ?? 0))
            .Where(step => !IsFelt(step) && rules.TrueForAll(rule => rule.Steps.Count(other => other.Name == step.Name) < 2))
            .Select(step => step.Name).Distinct()];
        return new(rules, rereads ? maxReadings : Math.Clamp(new RulePolicy(rules).Sensing.Count, 1, maxReadings), tries, lead,
            once);
    }
}
