using System.Globalization;
using System.Text.Json.Nodes;
using Knack.Export;
using Knack.Robots;

namespace Knack.Learning.Tests.Export;

/// <summary>
/// A skill, performed by <c>run</c> and from its exports, by robots with the same luck. Each gives its requests.
/// </summary>
internal sealed class Deployment(Agent agent, Func<int, IRobot> robots, string skill)
{
    public Deployment(Agent agent, World world, string skill)
        : this(agent, seed => InWorld(world, skill, seed), skill)
    {
    }

    public Agent Agent => agent;

    public string Skill => skill;

    public PolicyExport Export { get; } = agent.Export(skill);

    public string Xml => field ??= BehaviourTree.Write(Export);

    public string Json => field ??= PolicyJson.Write(Export);

    /// <summary>Whether the tree's host finds its readings beyond doubt.</summary>
    public bool Sure { get; set; } = true;

    /// <summary>What the caller gives: a number or a text for each argument.</summary>
    public Dictionary<string, object> Arguments { get; set; } = [];

    /// <summary>Why the last run was cut short.</summary>
    public string Reason { get; private set; }

    private TreeTicker Ticker => field ??= new(Xml);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>Gives the skills these policies, and deploys the last. Each skill must list those that it calls.</summary>
    public static async Task<Deployment> OfAsync(Repertoire repertoire, World world, params Policy[] policies)
    {
        var bySkill = repertoire.Skills.Select(skill => skill.Name).Zip(policies).ToDictionary();
        var agent = new Agent(repertoire, null, new() { Learner = new("given", task => new Given(bySkill[task.Skill.Name])) });
        await agent.PlayAsync(new DescribedRobot(world), new() { Rollouts = 1 }, Token);
        return new(agent, world, repertoire.Skills[^1].Name);
    }

    /// <summary>The same skill from its pin, by an agent that has neither the learner nor the history.</summary>
    public Deployment Pinned()
    {
        var other = new Agent(agent.Repertoire);
        agent.Pin(skill);
        other.Journal.SavePin(skill, agent.Journal.PinOf(skill));
        return new(other, robots, skill);
    }

    public async Task<List<string>> RunAsync(int seed)
    {
        var host = Host(seed);
        bool Behave(Behaviour request)
        {
            request.Values.Except(request.ArgValues).ToList().ForEach(each => host.Give(each.Key, each.Value));
            return host.Behave(request.Name, request.Args?.GetRawText());
        }

        var robot = new DelegateRobot((_, _) => { }, host.Sense, Behave, host.Check)
        {
            TakeArguments = all => all.ToList().ForEach(each => host.Give(each.Key, each.Value.ToJson())),
        };
        var arguments = Arguments.ToDictionary(
            each => each.Key, each => each.Value is double number ? new ArgumentValue(number) : new((string)each.Value));
        var run = await agent.RunAsync(robot, skill, new() { Holding = false, Arguments = arguments }, Token);
        Reason = run.Reason;
        return host.End(run.Outcome == Outcome.Success);
    }

    public List<string> Interpret(int seed)
    {
        var host = Host(seed);
        return host.End(new DocumentRunner(Json, host).Run(Arguments));
    }

    /// <summary>The nodes do what docs/export.md asks of them.</summary>
    public List<string> Tick(int seed)
    {
        var (host, answers, parameters) = (Host(seed), new List<(string Sensing, Sensation Answer)>(), new JsonObject());
        var ports = Arguments.ToDictionary(each => TreeText.ArgumentPort(each.Key), each => each.Value);
        return host.End(Ticker.Run(ports, (type, input, output) =>
        {
            string Name(string port) => Uri.UnescapeDataString((string)input(port));
            double Number(string port) => Convert.ToDouble(input(port), CultureInfo.InvariantCulture);
            JsonArray Choices() => JsonNode.Parse(((string)input("choices"))["json:".Length..]).AsArray();
            JsonNode Value() => input("choices") is not null ? Choices()[(int)Number("value")].DeepClone()
                : input("whole") is "true" ? (JsonNode)(long)Number("value")
                : Number("value");
            switch (type)
            {
                case "ReadNumber":
                    var given = Convert.ToString(input("given"), CultureInfo.InvariantCulture);
                    var isNumber =
                        double.TryParse(given, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number);
                    output("value", isNumber ? number : 0);
                    return isNumber;
                case "ReadChoice":
                    var place = Choices().GetValues<string>().ToList().IndexOf(input("given") as string);
                    output("value", (double)place);
                    return place >= 0;
                case "Argument" or "Vary":
                    host.Give(Name("parameter"), Value());
                    break;
                case "Check":
                    return host.Check(Name("check"));
                case "Behave":
                    var args = ExportHost.Merge(((string)input("args"))?["json:".Length..], parameters);
                    parameters = [];
                    return host.Behave(Name("behaviour"), args);
                case "Parameter":
                    parameters[Name("parameter")] = Value();
                    break;
                case "Measure":
                    answers.Add((Name("sensing"), host.Sense(Name("sensing"))));
                    break;
                case "Value":
                    var numbers = answers.Where(each => each.Sensing == Name("sensing")).TakeLast((int)Number("count"));
                    var mean = ExportHost.Mean(numbers.Select(each => each.Answer.Measures[Name("measure")]), Number("period"));
                    output("known", mean is not null);
                    output("value", mean ?? double.NaN);
                    break;
                default:
                    var state = host.State(Name("skill"), Name("sensing"));
                    output("state", ((string)input("states")).Split(';').Single(label => Uri.UnescapeDataString(label) == state));
                    output("sure", Sure);
                    break;
            }

            return true;
        }));
    }

    private static DescribedRobot InWorld(World world, string skill, int seed)
    {
        var robot = new DescribedRobot(world);
        robot.Reseed(seed);
        robot.ResetAsync(skill, null, Token).AsTask().Wait(Token);
        return robot;
    }

    private ExportHost Host(int seed) => new(
        robots(seed),
        (owner, sensing, answer) => Export.Skills.Single(each => each.Skill.Name == owner).Sense(sensing).Read(answer).State);

    private sealed class Given(Policy policy) : ILearner
    {
        public SkillStatus Status => SkillStatus.WellTrained;

        public Policy Policy => policy;

        public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) => [];

        public void Learn(Rollout rollout)
        {
        }

        public Assessment Assess() => new(default, []);
    }
}
