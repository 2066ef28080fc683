namespace Knack.Learning.Guided.Quickening;

/// <summary>
/// The posterior on how far a setting can be moved before runs suffer. They go as well as ever up to an edge, and then worse and
/// worse along a ramp, until none goes well. Distances are shares of the parameter's range, counted from the setting in use.
/// </summary>
internal sealed class EdgeBelief
{
    /// <summary>The prior chance that runs go well up to the end of the range.</summary>
    private const double NoEdge = 0.3;

    /// <summary>The share of the usual rate that is left beyond the ramp, so that one lucky run rules nothing out.</summary>
    private const double Floor = 0.01;

    /// <summary>The lengths of the ramp, with their prior chances. A limit that a controller enforces has none.</summary>
    private static readonly (double Length, double Prior)[] Ramps = [(1e-9, 0.5), (0.1, 0.2), (0.25, 0.2), (0.5, 0.1)];

    private readonly (double Edge, double Ramp, double Weight)[] hypotheses;

    /// <param name="edges">The distances at which the edge may lie, rising from 0 to the end of the range.</param>
    /// <param name="usual">The share of runs that go well at the setting in use.</param>
    /// <param name="runs">The runs that were made further out.</param>
    public EdgeBelief(IReadOnlyList<double> edges, double usual, IReadOnlyList<(double Distance, bool WentWell)> runs)
    {
        double LogLikelihood(double edge, double ramp) => runs.Sum(run =>
        {
            double rate = usual * Kept(run.Distance, edge, ramp);
            return Math.Log(run.WentWell ? rate : 1 - rate);
        });
        List<(double Edge, double Ramp, double Log)> all = [..
            from edge in edges
            from ramp in Ramps
            let prior = ramp.Prior * (edge == edges[^1] ? NoEdge : (1 - NoEdge) / (edges.Count - 1))
            select (edge, ramp.Length, Math.Log(prior) + LogLikelihood(edge, ramp.Length))];
        double total = Common.Logs.Sum(all.Select(each => each.Log));
        hypotheses = [.. all.Select(each => (each.Edge, each.Ramp, Math.Exp(each.Log - total)))];
    }

    /// <summary>The share of the usual rate that is expected to be left at a distance.</summary>
    public double KeptAt(double distance) => hypotheses.Sum(each => each.Weight * Kept(distance, each.Edge, each.Ramp));

    /// <summary>The expectation of something that depends on where the edge is.</summary>
    public double Mean(Func<double, double> atEdge) => hypotheses.Sum(each => each.Weight * atEdge(each.Edge));

    private static double Kept(double distance, double edge, double ramp) => Math.Clamp(1 - (distance - edge) / ramp, Floor, 1);
}
