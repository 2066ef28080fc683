using Knack.Learning.Guided.Model;
using Knack.Policies;
using MathNet.Numerics.Distributions;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Says which of the project's hints and taught values the rollouts have shown to be wrong.</summary>
/// <param name="model">The model.</param>
/// <param name="policy">The policy, if its trials have proven it, and otherwise null.</param>
internal sealed class HintReview(WorldModel model, RulePolicy? policy)
{
    /// <summary>A hint is called wrong once no more than this share of the hypotheses bears it out.</summary>
    private const double LeastShare = 0.1;

    /// <summary>A window follows a measure if that moves it by this share, at least, of what any other number does.</summary>
    private const double LeastSwing = 0.5;

    /// <summary>So many uses that agree are more than faults and slips explain.</summary>
    private const int UsesToTell = 3;

    /// <summary>What faults do as seldom as this is not put down to them. Many behaviours and measures are looked at.</summary>
    private const double RareChance = 0.005;

    private Vocabulary Words => model.Words;

    private IReadOnlyList<Rule> ProvenRules => policy?.Rules ?? [];

    /// <summary>Whether a task says anything that could be wrong. If not, no model need be fitted.</summary>
    public static bool HasWork(LearningTask task) => task.Behaviours.Append(task.Skill.Basic).Any(behaviour =>
        behaviour.Changes is not null || behaviour.Parameters.Any(each => each.Follows is not null || each.Taught is not null));

    public IEnumerable<string> Sentences() =>
    [
        .. OnTaughtValues(),
        .. Words.Task.Skill.Basic.Parameters.SelectMany(OnFollowing),
        .. Words.Task.Behaviours.SelectMany(behaviour => OnChanges(behaviour).Concat(OnCorrecting(behaviour))),
    ];

    private IEnumerable<string> OnTaughtValues()
    {
        if (new TaughtValues(model) is { AreRefuted: true } taught)
        {
            yield return $"The taught values of '{Words.Task.Skill.Basic.Name}' are wrong: in '{Words.Task.Skill.WorksIn}' they "
                + $"missed in {taught.Misses} of {taught.Misses + taught.Successes} tries.";
        }
    }

    private IEnumerable<string> OnFollowing(Parameter parameter, int place)
    {
        int said = Words.Hints.FollowedBy(parameter);
        int dimension = Words.Variables.Length + place;
        if (said < 0 || !model.Goal.HasHit)
        {
            yield break;
        }

        // A hint's odds can keep it alive in a few hypotheses long after a policy has been proven without it.
        double share = ShareFollowing(dimension, said);
        int[] proven = FollowedIn(ProvenRules.Select(rule => rule.Basic?.GetValueOrDefault(parameter.Name)).OfType<Formula>());
        bool isProvenWithout = proven.Length > 0 && !proven.Contains(said);
        if (share <= LeastShare || (share < 0.5 && isProvenWithout))
        {
            int[] instead = Array.FindAll(Words.Numbers, v => ShareFollowing(dimension, v) > 0.5);
            yield return WrongFollowing(Words.Task.Skill.Basic, parameter, instead);
        }
    }

    /// <summary>The measures that some formulas use.</summary>
    private int[] FollowedIn(IEnumerable<Formula> formulas)
    {
        List<Expression> used = [.. formulas.SelectMany(formula => formula.Value.Nodes())];
        return Array.FindAll(Words.Numbers, v => used.Contains(Words.MeasureOf(v)));
    }

    private double ShareFollowing(int dimension, int v) => model.Goal.ShareWhere(
        hypothesis => hypothesis.Regions.Any(region => region.WindowOn(dimension) is { } window && Follows(window, v)));

    /// <summary>A hint's odds keep a trace of its link in many hypotheses, by a slope too slight for any try to refute.</summary>
    private bool Follows(InWindow window, int v)
    {
        double Swing(Link link) => Math.Abs(link.Slope) * model.Goal.Prior.Scales[link.Partner].Span;
        return window.Links.Any(link => link.Partner == v && Swing(link) >= LeastSwing * window.Links.Max(Swing));
    }

    /// <summary>What a preparation's parameter has to follow shows only in a policy that works.</summary>
    private IEnumerable<string> OnCorrecting(Behaviour behaviour)
    {
        List<Call> calls = [.. ProvenRules.SelectMany(rule => rule.Steps).Where(step => step.Name == behaviour.Name)];
        foreach (Parameter parameter in behaviour.Parameters)
        {
            int[] followed = FollowedIn(calls.Select(call => call.Parameters![parameter.Name]));
            int said = Words.Hints.FollowedBy(parameter);
            if (said >= 0 && followed.Length > 0 && !followed.Contains(said))
            {
                yield return WrongFollowing(behaviour, parameter, followed);
            }
        }
    }

    private string WrongFollowing(Behaviour behaviour, Parameter parameter, int[] instead)
    {
        string truth = instead.Length > 0 ? $"it follows {NamesOf(instead)}" : "the tries speak against it";
        return $"The hint that '{parameter.Name}' of '{behaviour.Name}' follows '{parameter.Follows}' was wrong: {truth}.";
    }

    private IEnumerable<string> OnChanges(Behaviour behaviour)
    {
        int[] actions = Words.SettingsOf(behaviour.Name);
        foreach (Claim claim in Words.Hints.ClaimsOf(actions[0]))
        {
            int uses = actions.Sum(action => claim.Variables.Max(model[action].Watched));
            bool mayAct = actions.Any(action => claim.Variables.Any(v => MayAct(action, v)));
            if (!mayAct && uses >= UsesToTell)
            {
                yield return $"The hint that '{behaviour.Name}' changes '{claim.Name}' was wrong as far as {uses} uses show.";
            }
        }

        int[] unlisted = [.. Enumerable.Range(0, Words.Variables.Length)
            .Where(v => Words.Hints.RulesOut(actions[0], v) && actions.Any(action => SurelyActs(action, v)))];
        if (unlisted.Length > 0)
        {
            yield return $"The hint on what '{behaviour.Name}' changes was wrong: it leaves out {NamesOf(unlisted)}.";
        }
    }

    /// <summary>A change that the model has no law for yet may still be the behaviour's work, if faults are rarer.</summary>
    private bool MayAct(int action, int v) => model[action].Acts(v) || UsesToTell * Changes(action, v) > model[action].Watched(v);

    /// <summary>A behaviour that is used often collects a few faults, and a law may be fitted to those.</summary>
    private bool SurelyActs(int action, int v)
    {
        int changes = Changes(action, v);
        if (!model[action].Acts(v) || changes < UsesToTell)
        {
            return false;
        }

        double byFaults = 1 - Binomial.CDF(model.FaultRate, model[action].Watched(v), changes - 1);
        return byFaults < RareChance;
    }

    private int Changes(int action, int v) => v < Words.Named.Length
        ? model[action].Uses.Count(use => Math.Abs(use.After[v] - use.Before.Values[v]) > 0)
        : model[action].Moved(v);

    private string NamesOf(int[] variables) => Common.Words.List([.. variables.Select(Words.NameOfDimension)]);
}
