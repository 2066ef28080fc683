namespace Knack.Guided;

/// <summary>
/// A route that the model did not propose: the best one with some steps put in at random. This finds what the model cannot
/// express, such as several unfelt steps that only work together.
/// </summary>
internal static class Mutation
{
    private const int MostInserted = 8;

    public static int[] Of(Experience experience, WorldModel model, StatePlan state, Random random)
    {
        int count = experience.Behaviours.Count;
        int[] untried = [.. Enumerable.Range(0, count).Where(behaviour =>
            experience.Allows(behaviour, state.Reading) && experience.Routes.Find(state.Reading, [behaviour]).Outcomes.Trials == 0
            && experience.Routes.Find(state.Reading, [behaviour]).Failures == 0)];
        if (untried.Length > 0 && random.Next(3) == 0)
        {
            return [untried[random.Next(untried.Length)]];
        }

        List<int> route = experience.Task.Creativity && (state.IsSolved || random.Next(2) == 0) ? [.. state.Best.Behaviours] : [];
        if (route.Count > 0 && random.Next(3) == 0)
        {
            route.RemoveAt(random.Next(route.Count));
        }

        int inserted = !experience.Task.Creativity ? 1 : state.IsSolved ? 1 + random.Next(2) : 2 + random.Next(MostInserted);
        for (int i = 0; i < inserted && count > 0; i++)
        {
            int unused = Enumerable.Range(0, count).FirstOrDefault(each => experience.Behaviours.Uses(each) == 0 && !route.Contains(each), -1);
            route.Insert(random.Next(route.Count + 1), unused >= 0 && random.Next(2) == 0 ? unused
                : route.Count > 0 && random.Next(4) == 0 ? route[random.Next(route.Count)]
                : random.Next(count));
        }

        Forecast forecast = state.Start;
        foreach (int behaviour in route)
        {
            int reading = forecast.Before is null ? state.Reading : model.States.LikeliestReading(forecast.Belief);
            forecast = experience.Allows(behaviour, reading) ? forecast.Then(model, behaviour) : forecast;
        }

        return forecast.Behaviours;
    }
}
