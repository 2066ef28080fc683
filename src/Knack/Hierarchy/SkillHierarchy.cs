using Knack.Haptics;
using Knack.Policies;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Hierarchy;

/// <summary>
/// Derives what each skill has learnt from the journal. A well-trained skill is offered to the skill being played, unless it
/// depends on that one. Once called it stays on offer, so that a dip in its status does not tear down what was built on it.
/// </summary>
internal sealed class SkillHierarchy(Repertoire repertoire, Journal journal, HapticDatabase database, AgentOptions options)
{
    private static readonly List<LearntSkill> NoSubskills = [];

    private readonly Dictionary<string, SkillHistory> histories = [];
    private readonly Dictionary<(string Skill, string Learner, bool Boredom, bool Creativity), LearntSkill> learntSkills = [];
    private readonly Dictionary<string, WrittenPolicy> written = WrittenTurns.Checked(WrittenPolicies.Of(repertoire), repertoire);
    private readonly CallGraph alone = new();
    private int revision = -1;
    private int read;

    /// <summary>The skill as it was last played: that learner, with the skills that it had then.</summary>
    public LearntSkill Settled(Skill skill) => Resolve(skill, playing: false);

    /// <summary>The skill as it is to be played now: the chosen learner, with every skill that can serve it.</summary>
    public LearntSkill Playing(Skill skill) => Resolve(skill, playing: true);

    /// <summary>The skills in an order for play: those that others name as behaviours come first.</summary>
    public IEnumerable<Skill> InOrder(IReadOnlyList<Skill> skills) =>
        Declared().CalleesFirst([.. skills.Select(skill => skill.Name)]).Select(repertoire.SkillNamed);

    private LearntSkill Resolve(Skill skill, bool playing)
    {
        CatchUp();
        return repertoire.Skills.Count == 1
            ? Resolve(histories[skill.Name], playing, alone, null)
            : Resolve(histories[skill.Name], playing, Graph(playing ? skill : null), []);
    }

    private LearntSkill Resolve(SkillHistory history, bool playing, CallGraph graph, Dictionary<string, LearntSkill>? resolved)
    {
        Skill skill = history.Skill;
        List<LearntSkill> subskills = resolved is null ? NoSubskills : Subskills(history, playing, graph, resolved);
        LearnerSetup? last = playing ? null : history.LastPlayed?.Setup;
        LearnerKind kind = last is null || last.Name == options.Learner.Name
            ? options.Learner
            : Learners.Named(last.Name) ?? options.Learner;

        // A play without creativity composes nothing new, but takes away no compound that the evidence holds.
        (bool boredom, bool creativity) =
            last is null ? (options.Boredom, options.Creativity) : (last.Boredom, history.HasComposed);
        IReadOnlyList<Sense> senses = history.Discovery?.Beside(database.Of(skill)) ?? database.Of(skill);
        (string, string, bool, bool) key = (skill.Name, kind.Name, boredom, creativity);
        if (!learntSkills.TryGetValue(key, out LearntSkill? learnt) || learnt.Senses != senses || !HasOnOffer(learnt, subskills))
        {
            LearnerSetup setup =
                new(kind.Name, boredom, creativity, [.. subskills.Select(each => each.Skill.Name)], CountStates(skill, senses));
            IEnumerable<Behaviour> offered = repertoire.Behaviours.Where(behaviour => skill.MayUse(behaviour.Name));
            learntSkills[key] = learnt = new(history, kind, setup, offered, subskills, senses, ChangedAfter(skill));
        }

        for (int i = 0; i < subskills.Count; i++)
        {
            learnt.Subskills[subskills[i].Skill.Name] = subskills[i];
        }

        return learnt;
    }

    /// <summary>
    /// For each behaviour, the last rollout in which it had other arguments or another motion. Only the rollouts of release 1.0.0
    /// need this, since their steps have no versions.
    /// </summary>
    private Dictionary<string, long> ChangedAfter(Skill skill)
    {
        IReadOnlyList<(long Rollout, Dictionary<string, string> Parts)> outlines =
            histories[skill.Name].All is [{ Setup.Parts: null }, ..] ? journal.Outlines() : [];
        Dictionary<string, long> last = [];
        foreach (Behaviour behaviour in outlines.Count == 0 ? []
            : repertoire.Behaviours.Append(skill.Basic).DistinctBy(each => each.Name))
        {
            string now = Fingerprints.Of(behaviour);
            foreach (int index in Enumerable.Range(0, outlines.Count)
                .Where(index => outlines[index].Parts.GetValueOrDefault($"behaviour\n{behaviour.Name}", now) != now))
            {
                last[behaviour.Name] = index + 1 < outlines.Count ? outlines[index + 1].Rollout : long.MaxValue;
            }
        }

        return last;
    }

