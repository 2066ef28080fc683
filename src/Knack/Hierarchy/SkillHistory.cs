using Knack.Discovery;
using Knack.Monitoring;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Hierarchy;

/// <summary>One skill's part of the journal.</summary>
internal sealed class SkillHistory(Skill skill, IReadOnlyList<SensingAction> sensing)
{
    /// <summary>So many rollouts meet a new state that is one start in seven with 95% certainty.</summary>
    private const int RolloutsForNewStates = 20;

    /// <summary>For each sensing action, how much evidence there was when it last gained a state.</summary>
    private readonly Dictionary<string, int> grown = [];

    /// <summary>The stored policies by id, each read when it is first needed.</summary>
    private readonly Dictionary<string, Lazy<RulePolicy>> policies = [];

    private int? evidenceAtForgotten;

    public Skill Skill => skill;

    public List<Rollout> All { get; } = [];

    /// <summary>The rollouts to learn from.</summary>
    public List<Rollout> Evidence { get; } = [];

    /// <summary>
    /// The first readings of forgotten rollouts. Without them, the starts that needed a forgotten behaviour would seem
    /// not to occur.
    /// </summary>
    public List<Rollout> ForgottenStarts { get; } = [];

    /// <summary>Whether so little has been played since a forgotten rollout that its start may not have come up again.</summary>
    public bool AwaitsForgottenStarts => Evidence.Count - evidenceAtForgotten < RolloutsForNewStates;

    /// <summary>The skills that it has called in those, each with the first rollout in which it did.</summary>
    public Dictionary<string, long> Called { get; } = [];

    /// <summary>How the last rollout of play that is evidence was played. Nothing else may decide which policy is run.</summary>
    public Rollout? LastPlayed { get; private set; }

    /// <summary>The number of its latest acceptance test, or 0.</summary>
    public int Tests { get; private set; }

    /// <summary>The latest trial of an acceptance test that is evidence, unless its cell has played on since.</summary>
    public Rollout? LastTested { get; private set; }

    /// <summary>Whether any of the evidence was played with compounds allowed.</summary>
    public bool HasComposed { get; private set; }

    /// <summary>Null unless the skill discovers its states.</summary>
    public StateDiscovery? Discovery { get; set; }

    /// <summary>The evidence as a learner is to see it, without its wild numbers.</summary>
    public ScreenedEvidence Screened => field ??= new(Evidence, sensing);

    /// <summary>The skill's written rules, or null if it has none.</summary>
    public WrittenPolicy? Written { get; init; }

    /// <summary>The same skill's evidence in another project.</summary>
    public Lazy<IReadOnlyList<Rollout>> Prior { get; init; } = new([]);

    /// <summary>Gives the evidence the numbers that its poses stand for today. <see cref="All"/> keeps the old.</summary>
    public PoseRereading? Poses { get; init; }

    public UseWatch Use => field ??= new(sensing, StoredPolicy);

    public RulePolicy? StoredPolicy(string id) => policies.GetValueOrDefault(id)?.Value;

    public bool HasPolicy(string id) => policies.ContainsKey(id);

    public void Add(Rollout rollout, Func<Rollout, bool> isForgotten)
    {
        All.Add(rollout);
        rollout = Poses?.Of(rollout) ?? rollout;
        Tests = Math.Max(Tests, rollout.Test ?? 0);
        if (rollout.Policy is { Json: { } json } note)
        {
            policies.TryAdd(note.Id, new(() => RulePolicy.Parse(json)));
        }

        if (isForgotten(rollout))
        {
            Rollout start = rollout with
            {
                Steps = [.. rollout.Opening],
                Undo = null,
            };
            ForgottenStarts.AddRange(rollout.IsEvidence && !isForgotten(start) ? [start] : []);
            evidenceAtForgotten = Evidence.Count;
            return;
        }

        if (TriedAnotherBasic(rollout.Steps))
        {
            return;
        }

        Use.Add(rollout);
        if (!rollout.IsEvidence)
        {
            return;
        }

        if (LastPlayed is { } last && !rollout.IsRun && !ReferenceEquals(last.Setup, rollout.Setup))
        {
            foreach (string name in rollout.Setup.States.Keys.Where(name => HasGrown(name, rollout.Setup)))
            {
                grown[name] = Evidence.Count;
            }
        }

        Evidence.Add(rollout);
        if (rollout.Test is not null)
        {
            LastTested = rollout;
        }
        else if (!rollout.IsRun && rollout.Cell == LastTested?.Cell)
        {
            LastTested = null;
        }

        (LastPlayed, HasComposed) =
            rollout.IsRun ? (LastPlayed, HasComposed) : (rollout, HasComposed || rollout.Setup.Creativity);
        foreach (Step step in rollout.Setup.Skills.Count > 0 ? rollout.StepsWithSteering : [])
        {
            if (step.Kind == StepKind.Behave && rollout.Setup.Skills.Contains(step.Name))
            {
                Called.TryAdd(step.Name, rollout.Id);
            }
        }
    }

    /// <summary>Whether a sensing action has states so new that the evidence cannot say how often they are the start.</summary>
    public bool AwaitsNewStates(string name, LearnerSetup now) =>
        HasGrown(name, now) || (grown.TryGetValue(name, out int then) && Evidence.Count - then < RolloutsForNewStates);

    private bool HasGrown(string name, LearnerSetup now) => LastPlayed is { } last
        && last.Setup.States.TryGetValue(name, out int before) && now.States.GetValueOrDefault(name) > before;

    /// <summary>A verdict on a basic behaviour that the skill no longer has says nothing about the present one.</summary>
    private bool TriedAnotherBasic(IReadOnlyList<Step> steps) => steps switch
    {
        [.., { Kind: StepKind.Basic } basic] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Basic } basic, { Kind: StepKind.Check }] => basic.Name != skill.Basic.Name,
        [.., { Kind: StepKind.Check }] => !skill.Basic.IsVoid,
        _ => false,
    };
}
