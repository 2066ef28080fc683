using System.Text.Json;
using Knack.Common;
using Knack.Learning.Tests.Rules;
using Knack.Policies;

namespace Knack.Learning.Tests.Export;

/// <summary>Skills with scripted rules, and a robot that answers at random, so that every path through them comes up.</summary>
internal static class RuleSamples
{
    private static readonly string[] States = ["a", "b", "c"];

    public static readonly SensingAction[] Sensing =
    [
        new("feel") { Reports = States },
        new("weigh") { Reports = ["light", "heavy"], SuitsGrasp = true },
        new("camera") { Measures = [new("yaw") { Period = 360 }, new("x")] },
        new("{gauge}") { Measures = [new("1 force") { Max = 0.99 }], SuitsGrasp = true },
    ];

    private static readonly Behaviour Turn = new("turn")
    {
        Args = JsonElement.Parse("""{"speed": 2}"""),
        Parameters = [new("degrees", -180, 180), new("it's {odd}", 1e-7, 3e-7)],
    };

    private static readonly Behaviour Grasp = new("grasp") { Parameters = [new("opening", 0, 0.1)] };

    /// <summary>A bar is turned until its yaw is right.</summary>
    public static Task<Deployment> BarAsync()
    {
        var back = Formula.Linear(0, [new("camera", "yaw", -0.9, 0, 360)], -90, 90);
        var degrees = new Dictionary<string, Formula> { ["degrees"] = back };
        Rule[] rules =
        [
            new([new StateIs("feel", ["c"])], []) { Declines = true },
            new([new Between(new Measured("camera", "yaw"), -20, 20, 360)], [new("centre")])
            {
                Basic = new Dictionary<string, Formula> { ["opening"] = Formula.Constant(0.05) },
            },
            new([], [new("centre"), new("turn", degrees)]) { LookAgainAfter = 2 },
        ];
        var skill = new Skill("pick", Grasp, "held") { Forbidden = [new("turn") { Ranges = [new("x", 0.9)] }] };
        return DeployAsync(
            [Turn, new("centre")], [(skill, new(rules, 6, 2, new Dictionary<string, int> { ["feel"] = 2 }, ["centre"]))]);
    }

    /// <summary>A skill whose policy is written as text.</summary>
    public static Task<Deployment> WrittenAsync(string rules)
    {
        Behaviour[] behaviours = [Turn, new("centre")];
        var profiles = Sensing.Select(each => new SensingProfile(each.Name, each.Reports ?? [], 1) { Measures = each.Measures });
        var policy = PolicyText.Parse(rules, new(Grasp, behaviours, [.. profiles]));
        return DeployAsync(behaviours, [(new("pick", Grasp, "held"), policy)]);
    }

    /// <summary>Up to three skills that call each other, with all that a policy or a prohibition can have.</summary>
    /// <param name="random">The luck.</param>
    /// <param name="functions">The functions that expressions may use, or null for rules that format 2 can hold.</param>
    public static Task<Deployment> RandomAsync(Random random, IReadOnlyList<Function> functions = null)
    {
        Behaviour[] behaviours = [Turn, new("push"), new("lift"), new("centre")];
        var expressions = new RandomExpressions(random, Sensing, behaviours) { Functions = functions };
        bool IsGeneral() => functions is not null && random.Next(3) > 0;
        T Any<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
        bool Rarely() => random.Next(5) == 0;
        T[] Some<T>(int most, Func<T> make) => [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => make())];
        MeasureRange Range(Measure measure) => measure.Period is not null && 10 * random.Next(-40, 40) is var from
            ? new(measure.Name, from, from + 10 * random.Next(25))
            : Any<MeasureRange>(
                new(measure.Name, 0.5), new(measure.Name, null, 0.25), new(measure.Name, -0.25, random.NextDouble()));
        Condition When(SensingAction action) => IsGeneral() ? expressions.Condition() : Plain(action);
        Condition Plain(SensingAction action) => action.Measures is { } measures && Any(measures) is var measure
            && Range(measure) is var range
            ? new Between(new Measured(action.Name, measure.Name), range.Min, range.Max, measure.Period)
            : new StateIs(action.Name, [.. action.Reports.Where(_ => random.Next(2) == 0)]);
        Term Term(SensingAction action) => Any(action.Measures) is var measure
            ? new(action.Name, measure.Name, Any(-0.9, 1e-8, 0.04), Any(0, -170.5, 0.3), measure.Period)
            : null;
        Formula AnyFormula(Parameter each) => IsGeneral() ? expressions.Formula(each) : Formula.Linear(
            each.Neutral, Some(2, () => Term(Any(Sensing[2..]))), each.Min - Any(0, 1), each.Max * Any(0.9, 2));
        Dictionary<string, Formula> Formulas(Behaviour behaviour) => behaviour.Parameters.Count == 0 || Rarely() ? null
            : behaviour.Parameters.Where(_ => !Rarely()).ToDictionary(each => each.Name, AnyFormula);

