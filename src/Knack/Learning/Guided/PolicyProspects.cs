using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Revising;
using Knack.Learning.Guided.Trimming;
using Knack.Policies;

namespace Knack.Learning.Guided;

/// <summary>What to expect of a policy, from the model and from its own trials together. None of this is proof.</summary>
internal sealed class PolicyProspects(Experience experience, Func<RulePolicy, Judge> judgeOf)
{
    /// <summary>The trials that the model's outlook counts for.</summary>
    private const double ModelTrials = 2 * Settings.PriorTrials;

    /// <summary>A policy that is this likely to be proven quickly gets every rollout, and any other its share.</summary>
    public const double FairChance = 0.2;

    /// <summary>Fewer trials than these are not taken to show anything by themselves.</summary>
    public const int FewestTrials = 5;

    private readonly Dictionary<string, Outlook> outlooks = [];
    private (WorldModel Model, Evaluator Evaluator)? impartial;
    private (WorldModel Model, string Policy, Slack Slack)? slack;

    /// <summary>
    /// The chance with which a rollout is a trial whatever there is to ask, since an experiment would only put off the answer:
    /// to a proof, or to the doubt that a failure has raised.
    /// </summary>
    public double ClaimToTrials(RulePolicy policy) =>
        judgeOf(policy) is { IsProven: true, HasJustFailed: true } or { AwaitsRealTrials: true }
            ? 1
            : Math.Min(1, Promise(policy) / FairChance);

    public bool IsWellOnItsWay(RulePolicy policy) => judgeOf(policy).Trials >= FewestTrials && Promise(policy) > 0.5;

    /// <summary>Whether a policy is good enough for its cost to matter, and has hardly begun its proof.</summary>
    public bool MayBeTrimmed(RulePolicy policy) => !policy.SensesOnce
        && judgeOf(policy) is { Trials: < FewestTrials, IsProven: false }
        && experience.ForSearch.Model is { IsKeptLean: true, Goal.HasHit: true }
        && OutlookOf(policy).Success >= Settings.Hope;

    /// <summary>
    /// Whether rollouts should try short cuts before the policy is put on trial. The answer changes only with the search's
    /// model, so the proof begins with a policy that has profited from all of them.
    /// </summary>
    public bool IsDueForTrimming(RulePolicy policy)
    {
        if (!MayBeTrimmed(policy))
        {
            return false;
        }

        WorldModel model = experience.ForSearch.Model;
        if (slack?.Model != model || slack.Value.Policy != policy.Id)
        {
            slack = (model, policy.Id, Slack.Of(model, policy));
        }

        return slack.Value.Slack.IsWorthTrimming;
    }

    /// <summary>
    /// A policy's outlook, with its success drawn towards that of its trials. A policy that senses once has counted the
    /// experiments as trials too, so the model has the same evidence and knows more.
    /// </summary>
    public Outlook Tempered(RulePolicy policy)
    {
        Outlook outlook = OutlookOf(policy);
        (double successes, double trials) = policy.SensesOnce ? (0, 0) : judgeOf(policy).Tally;
        double change = (successes - trials * outlook.Success) / (trials + Settings.PriorTrials);

        // Trials that lead to no quick proof are no reason to turn down what the model finds better.
        change = change > 0 && !judgeOf(policy).IsProven && Promise(policy) < FairChance ? 0 : change;
        return outlook with { Success = outlook.Success + change, Misses = outlook.Misses - change };
    }

    /// <summary>
    /// The chance that a policy is good enough for a quick proof. One that looks again or measures teaches the model in its
    /// trials too, so no other is asked about. A vague model underrates good policies, so the trials are also weighed without it.
    /// </summary>
    private double Promise(RulePolicy policy)
    {
        Judge judge = judgeOf(policy);
        if (policy.SensesOnce || judge.IsProven || judge.IsRefuted)
        {
            return 0;
        }

        // Its own trials could never show that one of its steps is needless.
        WorldModel model = experience.ForSearch.Model;
        if (policy.Rules.SelectMany(rule => rule.Steps).Any(step => model.MayBeNeedless(model.Words.ActionOf(step))))
        {
            return 0;
        }

        double expected = OutlookOf(policy).Success;
        double withModel = judge.ChanceOfQuickProof(ModelTrials * expected, ModelTrials * (1 - expected));
        bool isWorthAsking = expected >= Settings.Hope || judge.Trials >= FewestTrials;
        return isWorthAsking ? Math.Max(withModel, judge.ChanceOfQuickProof()) : 0;
    }

    /// <summary>What the model alone expects.</summary>
    public Outlook OutlookOf(RulePolicy policy)
    {
        WorldModel model = experience.ForSearch.Model;
        if (impartial?.Model != model)
        {
            impartial = (model, Evaluator.Impartial(model.WithWrittenScope()));
            outlooks.Clear();
        }

        if (!outlooks.TryGetValue(policy.Id, out Outlook outlook))
        {
            outlook = impartial.Value.Evaluator.Rate(policy).Outlook;
            outlooks[policy.Id] = outlook;
        }

        return outlook;
    }
}
