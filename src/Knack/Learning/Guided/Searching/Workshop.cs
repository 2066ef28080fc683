using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>What all parts of one search work with.</summary>
internal sealed class Workshop
{
    private const int Runs = 400;

    /// <summary>
    /// A search's effort in simulated steps, so that the result does not depend on the machine. It holds for so many variables
    /// that matter, at which a step takes twice as long as with none.
    /// </summary>
    private const double MostSteps = 1_500_000, UsualVariables = 3;

    /// <param name="model">Proposes the routes and the aims.</param>
    /// <param name="worlds">Decide what a policy is worth.</param>
    /// <param name="maxReadings">The readings that a policy may take.</param>
    /// <param name="thrift">What an action's cost is multiplied by.</param>
    public Workshop(WorldModel model, IWorlds worlds, int maxReadings, double thrift)
    {
        Model = model;
        MaxReadings = maxReadings;
        Simulator = new(model.Words, worlds, thrift);
        Evaluator = new(Simulator, worlds.Starts(Runs, Random));
        IEnumerable<int> useful = model.Relevance.Variables
            .OrderByDescending(model.Goal.Share)
            .Select(v => Words.Variables[v].Sensors.MaxBy(model.Calibration.Accuracy))
            .Where(sensor => !model.Calibration.IsUseless(sensor));
        ILookup<bool, int> byKind = useful.Distinct().ToLookup(sensor => sensor < Words.Readable);
        Sensors = [.. byKind[true].Take(maxReadings).Concat(byKind[false]).Order()];
        Numbers = [.. model.Relevance.Numbers
            .Where(v => Sensors.Contains(Words.Variables[v].Sensors[0]))
            .OrderBy(v => model.Calibration.BlindSpots.CausesOf(Words.Variables[v].Sensors[0]).Length > 0)];
    }

    public WorldModel Model { get; }

    public Vocabulary Words => Model.Words;

    public int MaxReadings { get; }

    public Simulator Simulator { get; }

    public Evaluator Evaluator { get; }

    public Random Random { get; } = new SeededRandom(0);

    /// <summary>The sensing actions that matter most, as many as a run can take, and the arguments that do.</summary>
    public int[] Sensors { get; }

    /// <summary>Their numbers that matter. Those that may be missing come last, so that rules test the causes first.</summary>
    public int[] Numbers { get; }

    /// <summary>What the laws of those numbers take from the previous reading or move.</summary>
    public Recall[] Recalls => field ??= MayLookAgain
        ? [.. Model.Relevance.Actions.SelectMany(_ => Numbers, (action, v) => Model[action].LawOf(v))
            .SelectMany(law => law.Recalls).Distinct()]
        : [];

    /// <summary>Whether a policy may move, look again and move on.</summary>
    public bool MayLookAgain => MaxReadings > 1 && Words.Task.Creativity && Model.Relevance.Changeable.Length > 0;

    /// <summary>The share of its effort that the search has used. At 1 it has to make do with what it has.</summary>
    public double Spent => Simulator.Steps / MostSteps * (1 + Model.Relevance.Variables.Length / UsualVariables) / 2;

    /// <summary>Whether a reading can show what a step does.</summary>
    public bool IsFelt(Call step) => Model.Relevance.IsFelt(Words.ActionOf(step));

    /// <summary>Whether a rule goes to its try with no move that a reading could show.</summary>
    public bool IsEnding(Rule rule) => !rule.Declines && !rule.Steps.Any(IsFelt);

    /// <summary>The numbers of steps after which a look would show something. A grasp may rule out all later ones.</summary>
    public List<int> PlacesToLook(IReadOnlyList<Call> steps, IEnumerable<string> sensing)
    {
        bool suitGrasp = sensing.All(name => ArgumentSource.Is(name) || Words.Task.ProfileOf(name).SuitsGrasp);
        IEnumerable<Call> beforeGrasp = steps.TakeWhile(step => suitGrasp || !Words.BehaviourOf(Words.ActionOf(step)).Grasps);
        return [.. beforeGrasp.Index().Where(each => IsFelt(each.Item)).Select(each => each.Index + 1)];
    }

    /// <summary>A policy of some rules, which repeats readings and skips steps as another does.</summary>
    public RulePolicy Assemble(IReadOnlyList<Rule> rules, RulePolicy? like = null) => Assemble(rules, like?.Lead, like?.Once);

    public RulePolicy Assemble(IReadOnlyList<Rule> rules, IReadOnlyDictionary<string, int>? lead, IEnumerable<string>? once)
    {
        IReadOnlyList<string> sensing = new RulePolicy(rules).Sensing;
        Dictionary<string, int> leads = lead?.Where(each => each.Value > 1 && sensing.Contains(each.Key)).ToDictionary() ?? [];
        int tries = Words.Task.Skill.MaxTries;
        bool rereads = rules.Any(MayReadAgain) || leads.Count > 0 || tries > 1;
        int readings = rereads ? MaxReadings : Math.Clamp(sensing.Count, 1, MaxReadings);
        IEnumerable<string> beforeLooks = rules.SelectMany(StepsBeforeLook).Select(step => step.Name);
        return new(rules, readings, tries, leads, [.. beforeLooks.Intersect(once ?? [])]);
    }

    private static bool MayReadAgain(Rule rule) => rule.LookAgainAfter is not null || rule.ReadsNumbers();

    private static IEnumerable<Call> StepsBeforeLook(Rule rule) => rule.Steps.Take(rule.LookAgainAfter ?? 0);
}
