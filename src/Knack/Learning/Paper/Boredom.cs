namespace Knack;

/// <summary>Active learning: refusing a state whose solution is known, and moving to a more interesting one.</summary>
internal sealed class Boredom(PaperParameters parameters, PathSearch paths)
{
    /// <summary>The chance of being bored in a state, eq. (15).</summary>
    public double Probability(Clip state) => 1 - parameters.BoredomImmunity * state.Entropy;

    /// <summary>The term that eq. (19) maximises.</summary>
    public double Desirability(SensingBranch branch, PredictedPath path) =>
        branch.States[path.End].Entropy * path.Confidence + parameters.Balancing / path.Cost;

    /// <summary>The behaviours of the most desirable path, or none if the model knows no way out of the state.</summary>
    public string[] Detour(SensingBranch branch, int state)
    {
        (PredictedPath? best, double highest) = (null, double.NegativeInfinity);
        foreach (PredictedPath path in paths.From(branch.Model, state))
        {
            double desirability = Desirability(branch, path);
            if (desirability > highest)
            {
                (best, highest) = (path, desirability);
            }
        }

        return best is null ? [] : paths.Behaviours(best.Value);
    }
}
