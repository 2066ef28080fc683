using Knack.Common;
using Knack.Discovery;
using Knack.Haptics;
using Knack.Learning;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Hierarchy;

/// <summary>
/// A skill's learner, with the senses, behaviours and skills that it was told of. Any change to those makes a new one.
/// </summary>
internal sealed class LearntSkill
{
    private readonly Dictionary<string, Behaviour> behaviours;
    private ILearner learner;
    private (int Evidence, RulePolicy Rules)? converted;
    private int rolloutsLearnt;
    private int screening;

    /// <param name="history">The skill's part of the journal.</param>
    /// <param name="kind">The sort of learner.</param>
    /// <param name="setup">Its switches.</param>
    /// <param name="offered">The behaviours on offer.</param>
    /// <param name="subskills">The skills on offer.</param>
    /// <param name="senses">The senses, ready or not.</param>
    /// <param name="changedAfter">By name, the last rollout without versions in which a behaviour was another.</param>
    public LearntSkill(
        SkillHistory history,
        LearnerKind kind,
        LearnerSetup setup,
        IEnumerable<Behaviour> offered,
        IReadOnlyList<LearntSkill> subskills,
        IReadOnlyList<Sense> senses,
        IReadOnlyDictionary<string, long> changedAfter)
    {
        (History, Kind, Senses) = (history, kind, senses);
        Subskills = subskills.ToDictionary(each => each.Skill.Name);
        SubskillVersions = [.. subskills.Select(each => each.Version)];
        List<Sense> usable = [.. senses.Where(sense => sense.IsReady)];
        List<Behaviour> sorted =
            [.. offered.Concat(subskills.Select(each => each.AsBehaviour())).OrderBy(each => each.Name, StringComparer.Ordinal)];
        behaviours = sorted.ToDictionary(behaviour => behaviour.Name);
        PartVersions versions = new(VersionsOf(usable), Skill.Success, changedAfter);
        string parts = $"{versions.Digest} {Skill.MaxReadings} {Skill.MaxTries} {string.Join(' ', behaviours.Keys)}";
        RulesAwait = history.Written?.Lacking(sorted, usable.Select(sense => sense.Profile)) ?? [];
        WrittenPolicy? written = RulesAwait.Count == 0 ? history.Written : null;
        Setup = setup with { Parts = Digest.Of(parts), Rules = written?.Digest };
        Task = new(
            Skill,
            sorted,
            [.. usable.Select(sense => sense.Profile), SensingProfile.None],
            Skill.Forbidden.SelectMany(rule => rule.States ?? [], (rule, state) => (rule.Behaviour, state)))
        {
            Boredom = setup.Boredom,
            Creativity = setup.Creativity,
            Versions = versions,
            Setup = Setup,
            Written = written,
            StoredPolicy = history.StoredPolicy,
            Prior = history.Prior,
            ForgottenStarts = history.ForgottenStarts,
        };
        learner = kind.Create(Task);
        List<Sense> onOffer = [.. senses.Where(sense => sense.IsReady || sense.IsDiscovered)];
        Executable = new(Skill, onOffer, behaviours, () => Policy, name => Subskills.GetValueOrDefault(name)?.Executable)
        {
            Setup = Setup,
            IsWellTrained = () => Status == SkillStatus.WellTrained,
            Seen = history.Screened.Seen,
            Versions = versions,
        };
        Changes = new(history, versions, Setup);
    }

    public Skill Skill => History.Skill;

    public SkillHistory History { get; }

    public LearnerKind Kind { get; }

    public LearnerSetup Setup { get; }

    public IReadOnlyList<Sense> Senses { get; }

    public LearningTask Task { get; }

    public ExecutableSkill Executable { get; }

    public PendingChanges Changes { get; }

    /// <summary>The skills and sensing actions that its written rules use, and that are not ready yet.</summary>
    public IReadOnlyList<string> RulesAwait { get; }

    /// <summary>Whether it has a policy to run: play has given it one, or written rules that leave nothing open.</summary>
    public bool HasPolicy => History.LastPlayed is not null || (Task.Written is { IsOpen: false } && Learner is IRuleLearner);

    /// <summary>What its rules can name.</summary>
    public RuleNames Names => field ??= new(Skill.Basic, Task.Behaviours, Task.Sources) { Skill = Skill };

    /// <summary>The skills that serve it as behaviours.</summary>
    public Dictionary<string, LearntSkill> Subskills { get; }

    /// <summary>Their versions when this was made.</summary>
    public IReadOnlyList<string> SubskillVersions { get; }

    /// <summary>The learner, after it has learnt all the evidence.</summary>
    public ILearner Learner
    {
        get
        {
            if (screening != History.Screened.Revision && rolloutsLearnt > 0)
            {
                learner = Kind.Create(Task);
                rolloutsLearnt = 0;
            }

            screening = History.Screened.Revision;
            while (rolloutsLearnt < History.Evidence.Count)
            {
                Rollout rollout = History.Screened.Rollouts[rolloutsLearnt++];
                learner.Learn(History.Discovery?.Reread(rollout, Senses, Task.Versions) ?? rollout);
            }

            return learner;
        }
    }

    /// <summary>What a run does.</summary>
    public RulePolicy Policy => Learner is IRuleLearner own ? own.Rules
        : converted?.Evidence == History.Evidence.Count ? converted.Value.Rules
        : (converted = (History.Evidence.Count, Convert())).Value.Rules;

    /// <summary>The same as a table, if it fits one.</summary>
    public Policy Table => Policy.ToTable(sensing => Task.ProfileOf(sensing).States);

