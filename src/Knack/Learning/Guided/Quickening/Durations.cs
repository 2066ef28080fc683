using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Quickening;

/// <summary>How long each of a skill's steps takes by the robot's clock, as some rollouts show it.</summary>
internal sealed class Durations
{
    private readonly LearningTask task;
    private readonly ILookup<(StepKind, string), Step> steps;
    private readonly Dictionary<(StepKind, string), DurationLaw> laws = [];

    public Durations(LearningTask task, IEnumerable<Rollout> rollouts)
    {
        this.task = task;
        steps = rollouts
            .SelectMany(rollout => rollout.StepsWithSteering.Where(step => !task.Versions.IsOutdated(rollout, step)))
            .Where(step => step.Result == StepResult.Done || step is { Kind: StepKind.Check, Result: StepResult.Failed })
            .ToLookup(step => (step.Kind, step.Name));
    }

    /// <summary>The seconds of a rollout that a run would take too. Only play reads again to confirm a new number.</summary>
    public static double OfRun(Rollout rollout)
    {
        bool Confirms(Step step, int place) => step is { Kind: StepKind.Sense, Purpose: StepPurpose.Guard }
            && rollout.Steps.ElementAtOrDefault(place - 1) is { Kind: StepKind.Sense, Reading.IsWild: false } before
            && before.Name == step.Name;
        return rollout.Steps
            .Where((step, place) => !step.SetsScene && !Confirms(step, place))
            .Sum(step => step.Duration.TotalSeconds);
    }

    /// <summary>The values that a step sent, in the declared order.</summary>
    public static double[] ValuesIn(Step step, Behaviour behaviour) =>
        [.. behaviour.Parameters.Select(parameter => parameter.ChosenFrom(step.Values))];

    /// <summary>The uses of a behaviour that ran to their end.</summary>
    public IEnumerable<Step> UsesOf(StepKind kind, Behaviour behaviour) => steps[(kind, behaviour.Name)];

    public DurationLaw LawOf(StepKind kind, Behaviour behaviour)
    {
        if (!laws.TryGetValue((kind, behaviour.Name), out DurationLaw? law))
        {
            IEnumerable<Step> uses = UsesOf(kind, behaviour);
            law = new(behaviour.Parameters, uses.Select(step => (ValuesIn(step, behaviour), step.Duration.TotalSeconds)));
            laws[(kind, behaviour.Name)] = law;
        }

        return law;
    }

    /// <summary>The seconds of one of the model's actions, given the values that it sends. A try includes its check.</summary>
    public Func<double[], double> Of(Vocabulary words, int action)
    {
        if (action > words.Basic)
        {
            double reading = Mean(StepKind.Sense, words.NameOf(action));
            return _ => reading;
        }

        bool isTry = action == words.Basic;
        DurationLaw law = LawOf(isTry ? StepKind.Basic : StepKind.Behave, words.BehaviourOf(action));
        double check = isTry ? Mean(StepKind.Check, task.Skill.Success) : 0;
        return values => law.Seconds(values) + check;
    }

    private double Mean(StepKind kind, string name) =>
        steps[(kind, name)].Select(step => step.Duration.TotalSeconds).DefaultIfEmpty().Average();
}
