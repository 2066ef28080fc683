namespace Knack.Guided;

/// <summary>Lays out what the guided learner knows, for people.</summary>
internal static class GuidedReport
{
    /// <summary>The most preparations to list for an unsolved state.</summary>
    private const int MostListed = 200;

    public static Assessment Assess(SensingPlan plan, SkillStatus status)
    {
        IReadOnlyList<string> names = plan.Experience.Sensing.States;
        return new(plan.Evidence.Estimate, [.. plan.States.Select(EvidenceOf)])
        {
            Diagnosis = status == SkillStatus.Stuck ? Diagnose(plan) : null,
        };

        StateEvidence EvidenceOf(StatePlan state)
        {
            (Candidate route, int trials) = (state.Adopted, (int)Math.Round(state.Adopted.Trials));
            Estimate rate = Estimate.FromCounts(route.Successes, trials);
            return new(names[state.Reading], trials, route.Successes, trials > 0 ? rate : rate with { Mean = route.Mean });
        }
    }

    public static MemoryView Inspect(SensingChoice choice)
    {
        SensingPlan[] played = [.. choice.Plans.Where(plan => plan.Experience.Rollouts > 0 || plan == choice.Best)];
        return new(
            choice.Plans.ToDictionary(plan => plan.Experience.Sensing.Name, plan => plan == choice.Best ? 1.0 : 0),
            [.. played.SelectMany(Choices)],
            [.. played.SelectMany(Transitions)]);
    }

    /// <summary>Blames the states that have no good route or, if all have one, those that fall short of the target.</summary>
    private static Diagnosis Diagnose(SensingPlan plan)
    {
        Experience experience = plan.Experience;
        double target = experience.Task.Skill.TargetSuccess;
        StatePlan[] seen = [.. plan.States.Where(state => state.IsStart)];
        StatePlan[] unsolved = [.. seen.Where(state => !StoppingRule.Suffices(state, target))];
        unsolved = unsolved.Length > 0
            ? unsolved
            : [.. seen.Where(state => state.Best.Mean < target || state == seen.MinBy(each => each.Best.Mean))];
        return new(
            [.. unsolved.Select(state => new UnsolvedState(experience.Sensing.States[state.Reading], Tried(state)))],
            [.. plan.States.Except(unsolved).Where(state => StoppingRule.Suffices(state, target))
                .Select(state => experience.Sensing.States[state.Reading])]);

        // Most behaviours were tried in the course of longer rollouts, so they are listed on their own as well.
        IReadOnlyList<string>[] Tried(StatePlan state) =>
        [
            .. Enumerable.Range(0, experience.Behaviours.Count)
                .Where(behaviour => experience.Model[behaviour].IsInformed(state.Reading)
                    && experience.Allows(behaviour, state.Reading))
                .Select(int[] (behaviour) => [behaviour])
                .Concat(experience.Routes.Tried(state.Reading).Select(route => route.Behaviours))
                .DistinctBy(route => string.Join(' ', route)).OrderBy(route => route.Length).Take(MostListed)
                .Select(experience.Behaviours.Names),
        ];
    }

    /// <summary>The candidates of each state. Their probabilities are a softmax of their worth.</summary>
    private static IEnumerable<ChoiceEdge> Choices(SensingPlan plan) =>
        from state in plan.States
        let weights = Vectors.Normalise([.. state.Candidates.Select(each => Softmax(each, state.Best))])
        from each in state.Candidates.Zip(weights)
        where each.Second > 0.01
        select new ChoiceEdge(
            plan.Experience.Sensing.Name,
            plan.Experience.Sensing.States[state.Reading],
            plan.Experience.Behaviours.Names(each.First.Behaviours),
            each.Second);

    private static double Softmax(Candidate candidate, Candidate best) =>
        candidate == best ? 1 : Math.Exp(30 * Math.Min(-0.05, candidate.Worth - best.Worth));

    private static IEnumerable<TransitionEdge> Transitions(SensingPlan plan)
    {
        WorldModel model = plan.Experience.Model;
        SensingProfile sensing = plan.Experience.Sensing;
        return
            from source in Enumerable.Range(0, sensing.IsNone ? 0 : model.States.Readings)
            from behaviour in Enumerable.Range(0, model.Behaviours)
            where model[behaviour].IsInformed(source) && !model[behaviour].IsForbidden(source)
            let after = model.Advance(model.States.Certainly(source), behaviour)
            from target in Enumerable.Range(0, model.States.Readings)
            let chance = model.States.ChanceOf(target, after)
            where chance > 0.15
            select new TransitionEdge(
                sensing.Name, sensing.States[source], [plan.Experience.Behaviours[behaviour]], sensing.States[target], chance);
    }
}