        behaviours[2] = behaviours[2] with { Grasps = Rarely() };
        var skills = new List<(Skill Skill, RulePolicy Policy)>();
        foreach (var name in ((string[])["a b", "a.b", "true"]).Take(random.Next(1, 4)))
        {
            Behaviour[] callable = [.. behaviours, .. skills.Select(each => new Behaviour(each.Skill.Name))];
            var basic = Any(Behaviour.Void, Grasp, Grasp with { Grasps = true }, new("drop"));
            Rule Rule(Condition[] when) => Some(3, () => Any([.. callable, .. callable[behaviours.Length..]])) is var steps
                ? new(when, [.. steps.Select(each => new Call(each.Name, Formulas(each)))])
                {
                    LookAgainAfter = Rarely() || steps.Length == 0 ? null : random.Next(steps.Length + 1),
                    Basic = Formulas(basic),
                    Declines = Rarely() && Rarely(),
                }
                : null;
            var policy = new RulePolicy(
                [
                    .. Some(3, () => Rule([When(Any(Sensing)), .. Some(1, () => When(Any(Sensing)))])),
                    .. Rarely() ? [] : new[] { Rule([]) },
                ],
                Any(1, 3, 6, 12, 100),
                Any(1, 1, 2, 4),
                Sensing.Where(_ => Rarely()).ToDictionary(each => each.Name, _ => random.Next(2, 4)),
                [.. callable.Where(_ => Rarely()).Select(each => each.Name)]);
            var forbidden = Some(2, () => Any([.. callable, basic]).Name).Where(each => each != "void")
                .Select(each => Any<Prohibition>(
                new(each, [Any(States)]),
                new(each, ["heavy", "c"]),
                new(each) { Ranges = [Range(Any(Any(Sensing[2..]).Measures))] }));
            skills.Add((
                new(name, basic, "done") { Behaviours = [.. callable.Select(each => each.Name)], Forbidden = [.. forbidden] },
                policy));
        }

        return DeployAsync(behaviours, skills);
    }

    private static LearnerKind Scripted(Func<string, RulePolicy> policyOf) =>
        new("scripted", task => new ScriptedLearner(task, policyOf));

    public static async Task<Deployment> DeployAsync(Behaviour[] behaviours, List<(Skill Skill, RulePolicy Policy)> skills)
    {
        var repertoire = new Repertoire
        {
            Behaviours = behaviours,
            Sensing = Sensing,
            Skills = [.. skills.Select(each =>
                each.Skill with { MaxReadings = each.Policy.MaxReadings, MaxTries = each.Policy.MaxTries })],
        };
        var agent = new Agent(
            repertoire, null, new() { Learner = Scripted(name => skills.Find(each => each.Skill.Name == name).Policy) });
        var (robot, token) = (Robot(-1), TestContext.Current.CancellationToken);
        foreach (var skill in repertoire.Skills.SelectMany(each => Enumerable.Repeat(each.Name, 6)))
        {
            await agent.RolloutAsync(robot, skill, token);
        }

        return new(agent, Robot, repertoire.Skills[^1].Name);
    }

    /// <summary>Many of its numbers are round, and so fall on the ends of ranges. In runs, a few are far off.</summary>
    private static DelegateRobot Robot(int seed)
    {
        var random = new SeededRandom(seed);
        double? Number(Measure measure) => random.Next(60) switch
        {
            < 5 => null,
            5 when seed >= 0 => 50,
            < 30 => measure.Period is null ? random.Next(5) / 4.0 : 10 * random.Next(-54, 54),
            _ => random.NextDouble() * (measure.Period ?? 1),
        };
        Sensation Answer(SensingAction action) => action.Reports is { } states
            ? new(states[random.Next(states.Count)])
            : new Sensation(action.Measures.ToDictionary(measure => measure.Name, Number));
        return new(
            (_, _) => { },
            name => Answer(Sensing.Single(each => each.Name == name)),
            _ => random.Next(80) > 0,
            _ => random.Next(2) > 0);
    }

    /// <summary>It plays by reading everything once, so that there are familiar ranges.</summary>
    private sealed class ScriptedLearner(LearningTask task, Func<string, RulePolicy> policyOf) : IRuleLearner
    {
        public RulePolicy Rules => policyOf(task.Skill.Name);

        public string WantedStart => null;

        public SkillStatus Status => SkillStatus.WellTrained;

        public Policy Policy => Rules.ToTable(sensing => task.ProfileOf(sensing).States);

        public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) =>
            task.Sensing.Select(each => Move.Sense(each.Name));

        public void Learn(Rollout rollout)
        {
        }

        public Assessment Assess() => new(default, []);
    }
}
