using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>
/// Chooses between the stored policies and the planner's latest. A policy is kept until another promises more than the trials
/// that would be lost, and one that is proven is run until another is proven too.
/// </summary>
internal sealed class PolicyChoice(LearningTask task, Experience experience)
{
    /// <summary>Only so many of the earlier policies are looked at, and only if they have had so many trials.</summary>
    private const int MostEarlier = 3, FewestTrials = 5, MostJudges = 16;

    /// <summary>The trials that the model's outlook counts for.</summary>
    private const double ModelTrials = 2 * Settings.PriorTrials;

    private readonly Dictionary<string, (Judge Judge, int From, int Until)> judges = [];
    private readonly Dictionary<string, Outlook> outlooks = [];
    private (WorldModel Model, RulePolicy Policy)? found;
    private (WorldModel Model, Evaluator Evaluator)? impartial;
    private (int Count, RulePolicy Policy)? current;
    private (int Count, RulePolicy Policy, bool Proven)? inherited;

    /// <summary>
    /// What reports show and runs do. Until there is evidence under the project as it is now, that is the stored policy.
    /// </summary>
    public RulePolicy Reported => Stored.FirstOrDefault(policy => JudgeOf(policy).IsProven)
        ?? (experience.LastPlayed?.Setup.Parts == task.Setup.Parts && experience.Rollouts is [.., { IsRun: false }] ? null
            : Stored.FirstOrDefault())
        ?? Current;

    /// <summary>What play puts on trial.</summary>
    public RulePolicy Current => current?.Count == experience.Rollouts.Count
        ? current.Value.Policy
        : (current = (experience.Rollouts.Count, Choose())).Value.Policy;

    /// <summary>The last policy, and the earlier ones that may be proven, as far as the task still has their parts.</summary>
    private IEnumerable<RulePolicy> Stored => experience.Policies.AsEnumerable().Reverse()
        .Where((each, index) => index == 0 || each.Trials >= FewestTrials).Take(1 + MostEarlier)
        .Select(each => task.StoredPolicy(each.Id)).Concat(Inherited()).OfType<RulePolicy>().Where(Fits);

    /// <summary>The policy's record since the cell last changed.</summary>
    public Judge JudgeOf(RulePolicy policy)
    {
        if (!judges.TryGetValue(policy.Id, out (Judge Judge, int From, int Until) known) || known.From != experience.Since)
        {
            judges.Keys.Take(judges.Count - MostJudges).ToList().ForEach(id => judges.Remove(id));
            known = (new(task, policy), experience.Since, experience.Since);
            long changed = experience.Since == 0 ? 0 : experience.Rollouts[experience.Since - 1].Id;
            foreach (Rollout start in task.ForgottenStarts.Where(each => each.Id > changed && !task.Versions.IsOutdated(each)))
            {
                known.Judge.AddStart(start);
            }

            if (inherited is (int count, { } old, true) && old.Id == policy.Id && experience.Since == 0
                && !experience.Rollouts.Take(count).TakeLast(Settings.RareStartWait / 2).Any(task.Versions.IsOutdated))
            {
                known.Judge.Inherit();
            }
        }

        for (; known.Until < experience.Rollouts.Count; known.Until++)
        {
            known.Judge.Add(experience.Rollouts[known.Until]);
        }

        return (judges[policy.Id] = known).Judge;
    }

    /// <summary>
    /// Whether an experiment would only put off the answer: to a proof, or to the doubt that a failure has raised.
    /// </summary>
    public bool NeedsOnlyTrials(RulePolicy policy) => JudgeOf(policy) is { IsProven: true, HasJustFailed: true } || IsPromising(policy);