    public bool AwaitsNewStates => Policy.Sensing.DefaultIfEmpty(SensingAction.None.Name)
        .Any(sensing => History.AwaitsNewStates(sensing, Setup));

    /// <summary>The learner's own, unless the skill has changed in a way that its evidence does not yet cover.</summary>
    public SkillStatus Status => Learner.Status is var own && own != SkillStatus.Learning
        && !(own == SkillStatus.Stuck && (History.Discovery is { MayFindMore: true } || MayBeBlind))
        && !AwaitsNewStates && !History.Use.AwaitsPlay
        && (learner is IRuleLearner || !(Changes.AwaitPlay(Executable, own) || History.AwaitsForgottenStarts
            || History.Use.Doubts(Policy, Skill.TargetSuccess)))
            ? own
            : SkillStatus.Learning;

    /// <inheritdoc cref="IRuleLearner.MayGetQuicker"/>
    public bool MayGetQuicker => Learner is IRuleLearner { MayGetQuicker: true };

    /// <summary>Whether play would end here by itself.</summary>
    public bool IsDone => Status != SkillStatus.Learning && !MayGetQuicker;

    /// <summary>Changes whenever it would act differently as another skill's behaviour.</summary>
    public string Version =>
        Digest.Of($"{Policy.Id} {string.Join(' ', PendingChanges.PartsOf(Executable).Select(Task.Versions.Of))}");

    /// <summary>The state that the next rollout's reset is to prepare, or null for any start.</summary>
    public string? WantedStart => Surveys
        ? History.Discovery!.Played < Survey.TaughtRollouts ? Skill.WorksIn : null
        : (Learner as IRuleLearner)?.WantedStart;

    /// <summary>
    /// Whether the next rollout gathers recordings to discover states in, because the learner has too little to go by.
    /// </summary>
    private bool Surveys => History.Discovery is { MayFindMore: true } discovery
        && Learner is not IRuleLearner { TriesWrittenRules: true }
        && (discovery.IsOpening || Learner.Status == SkillStatus.Stuck);

    /// <summary>
    /// Whether a sensor may just have failed. Play then goes on, until it reads again or the watchdog ends play.
    /// </summary>
    private bool MayBeBlind => History.LastPlayed?.Steps is [.., { EndsBlind: true }];

    /// <inheritdoc cref="IRuleLearner.NextStart"/>
    public StartRequest NextStart(string? cell, ResetCause? obstacle)
    {
        if (Skill.Undo is null || Learner is not IRuleLearner own)
        {
            return StartRequest.Reset(cause: null, WantedStart);
        }

        // Until states are discovered, nothing could be aimed for.
        return Surveys ? StartRequest.Reset(ResetCause.Survey, WantedStart) : own.NextStart(cell, obstacle);
    }

    /// <summary>The moves of a rollout of play.</summary>
    public IEnumerable<Move> Play(RolloutInProgress rollout, Random random) => Surveys
        ? Survey.Moves(Task, Senses.Select(sense => sense.Action), History.Discovery!.Played, UsesOf, rollout, random)
        : Learner.Play(rollout, random);

    /// <summary>This skill as others see it. With a void basic behaviour, it grasps if one of its preparations does.</summary>
    public Behaviour AsBehaviour() => new(Skill.Name)
    {
        Parameters = Skill.AsParameters,
        Grasps = Skill.Basic.IsVoid
            ? Policy.Rules.Any(rule => rule.Steps is [.., Call last] && behaviours[last.Name].Grasps)
            : Skill.Basic.Grasps,
    };

    private int UsesOf(Behaviour behaviour) => History.Evidence.Sum(
        rollout => rollout.Steps.Count(step => step.Kind is StepKind.Behave or StepKind.Basic && step.Name == behaviour.Name));

    private RulePolicy Convert()
    {
        Policy table = learner.Policy;
        if (learner.Status == SkillStatus.Stuck && learner.Assess() is { Diagnosis: { } diagnosis } assessment)
        {
            table = table with { Unsolved = [.. table.Unsolved, .. diagnosis.Declined(assessment.States)] };
        }

        return RulePolicy.Of(
            table, table.Sensing == SensingAction.None.Name ? [SensingAction.AnyState] : Executable.Sense(table.Sensing).States);
    }

    private Dictionary<(StepKind, string), string> VersionsOf(List<Sense> usable)
    {
        ILookup<string, Prohibition> rules = Skill.Forbidden.ToLookup(rule => rule.Behaviour);
        string Of(Behaviour behaviour) =>
            (Subskills.GetValueOrDefault(behaviour.Name)?.Version ?? Fingerprints.Of(behaviour))
                + Fingerprints.Of(rules[behaviour.Name]);
        IEnumerable<(StepKind Kind, string Name, string? Version)> parts =
        [
            .. usable.Select(sense =>
                (StepKind.Sense, sense.Action.Name, PartVersions.Of(sense.Fingerprint, sense.Action.Wiring))),
            .. behaviours.Values.Select(behaviour =>
                (StepKind.Behave, behaviour.Name, PartVersions.Of(Of(behaviour), behaviour.Wiring))),
            (StepKind.Basic, Skill.Basic.Name,
                PartVersions.Of(Fingerprints.Of(Skill.Basic) + Fingerprints.Of(rules[Skill.Basic.Name]), Skill.Basic.Wiring)),
            (StepKind.Check, Skill.Success, PartVersions.Of(Fingerprints.OfArguments(Skill), Skill.CheckWiring)),
        ];
        return parts.Where(part => part.Version is not null).ToDictionary(part => (part.Kind, part.Name), part => part.Version!);
    }
}
