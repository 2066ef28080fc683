using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;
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

    private readonly Dictionary<string, (Judge Judge, int From, int Until)> judges = [];
    private (WorldModel Model, RulePolicy Policy, Outlook Outlook, Dictionary<string, Outlook> Others)? planned;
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
    /// Drops the rules that just try in named states where that has since been found not to work. Such a rule may be too rare for
    /// a new plan to pay, and the trials that never met it still count.
    /// </summary>
    private static RulePolicy WithoutFutileTries(RulePolicy policy, WorldModel model)
    {
        bool Excludes(Region region, StateIs condition) => region.Literals.OfType<InStates>().Any(works =>
            model.Words.Variables[works.Variable] is var variable
            && variable.Sensors.Contains(model.Words.SensorNamed(condition.Sensing))
            && !condition.States.Intersect(works.States.Select(state => variable.States![state])).Any());
        bool IsFutile(Rule rule) => rule is { Steps: [], Declines: false } && rule.When.Any(each => each is Between)
            && model.Goal.Consensus is [_, ..] regions
            && regions.All(region => rule.When.OfType<StateIs>().Any(each => Excludes(region, each)));
        return !policy.Rules.Any(IsFutile) ? policy : new(
            [.. policy.Rules.Where(rule => !IsFutile(rule))], policy.MaxReadings, policy.MaxTries, policy.Lead, policy.Once);
    }

    private RulePolicy Choose()
    {
        // Runs follow a proven policy. If play turned away at its first failures, a collapse would leave its old figure standing.
        if (Stored.FirstOrDefault(policy => JudgeOf(policy).IsProven) is { } inUse && JudgeOf(inUse).HasJustFailed)
        {
            return inUse;
        }

        (WorldModel model, RulePolicy best, Outlook outlook, Dictionary<string, Outlook> others) = Plan();
        if (Stored.FirstOrDefault() is not { } held || held.Id == best.Id
            || (!task.Creativity && held.Rules.Any(rule => rule.Steps.Count > 1 || rule.LookAgainAfter is not null)))
        {
            return best;
        }

        held = WithoutFutileTries(held, model);
        Outlook old = others[held.Id] =
            others.TryGetValue(held.Id, out Outlook known) ? known : new Forecast(model, held).Overall();
        Judge judge = JudgeOf(held);

        // Where its own trials show the policy to be better than the model thinks, they decide.
        double proven = held.MaxTries > 1 ? 0 : judge.LikelyLeast;
        double gain = outlook.Value - old.Value - Math.Max(0, proven - old.Success)
            + (best.MaxTries > held.MaxTries ? Settings.WorthTrying : 0);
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

    private (WorldModel Model, RulePolicy Policy, Outlook Outlook, Dictionary<string, Outlook> Others) Plan()
    {
        WorldModel model = experience.Model;
        if (planned?.Model != model)
        {
            (RulePolicy policy, Outlook outlook) = new Planner(model, task.Skill.MaxReadings).Plan();
            planned = (model, policy, outlook, []);
        }

        return planned.Value;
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

        Policy Predicted() => new Planner(ModelFitter.Fit(experience.Words, [.. experience.Rollouts.Take(count).TakeLast(500)
            .SelectMany(rollout => Trace.Of(rollout, experience.Words, isDated: false))]), 1)
                .Plan().Policy.ToTable(name => task.ProfileOf(name).States);
    }

    private bool Fits(RulePolicy policy)
    {
        bool Has(string sensing, string? measure, double? period) => task.Sensing.Any(profile => profile.Name == sensing
            && (measure is null ? profile.Measures is null
                : profile.Measures?.Any(each => each.Is(measure, period)) == true));
        static bool Sets(Behaviour? behaviour, IReadOnlyDictionary<string, Formula>? formulas) =>
            behaviour?.Parameters.Count == (formulas?.Count ?? 0)
            && behaviour.Parameters.All(each =>
                formulas!.GetValueOrDefault(each.Name) is { } formula && formula.Min >= each.Min && formula.Max <= each.Max);
        return policy.MaxReadings <= task.Skill.MaxReadings && policy.MaxTries <= task.Skill.MaxTries && policy.Rules.All(rule =>
            rule.When.OfType<StateIs>().All(state => Has(state.Sensing, null, null))
            && rule.When.OfType<Between>()
                .All(range => range.Measures().All(each => Has(each.Sensing, each.Measure, range.Period)))
            && rule.Formulas().SelectMany(formula => formula.Terms()).All(term => Has(term.Sensing, term.Measure, term.Period))
            && rule.Steps.All(step => experience.Words.Find(step.Name, null).Action is >= 0 and int action
                && Sets(experience.Words.BehaviourOf(action), step.Parameters))
            && (rule.Declines || Sets(task.Skill.Basic, rule.Basic)));
    }
}
