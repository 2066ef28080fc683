using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Proposes rules where only named states matter. It finds which sensing actions are worth their time, and a route for each of
/// their outcomes.
/// </summary>
internal sealed class StateRules
{
    private const int MostSensors = 4;

    private readonly WorldModel model;
    private readonly SituationGraph graph;
    private readonly RouteSearch routes;
    private readonly List<Case> cases;

    private StateRules(WorldModel model, bool looksAgain)
    {
        this.model = model;
        graph = new(model, looksAgain);
        routes = new(model, graph, looksAgain);
        cases = model.StartModel.Named;
    }

    private Vocabulary Words => model.Words;

    /// <summary>
    /// Rules whose routes allow for slips themselves and, if a policy may look again, rules that leave them to that.
    /// </summary>
    public static IEnumerable<List<Rule>> Proposals(Workshop workshop)
    {
        bool[] ways = workshop.MayLookAgain ? [false, true] : [false];
        return ways.Select(looksAgain => new StateRules(workshop.Model, looksAgain).Find(workshop.MaxReadings))
            .DistinctBy(rules => new RulePolicy(rules).Id);
    }

    private static bool IsKnownIn(List<Case> part, int v) => part.Exists(each => !double.IsNaN(each.Situation.Values[v]));

    private static bool MayBeIn(Case start, int v, int state) =>
        double.IsNaN(start.Situation.Values[v]) || start.Situation.Values[v] == state;

    private static Plan Declining(List<Case> part) =>
        new([new([], []) { Declines = true }], part.Sum(each => each.Weight) * Settings.WorthTrying);

    /// <summary>Whatever the priors suggest, nothing is moved in a state that play has never been in.</summary>
    private bool WasMet(int v, int state) =>
        model.Starts.Exists(start => start.Values[v] == state)
        || model.Goal.Trials.Any(trial => trial[v] == state)
        || Enumerable.Range(0, Words.Basic).Any(action => model[action].Uses.Exists(use => use.After[v] == state));

    private List<Rule> Find(int readings)
    {
        IEnumerable<int> known = model.Relevance.Named.Where(v => IsKnownIn(cases, v));
        int[] unread = [.. known.OrderByDescending(model.Goal.Share).Take(MostSensors)];
        return Split(cases, unread, readings).Rules;
    }

    /// <summary>
    /// Either one route serves all these cases, or a sensing action parts them and each part is planned for alone.
    /// </summary>
    private Plan Split(List<Case> part, int[] unread, int readings)
    {
        unread = Array.FindAll(unread, v => (readings > 0 || Words.IsArgument(v)) && IsKnownIn(part, v));
        bool mustRead = unread.Length > 0 && part == cases && AwaitsStart(unread[0]);
        IEnumerable<Plan> plans =
            from v in mustRead ? unread[..1] : unread
            from sensor in Words.Variables[v].Sensors
            select AfterReading(part, sensor, unread, readings);
        return (mustRead ? plans : plans.Prepend(OneRule(part))).MaxBy(plan => plan.Value)!;
    }

    private Plan AfterReading(List<Case> part, int sensor, int[] unread, int readings)
    {
        int v = Words.ReadBy[sensor][0];
        int lead = Math.Clamp(readings / unread.Length / 2, 1, Editor.MostLead);
        int[] stillUnread = [.. unread.Except([v])];
        int readingsLeft = Words.IsArgument(v) ? readings : readings - 1;
        List<Branch> branches = [];
        foreach ((int state, string name) in Words.Variables[v].States!.Index())
        {
            List<Case> possible = part.FindAll(each => MayBeIn(each, v, state));
            if (name != Vocabulary.Unfamiliar && possible.Count > 0)
            {
                List<Case> read = [.. possible.Select(each => Read(each, sensor, state, lead))];
                branches.Add(new(name, WasMet(v, state) ? Split(read, stillUnread, readingsLeft) : Declining(read)));
            }
        }

        double cost = part.Sum(each => each.Weight) * graph.Cost(Words.ActionOfSensor(sensor));
        return new(Join(sensor, branches), branches.Sum(each => each.Plan.Value) - cost);
    }

    /// <summary>The best single rule for some cases, which share its route and also the basic behaviour's parameters.</summary>
    private Plan OneRule(List<Case> part)
    {
        (int[] route, double value) = routes.Best(part);
        double[] parameters = [];
        if (Words.ParametersOf(Words.Basic).Count > 0)
        {
            Situation Next(Situation at, int action) => model.Predictor.Predict(at, action, []).Intended.After;
            Situation End(Case start) => route.Aggregate(start.Situation, Next);
            double Loss(Situation end) => Math.Max(0, Steering.Try(model, end).Chance - model.Goal.Chance(end, parameters));
            Situation likeliestEnd = End(part.MaxBy(each => each.Weight));
            parameters = [.. Steering.Try(model, likeliestEnd).Parameters.Select(each => Rounding.Round(each))];
            value -= part.Sum(each => each.Weight * Loss(End(each)));
        }

        Plan declining = Declining(part);
        Rule rule = new([], [.. route.Select(Words.CallOf)]) { Basic = Words.Constants(Words.Basic, parameters) };
        return value < declining.Value ? declining : new([rule], value);
    }

    /// <summary>
    /// Whether a state that may need a way has not come up and may yet. A policy that did not read would never find out how it
    /// fares there.
    /// </summary>
    private bool AwaitsStart(int v)
    {
        List<double> read = [.. model.Starts.Select(start => start.Values[v]).Where(double.IsFinite)];
        IEnumerable<double> working = model.Goal.Trials.Where(trial => trial.Hit).Select(trial => trial.At.Values[v]);
        int met = read.Union(working.Where(double.IsFinite)).Count();
        int declared = Words.Variables[v].States!.Count(state => state != Vocabulary.Unfamiliar);
        return read.Count < Settings.RareStartWait && met < declared;
    }

    /// <summary>
    /// The part of a case that gives a state, if the sensing action is repeated until one state leads by so many readings. As in
    /// the gambler's ruin, each state then comes in proportion to its chance to that power.
    /// </summary>
    private Case Read(Case before, int sensor, int state, int lead)
    {
        (Situation at, double weight) = before;
        double[] once = model.Calibration.ChancesOfReading(sensor, at);
        return new(
            Words.Readable > 1 ? at.AfterReading(Words.ActionOfSensor(sensor)) : at,
            weight * Math.Pow(once[state], lead) / once.Sum(chance => Math.Pow(chance, lead)));
    }

    /// <summary>States with the same rules share them.</summary>
    private List<Rule> Join(int sensor, List<Branch> branches)
    {
        SensingProfile profile = Words.Sensors[sensor];
        int PlaceOf(string state) => profile.States.TakeWhile(other => other != state).Count();
        IEnumerable<Branch> ordered = branches.OrderBy(branch => PlaceOf(branch.State));
        List<Rule> rules = [];
        foreach (IGrouping<string, Branch> same in ordered.GroupBy(branch => new RulePolicy(branch.Plan.Rules).Json))
        {
            StateIs condition = new(profile.Name, [.. same.Select(branch => branch.State)]);
            rules.AddRange(same.First().Plan.Rules.Select(rule => rule with { When = [condition, .. rule.When] }));
        }

        return rules;
    }

    /// <summary>Some rules, and Σ weight × value over the cases that they are for.</summary>
    private sealed record Plan(List<Rule> Rules, double Value);

    /// <summary>The plan for one state that a sensing action may report.</summary>
    private sealed record Branch(string State, Plan Plan);
}
