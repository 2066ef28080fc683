namespace Knack.Guided;

/// <summary>Runs a route that is not the best known one.</summary>
internal static class Trial
{
    /// <summary>
    /// How often to sense after each step where the best route is unreliable, which shows the model what it has got wrong.
    /// </summary>
    private const double Watchful = 0.3;

    public static IEnumerable<Move> Moves(Experience experience, StatePlan state, int[] route, Random random) =>
        state is { IsSolved: true, IsSound: false } && !experience.Sensing.IsNone && random.NextDouble() < Watchful
            ? experience.Behaviours.Moves(route).SelectMany(move => new[] { move, Move.Sense(experience.Sensing.Name) })
            : experience.Behaviours.Moves(route);
}