    /// <summary>
    /// Whether a policy over numbers is on its way to a quick proof. Its trials then teach the model as much as experiments
    /// would. The model's outlook counts as a few trials, until there are enough real ones.
    /// </summary>
    private bool IsPromising(RulePolicy policy)
    {
        Judge judge = JudgeOf(policy);
        if (experience.Words.Numbers.Length == 0 || judge.IsProven || judge.IsRefuted)
        {
            return false;
        }

        double enough = Settings.Comfortable(task.Skill);
        if (judge.Trials >= FewestTrials && judge.Rate >= enough)
        {
            return true;
        }

        double expected = OutlookOf(policy, experience.ForSearch.Model).Success;
        return (judge.Rate * judge.Trials + ModelTrials * expected) / (judge.Trials + ModelTrials) >= enough;
    }

    private RulePolicy Choose()
    {
        // Runs follow a proven policy. If play turned away at its first failures, a collapse would leave its old figure standing.
        if (Stored.FirstOrDefault(policy => JudgeOf(policy).IsProven) is { } inUse && JudgeOf(inUse).HasJustFailed)
        {
            return inUse;
        }

        // A policy that is well on its way to a proof is not worth a search, which would hardly make up for its trials.
        if (Stored.FirstOrDefault() is { } onTrial && JudgeOf(onTrial).Trials >= FewestTrials && IsPromising(onTrial))
        {
            return onTrial;
        }

        (WorldModel model, Rollout? latest) = experience.ForSearch;
        RulePolicy best = Search(model, latest);
        if (Stored.FirstOrDefault() is not { } held || held.Id == best.Id
            || (!task.Creativity && held.Rules.Any(rule => rule.Steps.Count > 1 || rule.LookAgainAfter is not null)))
        {
            return best;
        }

        Outlook outlook = OutlookOf(best, model);
        Outlook old = OutlookOf(held, model);
        Judge judge = JudgeOf(held);

        // Where its own trials show the policy to be better than the model thinks, they decide.
        double proven = judge.LikelyLeast;
        double gain = outlook.Value - old.Value - Math.Max(0, proven - old.Success);
        if (task.Skill.MaxReadings > 1 && Math.Max(proven, old.Success) < Settings.Comfortable(task.Skill))
        {
            gain += (1 - Settings.ThriftWhenShort) * Settings.ActionCost * (outlook.Cost - old.Cost);
        }

        if (gain > 0 && outlook.Declines > old.Declines + Settings.CommonShare)
        {
            // The held policy moves where it is now known to fail, which no number of trials makes up for.
            return best;
        }

        if (gain <= 0 || old.Success + proven == 0)
        {
            return old.Success + proven == 0 ? best : held;
        }

        if (JudgeOf(best).IsRefuted && judge.Rate >= task.Skill.TargetSuccess && !judge.IsRefuted)
        {
            // Whatever the model thinks, play must not give up on a refuted policy while another may yet be proven.
            return held;
        }

        // With numbers, every new plan differs a little.
        double lost = Delay(judge, JudgeOf(best), outlook.Success - old.Success) / Settings.WorthOfSuccess;
        return gain > lost + (model.Relevance.Numbers.Length > 0 ? Settings.ActionCost : 0) ? best : held;
    }

    /// <summary>
    /// The robot actions by which a change of policy puts off the end of play. Trials are a loss only as far as they were leading
    /// to a proof, and a better policy makes up for them by being quicker to prove.
    /// </summary>
    private double Delay(Judge held, Judge next, double rise)
    {
        double target = task.Skill.TargetSuccess;
        double promise = Math.Clamp((held.Rate - target) / (2 * Settings.Tolerance), Settings.MissChance, 1);
        double lost = promise * Math.Max(0, held.Actions - next.Actions);
        double longer = SequentialTest.TrialsToProve(Math.Min(1, held.Rate + rise), target) - next.Trials
            - (SequentialTest.TrialsToProve(held.Rate, target) - held.Trials);
        return double.IsNaN(longer) || held.Trials == 0 ? lost : Math.Clamp(longer * held.Actions / held.Trials, 0, lost);
    }

