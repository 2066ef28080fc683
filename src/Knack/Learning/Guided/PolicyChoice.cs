using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Quickening;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// Chooses between the stored policies and the search's latest. A policy is kept until another promises more than the trials
/// that would be lost, and one that is proven is run until another is proven too.
/// </summary>
internal sealed class PolicyChoice(LearningTask task, Experience experience)
{
    /// <summary>Only so many of the earlier policies are looked at.</summary>
    private const int MostEarlier = 3;

    /// <summary>Only so many judges are kept, since one can be rebuilt from the rollouts.</summary>
    private const int MostJudges = 16;

    /// <summary>An inherited policy is predicted from only so many of the latest rollouts, which bounds the time.</summary>
    private const int MostInherited = 500;

    private readonly Dictionary<string, (Judge Judge, int From, int Until)> judges = [];
    private (WorldModel Model, RulePolicy Free, RulePolicy? Revised)? found;
    private (int Count, RulePolicy Policy)? current;
    private (int Count, RulePolicy Policy, bool Proven)? inherited;
    private (int Count, QuickStep? Step)? quickening;

    /// <summary>
    /// What reports show and runs do. Until there is evidence under the project as it is now, that is the stored policy.
    /// </summary>
    public RulePolicy Reported
    {
        get
        {
            if ((Course?.Standing ?? Tested ?? Proven) is { } settled)
            {
                return settled;
            }

            bool hasEvidence =
                experience.LastPlayed?.Setup.Parts == task.Setup.Parts && experience.Rollouts is [.., { IsRun: false }];
            return hasEvidence ? Current : Stored.FirstOrDefault() ?? Current;
        }
    }

    /// <summary>What play puts on trial.</summary>
    public RulePolicy Current
    {
        get
        {
            if (current?.Count != experience.Rollouts.Count)
            {
                current = (experience.Rollouts.Count, Choose());
            }

            return current.Value.Policy;
        }
    }

    /// <summary>For a skill that minimises its time, the policies that are proven. It is null while there is none.</summary>
    public ProvenPolicies? Timed =>
        MinimisesTime && Stored.Select(JudgeOf).Where(judge => judge.IsProven).ToList() is [_, ..] proven ? new(proven) : null;

    /// <summary>What the next rollout does to make a well-trained skill quicker, or null if nothing is worth its time.</summary>
    public QuickStep? Quickening
    {
        get
        {
            if (quickening?.Count != experience.Rollouts.Count)
            {
                Quickener? quickener = Timed is { } proven ? new(task, experience, proven) : null;
                quickening = (experience.Rollouts.Count, quickener?.Next(JudgeOf(Stored.First())));
            }

            return quickening.Value.Step;
        }
    }

    public PolicyProspects Prospects => field ??= new(experience, JudgeOf);

    /// <summary>Null unless the skill has written rules.</summary>
    public WrittenCourse? Course => field ??= task.Written is { } written ? new(written, task, experience, JudgeOf) : null;

    /// <summary>Whether the next rollout is a trial of written rules or of their revision, whatever there is to ask.</summary>
    public bool TriesWrittenRules => Course is { } course
        && course.Trusts(Current)
        && !JudgeOf(Current).IsProven
        && Timed is null
        && (course.IsAsWritten(Current.Id) || !course.OwesRehearsal);

    /// <summary>The policy of an acceptance test stays, whatever the verdict, until play goes on.</summary>
    private RulePolicy? Tested =>
        experience.LastPlayed?.Policy is { Test: not null } note
        && Course?.Covers(note.Id) != false
        && task.StoredPolicy(note.Id) is { } policy
        && Fits(policy)
            ? policy
            : null;

    private PolicyChange Change => field ??= new(task, Prospects, JudgeOf);

    private bool MinimisesTime => task.Skill.Minimise == PlayObjective.Time;

    private RulePolicy? Proven =>
        MinimisesTime ? Timed?.Quickest.Policy : Stored.FirstOrDefault(policy => JudgeOf(policy).IsProven);

    /// <summary>The last policy, and the earlier ones that may be proven, as far as the task still has their parts.</summary>
    private IEnumerable<RulePolicy> Stored => experience.Policies.AsEnumerable().Reverse()
        .Where(each => Course?.Covers(each.Id) != false)
        .Where((each, index) => index == 0 || each.Trials >= PolicyProspects.FewestTrials)
        .Take(MinimisesTime ? MostJudges : 1 + MostEarlier)
        .Select(each => task.StoredPolicy(each.Id))
        .Concat(Course is null ? Inherited() : [])
        .OfType<RulePolicy>()
        .Where(Fits);

    /// <summary>The policy's record since the cell last changed.</summary>
    public Judge JudgeOf(RulePolicy policy)
    {
        if (!judges.TryGetValue(policy.Id, out (Judge Judge, int From, int Until) known) || known.From != experience.Since)
        {
            foreach (string id in judges.Keys.Take(judges.Count - MostJudges).ToList())
            {
                judges.Remove(id);
            }

            known = (NewJudge(policy), experience.Since, experience.Since);
        }

        for (; known.Until < experience.Rollouts.Count; known.Until++)
        {
            known.Judge.Add(experience.Rollouts[known.Until]);
        }

        judges[policy.Id] = known;
        return known.Judge;
    }

    private Judge NewJudge(RulePolicy policy)
    {
        Judge judge = new(task, policy);
        long changed = experience.Since == 0 ? 0 : experience.Rollouts[experience.Since - 1].Id;
        foreach (Rollout start in task.ForgottenStarts.Where(each => each.Id > changed && !task.Versions.IsOutdated(each)))
        {
            judge.AddStart(start);
        }

        if (InheritsProof(policy))
        {
            judge.Inherit();
        }

        return judge;
    }

