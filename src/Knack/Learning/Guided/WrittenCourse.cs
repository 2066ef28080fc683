using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Revising;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// How far play has come with a skill's written rules. They go on trial as they are, then their revisions do, and a policy that
/// was found freely is the last resort. All of it follows from the rollouts that were played under these very rules.
/// </summary>
internal sealed class WrittenCourse(WrittenPolicy written, LearningTask task, Experience experience, Func<RulePolicy, Judge> judgeOf)
{
    /// <summary>
    /// The written rules are given up when a quick proof is less likely than this. For a target of 85%, that is after two failures
    /// in the first four trials, or three in ten. Rules that succeed 97% of the time come to that about once in a hundred.
    /// </summary>
    private const double LeastChance = 0.01;

    /// <summary>A revision rests on a model that more play would improve, so it is looked at again sooner.</summary>
    private const double LeastChanceOfRevision = 1 / Settings.VerdictOdds;

    private readonly Dictionary<string, bool> revisions = [];
    private readonly Dictionary<string, (int Trials, int Successes)> played = [];
    private int read;

    public WrittenPolicy Written => written;

    /// <summary>The rules as they were written, until play has put another policy in their place.</summary>
    public RulePolicy? Standing => !written.IsOpen && Played.Keys.All(id => id == written.Policy.Id) ? written.Policy : null;

    /// <summary>The trials of the rules as they were written.</summary>
    public (int Trials, int Successes) Record => written.IsOpen ? default : Played.GetValueOrDefault(written.Policy.Id);

    /// <summary>By id, the policies that play has had under these rules.</summary>
    private Dictionary<string, (int Trials, int Successes)> Played
    {
        get
        {
            for (; read < experience.Rollouts.Count; read++)
            {
                Note(experience.Rollouts[read]);
            }

            return played;
        }
    }

    /// <summary>Whether a stored policy still counts. One from before the rules were written or edited does not.</summary>
    public bool Covers(string id) => Played.ContainsKey(id);

    public bool IsAsWritten(string id) => !written.IsOpen && id == written.Policy.Id;

    /// <summary>Whether a policy is the written one or a revision of it, and its trials give no cause to look for another.</summary>
    public bool Trusts(RulePolicy policy) => StemsFromRules(policy) && !HasFailed(policy);

    public bool StemsFromRules(RulePolicy policy)
    {
        if (!revisions.TryGetValue(policy.Id, out bool stems))
        {
            stems = IsAsWritten(policy.Id) || RuleLikeness.IsRevision(written.Policy, policy);
            revisions[policy.Id] = stems;
        }

        return stems;
    }

    /// <summary>The least edit of the rules that does about as well as a freely found policy, or null if there is none.</summary>
    /// <param name="model">The model of the search.</param>
    /// <param name="latest">The last rollout in that model.</param>
    /// <param name="free">The freely found policy.</param>
    /// <param name="earlier">The policy of that rollout.</param>
    public RulePolicy? Revise(WorldModel model, Rollout? latest, RulePolicy free, RulePolicy? earlier)
    {
        if (!model.Goal.HasHit || model.Starts.Count == 0)
        {
            return null;
        }

        HashSet<string> failed = FailedUntil(latest);
        int failures = failed.Count(id => !IsAsWritten(id));
        return new Reviser(model.WithWrittenScope(), written, free, failures).Find(earlier, policy => failed.Contains(policy.Id));
    }

    public bool HasFailed(RulePolicy policy)
    {
        Judge judge = judgeOf(policy);
        return !judge.IsProven && (judge.IsRefuted || judge.ChanceOfQuickProof() < LeastChanceOf(policy.Id));
    }

    private double LeastChanceOf(string id) => IsAsWritten(id) ? LeastChance : LeastChanceOfRevision;

    /// <summary>
    /// The rules and revisions that had failed by then. A search may use nothing later than its model, or play that is resumed
    /// would find another policy.
    /// </summary>
    private HashSet<string> FailedUntil(Rollout? latest)
    {
        IEnumerable<Rollout> trials = experience.Rollouts
            .Where(rollout => rollout.Id <= latest?.Id && rollout.Policy is { Followed: true } && IsUnderRules(rollout));
        return
        [
            .. from same in trials.GroupBy(rollout => rollout.Policy!.Id)
               let successes = same.Count(rollout => rollout.Outcome == Outcome.Success)
               where Judge.ChanceOfQuickProof(task.Skill, successes, same.Count()) < LeastChanceOf(same.Key)
               where task.StoredPolicy(same.Key) is { } policy && StemsFromRules(policy)
               select same.Key,
        ];
    }

    private bool IsUnderRules(Rollout rollout) => !rollout.IsRun && rollout.Setup.Rules == written.Digest;

    private void Note(Rollout rollout)
    {
        if (rollout.Policy is { } note && IsUnderRules(rollout))
        {
            (int trials, int successes) = played.GetValueOrDefault(note.Id);
            bool isSuccess = note.Followed && rollout.Outcome == Outcome.Success;
            played[note.Id] = (trials + (note.Followed ? 1 : 0), successes + (isSuccess ? 1 : 0));
        }
    }
}
