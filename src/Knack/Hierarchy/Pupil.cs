namespace Knack;

/// <summary>
/// A skill's learner, with the senses, behaviours and skills that it was told of. Any change to those makes a new pupil.
/// </summary>
internal sealed class Pupil
{
    private readonly Dictionary<string, Behaviour> behaviours;
    private readonly Dictionary<string, Sense> ready;
    private readonly ILearner learner;
    private readonly List<Rollout> evidence;
    private int learnt;

    public Pupil(
        SkillHistory history, LearnerKind kind, LearnerSetup setup, IEnumerable<Behaviour> offered, IReadOnlyList<Sense> senses)
    {
        (History, Setup, Senses, evidence) = (history, setup, senses, history.Evidence);
        List<Sense> usable = [.. senses.Where(sense => sense.IsReady)];
        List<Behaviour> sorted = [.. offered.OrderBy(behaviour => behaviour.Name, StringComparer.Ordinal)];
        behaviours = sorted.ToDictionary(behaviour => behaviour.Name);
        ready = usable.ToDictionary(sense => sense.Action.Name);
        Guards = Guard.Of(Skill, usable);
        Task = new(
            Skill,
            sorted,
            [.. usable.Select(sense => sense.Profile), SensingProfile.None],
            Skill.Forbidden.SelectMany(rule => rule.States ?? [], (rule, state) => (rule.Behaviour, state)))
        {
            Boredom = setup.Boredom,
            Creativity = setup.Creativity,
        };
        learner = kind.Create(Task);
    }

    public Skill Skill => History.Skill;

    public SkillHistory History { get; }

    public LearnerSetup Setup { get; }

    public IReadOnlyList<Sense> Senses { get; }

    public LearningTask Task { get; }

    public ILookup<string, Guard> Guards { get; }

    /// <summary>The skills that serve it as behaviours.</summary>
    public Dictionary<string, Pupil> Servants { get; } = [];

    /// <summary>The learner, after it has learnt all the evidence.</summary>
    public ILearner Learner
    {
        get
        {
            while (learnt < evidence.Count)
            {
                learner.Learn(evidence[learnt++]);
            }

            return learner;
        }
    }

    /// <summary>The behaviours and skills that the policy prepares with, each once.</summary>
    public IEnumerable<string> Preparing => Learner.Policy.Preparations.Values.SelectMany(names => names).Distinct();

    public bool AwaitsNewStates => History.AwaitsNewStates(Learner.Policy.Sensing, Setup);

    /// <summary>The learner's own, unless states have been added that its evidence cannot know of.</summary>
    public SkillStatus Status =>
        Learner.Status is var own && (own == SkillStatus.Learning || !AwaitsNewStates) ? own : SkillStatus.Learning;

    /// <summary>This skill as others see it. With a void basic behaviour, it grasps if one of its preparations does.</summary>
    public Behaviour AsBehaviour() => new(Skill.Name)
    {
        Grasps = Skill.Basic.IsVoid
            ? Learner.Policy.Preparations.Values.Any(names => names is [.., string last] && Behaviour(last).Grasps)
            : Skill.Basic.Grasps,
    };

    public bool Offers(Behaviour behaviour) => behaviours.GetValueOrDefault(behaviour.Name) == behaviour;

    public Behaviour Behaviour(string name) => behaviours.GetValueOrDefault(name) ?? throw NotOffered(name);

    public Sense Sense(string name) => ready.GetValueOrDefault(name) ?? throw NotOffered(name);

    private InvalidOperationException NotOffered(string name) =>
        new($"The learner '{Setup.Name}' chose '{name}', which the skill '{Skill.Name}' does not have on offer.");
}
