using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Revising;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// How far play has come with a skill's written rules. They go on trial as they are, then a few revisions do, and after that a
/// revision is a policy like any other. All of it follows from the rollouts that were played under these very rules.
/// </summary>
internal sealed class WrittenCourse(
    WrittenPolicy written, LearningTask task, Experience experience, Func<RulePolicy, Judge> judgeOf)
{
    private readonly Dictionary<string, bool> revisions = [];
    private readonly WrittenRecord record = new(written.Digest);

    public WrittenPolicy Written => written;

    /// <summary>The rules as they were written, until play has put another policy in their place.</summary>
    public RulePolicy? Standing => !written.IsOpen && Record.Policies.Keys.All(IsAsWritten) ? written.Policy : null;

    public WrittenRecord Record => record.CaughtUp(experience.Rollouts);

    /// <summary>Whether the next experiment is to be a <see cref="Rehearsal"/>.</summary>
    public bool IsRehearsalDue => Rehearsal.Suits(written.Policy) && Record.Experiments < Rehearsal.Rollouts + Guesses;

    /// <summary>
    /// Whether the model is to see a rehearsal before another revision is tried. Trials alone may never mend it.
    /// </summary>
    public bool OwesRehearsal => IsRehearsalDue && Record.Experiments <= Guesses;

    /// <summary>The revisions that have failed, up to the number that get the benefit of the doubt.</summary>
    private int Guesses => Math.Min(Reviser.MostGuesses, FailedIn(Record).Count);

    /// <summary>Whether a stored policy still counts. One from before the rules were written or edited does not.</summary>
    public bool Covers(string id) => Record.Policies.ContainsKey(id);

    public bool IsAsWritten(string id) => !written.IsOpen && id == written.Policy.Id;

    /// <summary>
    /// Whether a policy is the written one or one of its first revisions, and its trials have not told against it.
    /// </summary>
    public bool Trusts(RulePolicy policy) =>
        StemsFromRules(policy) && !HasFailed(policy) && (IsAsWritten(policy.Id) || Guesses < Reviser.MostGuesses);

    public bool StemsFromRules(RulePolicy policy)
    {
        if (!revisions.TryGetValue(policy.Id, out bool stems))
        {
            stems = IsAsWritten(policy.Id) || RuleLikeness.IsRevision(written.Policy, policy);
            revisions[policy.Id] = stems;
        }

        return stems;
    }

    /// <summary>The rules as written get more patience than a revision, which more play would improve.</summary>
    public bool HasFailed(RulePolicy policy) => QuickProof.IsOutOfReach(task.Skill, judgeOf(policy), IsAsWritten(policy.Id));

    /// <summary>
    /// Whether a revision may stand in for the free search's policy. The rules as written get a second chance. So does a table of
    /// states, since it shares its trials, and their bad luck, with any other that makes the same moves.
    /// </summary>
    public bool IsWorthKeeping(RulePolicy revised) =>
        IsAsWritten(revised.Id) || revised.SensesOnce ? !judgeOf(revised).IsRefuted : !HasFailed(revised);

    /// <summary>
    /// The policy that stays without a search: the written rules while they do well, or a revision that does very well.
    /// </summary>
    /// <param name="last">The latest stored policy.</param>
    public RulePolicy? ToKeep(RulePolicy? last)
    {
        if (Standing is { } standing)
        {
            return Trusts(standing) ? standing : null;
        }

        if (last is null || !StemsFromRules(last))
        {
            return null;
        }

        Judge judge = judgeOf(last);
        bool doesVeryWell = Trusts(last) && judge.Trials > 0 && judge.ChanceOfQuickProof() >= PolicyProspects.FairChance;
        return judge.IsProven || doesVeryWell ? last : null;
    }

    /// <summary>The revision that is most worth a trial, or null if there is none.</summary>
    /// <param name="model">The model of the search.</param>
    /// <param name="latest">The last rollout in that model.</param>
    /// <param name="free">The freely found policy.</param>
    /// <param name="earlier">The policy of that rollout.</param>
    public RulePolicy? Revise(WorldModel model, Rollout? latest, RulePolicy free, RulePolicy? earlier)
    {
        if (model.Starts.Count == 0)
        {
            return null;
        }

        // A search may use nothing later than its model, or play that is resumed would find another policy.
        List<Rollout> known = [.. experience.Rollouts.TakeWhile(each => each.Id <= latest?.Id)];
        WrittenRecord then = new WrittenRecord(written.Digest).CaughtUp(known);
        return new Reviser(model.WithWrittenScope(), written, free, then, FailedIn(then)).Find(earlier);
    }

    /// <summary>
    /// A revision that play has kept passing over was ruled out by the trials of others that made the same moves.
    /// </summary>
    private bool IsSpent(WrittenRecord.Tally tally) => tally.Trials == 0
        ? tally.Experiments >= Rehearsal.Rollouts
        : Judge.ChanceOfQuickProof(task.Skill, tally.Successes, tally.Trials) < QuickProof.LeastChance;

    /// <summary>The ids of the revisions that have failed.</summary>
    private HashSet<string> FailedIn(WrittenRecord played) =>
    [
        .. from each in played.Policies
           where !IsAsWritten(each.Key) && IsSpent(each.Value)
           where task.StoredPolicy(each.Key) is { } policy && StemsFromRules(policy)
           select each.Key,
    ];
}
