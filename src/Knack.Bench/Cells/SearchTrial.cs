using Knack.Common;
using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Searching;
using Knack.Policies;

namespace Knack.Bench.Cells;

/// <summary>
/// The policy search on its own: every policy is tried in the cell itself. A model of random play only proposes routes and aims.
/// </summary>
internal sealed class SearchTrial(CodedCell cell)
{
    private const int Rollouts = 400, MostMoves = 3, Runs = 2000;

    /// <summary>A search may go on from its own result, as it does in play.</summary>
    private const int Searches = 3;

    /// <summary>Moves from the taught situation use this share of their range, so that they stay near the goal.</summary>
    private const double SmallMove = 0.1;

    private readonly SeededRandom random = new(0);

    /// <summary>The policy that is found, and how it does on starts and luck that the search has not met.</summary>
    public (RulePolicy Policy, Performance Performance) Run()
    {
        Repertoire project = cell.Repertoire;
        IEnumerable<SensingProfile> sensing =
            project.Sensing.Select(each => new SensingProfile(each.Name, each.Reports ?? [], 1) { Measures = each.Measures });
        Vocabulary words = new(new(cell.Skill, project.Behaviours, [.. sensing, SensingProfile.None]));
        IEnumerable<Rollout> played = Enumerable.Range(0, Rollouts).Select(Play);
        WorldModel model = ModelFitter.Fit(words, [.. played.SelectMany(rollout => Trace.Of(rollout, words, isDated: false))]);
        TrueWorlds worlds = new(cell, model.Words);
        RulePolicy? policy = null;
        for (int search = 0; search < Searches; search++)
        {
            policy = PolicySearch.Find(model, cell.Skill.MaxReadings, policy, worlds);
        }

        Evaluator examiner = new(new(model.Words, worlds), worlds.Starts(Runs, new SeededRandom(1)), Evaluator.FirstImpartialRun);
        Outlook outlook = examiner.Rate(policy!).Outlook;
        return (policy!, new(outlook.Success, Actions: 1 + outlook.Cost));
    }

    /// <summary>
    /// Every other rollout begins in the taught situation, and makes smaller moves, to find the edges of the goal.
    /// </summary>
    private Rollout Play(int number)
    {
        string? state = number % 2 == 1 ? cell.Skill.WorksIn : null;
        cell.Reseed(number);
        cell.Reset(state);
        List<Step> steps = [new(StepKind.Reset, cell.Skill.Name) { Prepared = state }, .. Look(), .. Look()];
        foreach (Behaviour behaviour in random.GetItems([.. cell.Repertoire.Behaviours], random.Next(MostMoves + 1)))
        {
            Dictionary<string, double> values = Draw(behaviour, share: state is null ? 1 : SmallMove);
            cell.Act(behaviour.Name, [.. values.Values]);
            steps.AddRange([new(StepKind.Behave, behaviour.Name) { Values = values }, .. Look()]);
        }

        Dictionary<string, double> last = Draw(cell.Skill.Basic, share: 1);
        Outcome outcome = cell.Try([.. last.Values]) ? Outcome.Success : Outcome.Failure;
        steps.AddRange([new(StepKind.Basic, CodedCell.Basic) { Values = last }, new(StepKind.Check, cell.Skill.Success)]);
        return new(number, cell.Skill.Name, steps, outcome);
    }

    private Dictionary<string, double> Draw(Behaviour behaviour, double share) => behaviour.Parameters.ToDictionary(
        each => each.Name,
        each => double.Lerp(Math.Clamp(0, each.Min, each.Max), double.Lerp(each.Min, each.Max, random.NextDouble()), share));

    private List<Step> Look() => [.. cell.Repertoire.Sensing.Select(sensing => Sense(sensing.Name))];

    private Step Sense(string name)
    {
        Sensation sensation = cell.Sense(name);
        Dictionary<string, double>? numbers =
            sensation.Measures?.ToDictionary(each => each.Key, each => each.Value ?? double.NaN);
        return new(StepKind.Sense, name) { Reading = new(sensation.State ?? SensingAction.AnyState) { Measures = numbers } };
    }
}