    /// <summary>Whether the policy was proven in a journal of the first format, and nothing has changed since.</summary>
    private bool InheritsProof(RulePolicy policy)
    {
        if (inherited is not { Proven: true } old || old.Policy.Id != policy.Id || experience.Since != 0)
        {
            return false;
        }

        return !experience.Rollouts.Take(old.Count).TakeLast(Settings.RareStartWait / 2).Any(task.Versions.IsOutdated);
    }

    private RulePolicy Choose()
    {
        // Runs follow a proven policy. If play turned away at its first failures, a collapse would leave its old figure standing.
        if (Proven is { } inUse && JudgeOf(inUse).HasJustFailed)
        {
            return inUse;
        }

        if (Timed is { } proven)
        {
            return Quickening is { IsTrial: true } step ? step.Policy : proven.Quickest.Policy;
        }

        // Real trials are dear, and a new policy would need them all again.
        if (task.Skill.Undo is not null
            && Stored.FirstOrDefault() is { } checking
            && JudgeOf(checking) is { AwaitsRealTrials: true } or { Check.Disagrees: true })
        {
            return checking;
        }

        if (Course?.ToKeep(Stored.FirstOrDefault()) is { } written)
        {
            return written;
        }

        // A policy that is well on its way to a proof is not worth a search, which would hardly make up for its trials.
        if (Stored.FirstOrDefault() is { } onTrial && Prospects.IsWellOnItsWay(onTrial))
        {
            return onTrial;
        }

        (WorldModel model, Rollout? latest) = experience.ForSearch;
        (RulePolicy free, RulePolicy? revised) = Search(model, latest);
        RulePolicy best = revised is not null && Course!.IsWorthKeeping(revised) ? revised : free;
        if (Course is not null && Proven is null && Trusted(Course, revised, model) is { } trusted)
        {
            return trusted;
        }

        if (Held() is not { } held || held.Id == best.Id || NeedsForbiddenCreativity(held))
        {
            return best;
        }

        return Change.IsWorthMaking(held, best, model) ? best : held;
    }

    /// <summary>
    /// A revision of written rules needs no promise from the model to go on trial. It waits only for another policy whose trials
    /// are going well.
    /// </summary>
    private RulePolicy? Trusted(WrittenCourse course, RulePolicy? revised, WorldModel model)
    {
        RulePolicy? busy = Stored.Take(1).FirstOrDefault(last => JudgeOf(last).Trials > 0 && !course.HasFailed(last));
        if (revised is not null && course.Trusts(revised) && (busy is null || Change.IsWorthMaking(busy, revised, model)))
        {
            return revised;
        }

        return busy is not null && course.Trusts(busy) ? busy : null;
    }

    /// <summary>The last policy, unless an earlier one has shown in its trials that it does better.</summary>
    private RulePolicy? Held()
    {
        if (Stored.ToList() is not [RulePolicy last, .. var earlier])
        {
            return null;
        }

        RulePolicy? surest = earlier.MaxBy(policy => JudgeOf(policy).LikelyLeast);
        if (surest is null || JudgeOf(surest).LikelyLeast <= JudgeOf(last).LikelyLeast)
        {
            return last;
        }

        return JudgeOf(surest).LikelyLeast > Prospects.Tempered(last).Success + Settings.Tolerance ? surest : last;
    }

    private bool NeedsForbiddenCreativity(RulePolicy policy) =>
        !task.Creativity && policy.Rules.Any(rule => rule.Steps.Count > 1 || rule.LookAgainAfter is not null);

    /// <summary>
    /// The search goes on from the policy of the model's last rollout. The journal has that, so play that is resumed finds the
    /// same.
    /// </summary>
    private (RulePolicy Free, RulePolicy? Revised) Search(WorldModel model, Rollout? latest)
    {
        if (found?.Model != model)
        {
            RulePolicy? earlier = latest?.Policy is { } note ? task.StoredPolicy(note.Id) : null;
            RulePolicy? usable = earlier is not null && Fits(earlier) ? earlier : null;
            RulePolicy free = model.Words.Tidy(PolicySearch.Find(model, task.Skill.MaxReadings, usable));
            RulePolicy? revised = Course?.Revise(model, latest, free, usable);
            found = (model, free, revised is null ? null : model.Words.Tidy(revised));
        }

        return (found.Value.Free, found.Value.Revised);
    }

    /// <summary>The policy from a journal of the first format. It is worked out only if the sequence is read this far.</summary>
    private IEnumerable<RulePolicy?> Inherited()
    {
        int count = experience.Rollouts.TakeWhile(each => each.Setup.Parts is null).Count();
        bool isDue = count > 0 && inherited?.Count != count && experience.Rollouts[count - 1].Learner == GuidedLearner.Name;
        if (isDue && FormatOnePolicy.Of(experience.Rollouts.Take(count), task, () => Predicted(count)) is var (policy, proven))
        {
            inherited = (count, policy, proven);
        }

        yield return inherited?.Policy;
    }

    /// <summary>The policy of one reading that the first so many rollouts lead to.</summary>
    private Policy Predicted(int count)
    {
        IEnumerable<Rollout> latest = experience.Rollouts.Take(count).TakeLast(MostInherited);
        List<Trace> traces = [.. latest.SelectMany(rollout => Trace.Of(rollout, experience.Words, isDated: false))];
        RulePolicy policy = PolicySearch.Find(ModelFitter.Fit(experience.Words, traces), maxReadings: 1);
        return policy.ToTable(name => task.ProfileOf(name).States);
    }

    private bool Fits(RulePolicy policy) => new PolicyFit(task, experience.Words).Fits(policy);
}