    /// <summary>
    /// The search goes on from the policy of the model's last rollout. The journal has that, so play that is resumed finds the
    /// same.
    /// </summary>
    private RulePolicy Search(WorldModel model, Rollout? latest)
    {
        if (found?.Model != model)
        {
            RulePolicy? earlier = latest?.Policy is { } note ? task.StoredPolicy(note.Id) : null;
            found = (model, PolicySearch.Find(model, task.Skill.MaxReadings, earlier is not null && Fits(earlier) ? earlier : null));
        }

        return found.Value.Policy;
    }

    private Outlook OutlookOf(RulePolicy policy, WorldModel model)
    {
        if (impartial?.Model != model)
        {
            impartial = (model, Evaluator.Impartial(model));
            outlooks.Clear();
        }

        return outlooks.TryGetValue(policy.Id, out Outlook known)
            ? known
            : outlooks[policy.Id] = impartial.Value.Evaluator.Rate(policy).Outlook;
    }

    private IEnumerable<RulePolicy?> Inherited()
    {
        int count = experience.Rollouts is [{ Setup.Parts: null }, ..]
            ? experience.Rollouts.TakeWhile(each => each.Setup.Parts is null).Count() : 0;
        if (count > 0 && inherited?.Count != count && experience.Rollouts[count - 1].Learner == GuidedLearner.Name
            && FormatOnePolicy.Of(experience.Rollouts.Take(count), task, Predicted) is var (policy, proven))
        {
            inherited = (count, policy, proven);
        }

        yield return inherited?.Policy;

        Policy Predicted()
        {
            List<Trace> traces = [.. experience.Rollouts.Take(count).TakeLast(500)
                .SelectMany(rollout => Trace.Of(rollout, experience.Words, isDated: false))];
            return PolicySearch.Find(ModelFitter.Fit(experience.Words, traces), maxReadings: 1)
                .ToTable(name => task.ProfileOf(name).States);
        }
    }

    private bool Fits(RulePolicy policy)
    {
        Measure? Declared(Measured used) => task.Sensing.FirstOrDefault(profile => profile.Name == used.Sensing)?.Measures?
            .FirstOrDefault(measure => measure.Name == used.Measure);
        bool IsNamed(string sensing) => task.Sensing.Any(profile => profile.Name == sensing && profile.Measures is null);
        bool KeepsPeriod(Measured used, double? period) => Declared(used)?.Is(used.Measure, period) == true;
        bool KeepsPeriods(Rule rule) =>
            rule.When.All(condition => condition is not Between(Measured used, _, _, var period) || KeepsPeriod(used, period))
            && rule.Formulas().All(formula => !formula.TryLinear(out _, out IReadOnlyList<Term>? terms)
                || terms.All(term => KeepsPeriod(new(term.Sensing, term.Measure), term.Period)));
        static bool Sets(Behaviour? behaviour, IReadOnlyDictionary<string, Formula>? formulas) =>
            behaviour?.Parameters.Count == (formulas?.Count ?? 0)
            && behaviour.Parameters.All(each =>
                formulas!.GetValueOrDefault(each.Name) is { } formula && formula.Min >= each.Min && formula.Max <= each.Max);
        return policy.MaxReadings <= task.Skill.MaxReadings && policy.MaxTries <= task.Skill.MaxTries && policy.Rules.All(rule =>
            rule.When.OfType<StateIs>().All(state => IsNamed(state.Sensing))
            && rule.When.OfType<AnyReading>().All(any => IsNamed(any.Sensing))
            && rule.Measures().All(used => Declared(used) is not null) && KeepsPeriods(rule)
            && rule.Steps.All(step => experience.Words.Find(step.Name, null).Action is >= 0 and int action
                && Sets(experience.Words.BehaviourOf(action), step.Parameters))
            && (rule.Declines || Sets(task.Skill.Basic, rule.Basic)));
    }
}