    private static Dictionary<string, int> CountStates(Skill skill, IReadOnlyList<Sense> senses)
    {
        Dictionary<string, int> counts = senses.ToDictionary(
            sense => sense.Action.Name, sense => (sense.Action.Records ? skill.States : sense.Action.Reports)?.Count ?? 0);
        counts[SensingAction.None.Name] = counts.Values.Sum();
        return counts;
    }

    private static bool HasOnOffer(LearntSkill learnt, List<LearntSkill> subskills) =>
        learnt.Setup.Skills.Count == subskills.Count
        && (subskills.Count == 0 || (learnt.Setup.Skills.SequenceEqual(subskills.Select(each => each.Skill.Name))
            && learnt.SubskillVersions.SequenceEqual(subskills.Select(each => each.Version))));

    private List<LearntSkill> Subskills(
        SkillHistory caller, bool playing, CallGraph graph, Dictionary<string, LearntSkill> resolved)
    {
        List<LearntSkill> subskills = [];
        foreach (string name in graph.Callees(caller.Skill.Name))
        {
            bool offered = playing
                || caller.LastPlayed?.Setup.Skills.Contains(name) == true
                || caller.Written?.Policy.Preparing.Contains(name) == true;
            if (histories[name].Evidence.Count == 0 || !(offered || caller.Called.ContainsKey(name)))
            {
                continue;
            }

            LearntSkill subskill = resolved[name] = resolved.GetValueOrDefault(name)
                ?? Resolve(histories[name], playing: false, graph, resolved);
            if (caller.Called.ContainsKey(name) || subskill.Status == SkillStatus.WellTrained)
            {
                subskills.Add(subskill);
            }
        }

        return subskills;
    }

    /// <summary>Edges by precedence: declared, called, on offer to the skill being played, on offer most recently.</summary>
    private CallGraph Graph(Skill? playing)
    {
        CallGraph graph = Declared();
        IEnumerable<(Skill Caller, string Callee)> called = histories.Values
            .SelectMany(history => history.Called, (history, call) => (history.Skill, call.Key, call.Value))
            .OrderBy(call => call.Value).Select(call => (call.Skill, call.Key));
        IEnumerable<(Skill, string)> now = playing is null ? [] : histories.Keys.Select(name => (playing, name));
        IEnumerable<(Skill, string)> before = histories.Values.Where(history => history.LastPlayed is not null)
            .OrderByDescending(history => history.LastPlayed!.Id)
            .SelectMany(history => history.LastPlayed!.Setup.Skills, (history, name) => (history.Skill, name));
        foreach ((Skill caller, string callee) in called.Concat(now).Concat(before))
        {
            if (histories.TryGetValue(callee, out SkillHistory? known) && caller.MayUse(callee)
                && !caller.Forbids(known.Skill.Basic.Name))
            {
                graph.TryAdd(caller.Name, callee);
            }
        }

        return graph;
    }

    private CallGraph Declared() => WrittenPolicies.CallsOf(repertoire, written);

    private void CatchUp()
    {
        journal.Refresh();
        bool isTaughtAnew = database.Taught.CatchUp();
        if (revision != journal.Revision || isTaughtAnew)
        {
            (revision, read) = (journal.Revision, 0);
            learntSkills.Clear();
            foreach (Skill skill in repertoire.Skills)
            {
                // Another project's discovered states share no more than their names with this one's.
                Journal? prior = skill.DiscoversStates ? null : options.Prior;
                Dictionary<string, IReadOnlyList<PoseMeasure>> poses = database.Taught.KnownOf(skill);
                SkillHistory history = histories[skill.Name] = new(skill, repertoire.Sensing)
                {
                    Written = written.GetValueOrDefault(skill.Name),
                    Prior = new(() => PriorEvidence.Of(prior, skill, repertoire.Sensing, poses)),
                    Poses = new(poses),
                };
                history.Discovery = skill.DiscoversStates
                    ? new(skill, history.Evidence, [.. repertoire.SensingOf(skill).Where(action => action.Records)],
                        journal.RecordingsOf)
                    : null;
            }
        }

        for (; read < journal.Rollouts.Count; read++)
        {
            Rollout rollout = journal.Rollouts[read];
            histories.GetValueOrDefault(rollout.Skill)?.Add(rollout, journal.IsForgotten);
        }
    }
}
