namespace Knack.Guided;

/// <summary>
/// Routes that the model did not propose, to be judged by their outcomes alone. They find what the model cannot express, and
/// what it has wrongly ruled out.
/// </summary>
internal sealed class Mutation(SensingPlan plan, StatePlan state, Random random)
{
    private const int MostInserted = 8, MostRepeats = 5;

    private readonly Experience experience = plan.Experience;
    private readonly WorldModel model = plan.Outlook.Model;
    private readonly int[] untried = [.. state.Untried];
    private readonly Route[] worked = [.. plan.Experience.Routes.Tried(state.Reading).Where(route => route.HasWorked)];

    public int[] Draw()
    {
        (Func<int[]> Make, double Weight)[] kinds =
        [
            (Alone, untried.Length > 0 ? 6 : 0.5), (Repeated, 2), (WithInsertions, 1.5),
            (Trimmed, worked.Length > 0 ? 2 : 0), (Joined, worked.Length > 1 ? 1.5 : 0),
        ];
        return Allowed(Pick(kinds)());
    }

    /// <summary>
    /// One behaviour on its own: first those that were never used, and then those that were never tried so here.
    /// </summary>
    private int[] Alone() => [untried.Length > 0
        ? Pick(untried.Select(behaviour => (behaviour, experience.Behaviours.Uses(behaviour) == 0 ? 10.0 : 1)))
        : Pick(Enumerable.Range(0, model.Behaviours).Select(behaviour => (behaviour, Hope([behaviour]))))];

    /// <summary>One behaviour several times over, for effects that add up or often fail to happen.</summary>
    private int[] Repeated()
    {
        int times = random.Next(2, MostRepeats + 1);
        return Pick(Enumerable.Range(0, model.Behaviours).Select(behaviour => (
            Enumerable.Repeat(behaviour, times).ToArray(),
            Enumerable.Range(times, MostRepeats + 1 - times).Min(more => Hope([.. Enumerable.Repeat(behaviour, more)])))));
    }

    /// <summary>A route that has worked, without a third of the behaviours in it.</summary>
    private int[] Trimmed()
    {
        int[] route = AnyThatWorked();
        HashSet<int> dropped = [.. route.Distinct().Where(_ => random.Next(3) == 0)];
        return [.. route.Where(behaviour => !dropped.Contains(behaviour))];
    }

    /// <summary>Two routes that have worked, one after the other, for states that feel alike.</summary>
    private int[] Joined()
    {
        int[] first = AnyThatWorked();
        return [.. first, .. AnyThatWorked().Where(behaviour => !first.Contains(behaviour))];
    }

    private int[] AnyThatWorked() => Pick(worked.Select(route => (
        route.Behaviours,
        (route.Outcomes.Successes + 1) / (route.Outcomes.Successes + route.Failures + 2) / (2 + route.Behaviours.Length))));

    private double Hope(int[] route) => Math.Pow(1 + experience.Routes.Find(state.Reading, route).Failures, -4);

    /// <summary>The smallest of these exponential draws picks an option in proportion to its weight.</summary>
    private T Pick<T>(IEnumerable<(T Option, double Weight)> options) =>
        options.MinBy(each => -Math.Log(1 - random.NextDouble()) / each.Weight).Option;

    /// <summary>The best route with a step or two put in, or with many while the state is unsolved.</summary>
    private int[] WithInsertions()
    {
        List<int> route = state.IsSolved || random.Next(2) == 0 ? [.. state.Best.Behaviours] : [];
        if (route.Count > 0 && random.Next(3) == 0)
        {
            route.RemoveAt(random.Next(route.Count));
        }

        for (int left = 1 + random.Next(state.IsSolved ? 2 : MostInserted); left > 0; left--)
        {
            int behaviour = route.Count > 0 && random.Next(4) == 0 ? route[random.Next(route.Count)] : AnyBehaviour();
            route.Insert(random.Next(route.Count + 1), behaviour);
        }

        return [.. route];
    }

    private int AnyBehaviour() => random.Next(model.Behaviours);

    /// <summary>Leaves out the steps that would probably be forbidden, and without creativity all but the first.</summary>
    private int[] Allowed(int[] route)
    {
        Forecast forecast = state.Start;
        foreach (int behaviour in route.Take(experience.LongestRoute))
        {
            int reading = forecast.Before is null ? state.Reading : model.States.LikeliestReading(forecast.Belief);
            forecast = experience.Allows(behaviour, reading) ? forecast.Then(model, behaviour) : forecast;
        }

        return forecast.Behaviours;
    }
}
