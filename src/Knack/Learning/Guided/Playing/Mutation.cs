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

    public int[] Draw() => model.Behaviours == 0 ? [] : Allowed(random.Next(8) switch
    {
        < 5 => ByFeel(),
        5 => [.. Enumerable.Repeat(AnyBehaviour(), random.Next(2, MostRepeats + 1))],
        _ => WithInsertions(),
    });

    /// <summary>
    /// One behaviour, and then the route of the solved state that it seems to lead to, whatever the model suspects is hidden
    /// there. Routes that have failed less often are preferred.
    /// </summary>
    private int[] ByFeel()
    {
        StatePlan[] solved = [.. plan.States.Where(other => other != state && other.IsSettled)];
        return Enumerable.Range(0, model.Behaviours).Select(behaviour =>
        {
            double[] targets = model[behaviour].At(state.Reading).Targets;
            StatePlan? next = solved.MaxBy(other => model.States.ChanceOf(other.Reading, targets));
            double chance = next is null ? 0 : model.States.ChanceOf(next.Reading, targets);
            int[] route = chance > 0.05 ? [behaviour, .. next!.Best.Behaviours] : [behaviour];
            double doubt = 1 + experience.Routes.Find(state.Reading, route).Failures;
            double weight = experience.Behaviours.Uses(behaviour) == 0 ? 1 : (chance + 0.05) / Math.Pow(doubt, 3);

            // The smallest of these exponential draws picks a route in proportion to its weight.
            return (Route: route, Draw: -Math.Log(1 - random.NextDouble()) / weight);
        }).MinBy(option => option.Draw).Route;
    }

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
