using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Learning.Guided.Quickening;

/// <summary>A policy with the share of a run's time that it is expected to save.</summary>
internal sealed record Shortcut(RulePolicy Policy, double Share);

/// <summary>Searches for rules that take less time than a given policy's: other routes, fewer looks, wider windows.</summary>
internal sealed class QuickSearch
{
    /// <summary>A whole run of the given policy costs so many typical actions, and as many points of success.</summary>
    private const double CostOfRun = 30;

    private readonly WorldModel model;
    private readonly RulePolicy given;
    private readonly Func<double, bool, TimedWorlds> worldsAt;
    private readonly double seconds;

    public QuickSearch(WorldModel model, RulePolicy given, Durations durations, IReadOnlyList<ThrottleSurvey> opened)
    {
        this.model = model;
        this.given = given;
        worldsAt = (cost, hopeful) => new(model, durations, opened) { CostOfSecond = cost, AreHopeful = hopeful };
        seconds = OutlookOf(given, hopeful: false).Cost;
    }

    /// <summary>The policy to prove next. It is the given one, unless another is expected to succeed nearly as often.</summary>
    public Shortcut Safe => field ??= Find(hopeful: false);

    /// <summary>The policy that would be best if the basic behaviour worked wherever it well may.</summary>
    public Shortcut Bold => field ??= Find(hopeful: true);

    private Shortcut Find(bool hopeful)
    {
        if (!(seconds > 0) || !model.Goal.HasHit)
        {
            return new(given, 0);
        }

        Skill skill = model.Words.Task.Skill;
        RulePolicy found = model.Words.Tidy(PolicySearch.Quickest(model, given, worldsAt(CostOfRun / seconds, hopeful)));
        Outlook before = OutlookOf(given, hopeful);
        Outlook after = OutlookOf(found, hopeful);
        double spare = Math.Clamp(before.Success - Settings.Comfortable(skill), Settings.ActionCost, Settings.Tolerance);
        bool isBetter = after.Success >= before.Success - spare && after.Cost < seconds;
        return isBetter ? new(found, 1 - after.Cost / seconds) : new(given, 0);
    }

    /// <summary>Its cost is in seconds.</summary>
    private Outlook OutlookOf(RulePolicy policy, bool hopeful) =>
        Evaluator.Impartial(model, worldsAt(1, hopeful)).Rate(policy).Outlook;
}
