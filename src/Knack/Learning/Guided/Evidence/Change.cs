namespace Knack.Guided;

/// <summary>A route has stopped working, so what was learnt about its behaviours before then no longer holds.</summary>
/// <param name="Suspects">The behaviours that may have broken. With none, it is the basic behaviour or the situation.</param>
/// <param name="Serial">The first rollout that showed it.</param>
internal sealed record Change(int[] Suspects, int Serial)
{
    public bool Concerns(Route route) => Suspects.Length == 0 || route.Runs(Suspects);
}
