using Knack.Learning.Guided.Evaluating;
using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;
using Knack.Policies;

namespace Knack.Learning.Guided.Revising;

/// <summary>
/// The model's worlds, in which the basic behaviour works just where the written rules stop looking and try it. The model
/// needs many tries to find that region, and the engineer has written it down.
/// </summary>
internal sealed class IntendedWorlds(WorldModel model, RulePolicy written) : IWorlds
{
    private readonly DrawnWorlds worlds = model.Worlds;
    private readonly BoundPolicy policy = new(written, new(model.Words.Sensors));

    /// <summary>Whether the rules have such a region, and the tries so far leave it standing.</summary>
    public bool IsCredible
    {
        get
        {
            List<Trial> inside = [.. model.Goal.Trials.Where(trial => IsIntended(trial.At))];
            List<Trial> taught = [.. model.Goal.Trials.Where(trial => trial is { IsTaught: true, Hit: true })];
            double chance = Judge.ChanceOfQuickProof(Words.Task.Skill, inside.Count(trial => trial.Hit), inside.Count);
            bool holdsTaught = taught.Count == 0 || taught.Exists(trial => IsIntended(trial.At));
            return Tries.Contains(true) && holdsTaught && chance >= 1 / Settings.VerdictOdds;
        }
    }

    /// <summary>Whether it also works wherever the model believes so. To narrow the written region then gains nothing.</summary>
    public bool AddsToModel { get; init; }

    private Vocabulary Words => model.Words;

    /// <summary>Without a look, every rule ends in a try, and its conditions tell nothing of where that works.</summary>
    private bool LooksAgain => written.Rules.Any(rule => rule.LookAgainAfter is not null);

    private bool[] Tries => field ??= [.. written.Rules.Select(JustTries)];

    /// <summary>Whether a rule goes to its try with no step that changes what its conditions test.</summary>
    public bool JustTries(Rule rule) => rule is { LookAgainAfter: null, Declines: false }
        && (rule.Steps.Count == 0 || (LooksAgain && !rule.Steps.Any(step => Changes(step, rule))));

    public double Chance(Situation at, double[] parameters)
    {
        double intended = Words.Allows(Words.Basic, at) && IsIntended(at) ? 1 : 0;
        return AddsToModel ? Math.Max(intended * model.Goal.Ceiling, worlds.Chance(at, parameters)) : intended;
    }

    public IReadOnlyList<Case> Starts(int count, Random random) => worlds.Starts(count, random);

    public string? ReadState(Situation at, int sensor, Luck luck) => worlds.ReadState(at, sensor, luck);

    public void ReadNumbers(Situation at, int sensor, Luck luck, Span<double> measures) =>
        worlds.ReadNumbers(at, sensor, luck, measures);

    public Situation AfterReading(Situation at, int sensor) => worlds.AfterReading(at, sensor);

    public Situation? Move(Situation at, int action, double[] parameters, Luck luck) => worlds.Move(at, action, parameters, luck);

    public Situation? AfterMiss(Situation at, Luck luck) => worlds.AfterMiss(at, luck);

    public double CostOf(int action, double[] parameters) => worlds.CostOf(action, parameters);

    private bool Changes(Call step, Rule rule)
    {
        Effects effects = model[Words.ActionOf(step)];
        IEnumerable<int> tested = WrittenScope.VariablesOf(new([new(rule.When, [])]), Words);
        return rule.When.Count == 0 || tested.Any(effects.Acts);
    }

    private bool IsIntended(Situation at)
    {
        int chosen = Preview.FirstLook(Words, policy, at).Chosen;
        return chosen >= 0 && Tries[chosen];
    }
}
