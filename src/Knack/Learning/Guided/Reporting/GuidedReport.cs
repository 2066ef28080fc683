using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Reporting;

/// <summary>Lays out what the guided learner knows, for people. The model is fitted only for what needs it.</summary>
internal sealed class GuidedReport(LearningTask task, Judge judge, Func<WorldModel> model)
{
    /// <summary>A transition less likely than this is not shown.</summary>
    private const double LeastShown = 0.15;

    private Policy Table => field ??= judge.Policy.ToTable(sensing => task.ProfileOf(sensing).States);

    private Findings Findings => new(model(), judge.Policy.Preparing);

    private IEnumerable<string> WrongHints =>
        HintReview.HasWork(task) ? new HintReview(model(), judge.IsProven ? judge.Policy : null).Sentences() : [];

    private IEnumerable<string> Aftermath => task.Skill.Undo is null ? [] : new AftermathText(model()).Sentences();

    public Assessment Assess()
    {
        IEnumerable<string> starts =
            Table.SensesOnce ? task.ProfileOf(Table.Sensing).States : judge.Starts.Keys.Order(StringComparer.Ordinal);
        bool hasNumbers = task.Sources.Any(each => each.Measures is not null) || task.Skill.Basic.Parameters.Count > 0;
        return new(judge.Figure, [.. starts.Select(name => EvidenceOf(name, judge.Starts.GetValueOrDefault(name, new())))])
        {
            HasFigure = judge.Trials > 0,
            Refused = judge.Refused,
            Trials = [.. judge.Rollouts],
            Origins = judge.Check is { } check ? check.Origins with { Gaps = [.. new StartGaps(task, check).Sentences()] } : null,
            Findings = [.. WrongHints, .. hasNumbers ? Findings.Sentences : [], .. Aftermath],
        };
    }

    public MemoryView Inspect()
    {
        WorldModel world = model();
        Vocabulary words = world.Words;
        IReadOnlyList<string> used = [.. judge.Policy.Sensing.DefaultIfEmpty(SensingAction.None.Name)];
        IEnumerable<TransitionEdge> transitions =
            from v in words.Named.Except(words.Arguments)
            let states = words.Variables[v].States!
            from sensor in words.Variables[v].Sensors
            where words.Variables[v].Sensors.Length == 1 || used.Contains(words.Sensors[sensor].Name)
            from action in Enumerable.Range(0, words.Basic)
            from source in Enumerable.Range(0, states.Length).Where(world[action].OnStates[v].Overall.IsInformed)
            from target in world[action].OnStates[v].Overall
                .Predict([.. states.Select((_, state) => state == source ? 1.0 : 0)]).Index()
            where target.Item > LeastShown && states[source] != Vocabulary.Unfamiliar
                && states[target.Index] != Vocabulary.Unfamiliar
            select new TransitionEdge(
                words.Sensors[sensor].Name, states[source], [PolicyText.Of(words.CallOf(action))], states[target.Index],
                target.Item);
        return new(
            task.Sensing.ToDictionary(profile => profile.Name, profile => used.Contains(profile.Name) ? 1.0 / used.Count : 0),
            [.. Table.Preparations.Select(row => new ChoiceEdge(Table.Sensing, row.Key, row.Value, 1))],
            [.. transitions])
        {
            Numbers = world.Goal.Prior.Dimensions.Length > 0 ? new NumberViews(world, Findings).View : null,
        };
    }

    private static StateEvidence EvidenceOf(string name, StartRecord start) =>
        new(name, start.Trials, start.Successes, SuccessFigure.Of(start.Successes, start.TrialsWithRefusals))
        {
            Refused = start.RefusedShare,
        };
}
