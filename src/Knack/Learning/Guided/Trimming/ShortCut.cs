using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Trimming;

/// <summary>
/// To try the basic behaviour where a policy would first correct. Only the unfelt steps that it needs come before.
/// </summary>
/// <param name="Steps">Those steps.</param>
/// <param name="Parameters">The values for the basic behaviour.</param>
/// <param name="Belief">The share of hypotheses by which it works there as well as anywhere.</param>
internal sealed record ShortCut(int[] Steps, double[] Parameters, double Belief)
{
    /// <summary>From this belief on, a policy takes the risk by itself, to save a move and a look.</summary>
    private const double Settled = 1 - 2 * Settings.ActionCost;

    /// <summary>Whether it is worth a try, and that try would tell something.</summary>
    public bool IsInDoubt => Belief is >= Settings.WorthTrying and < Settled;

    public static ShortCut From(WorldModel model, Situation at)
    {
        int[] steps = [.. NeededSteps(model, at).Distinct()];
        foreach (int action in steps)
        {
            at = model.Predictor.Predict(at, action, model.Words.Neutral(action)).Intended.After;
        }

        double[] parameters = Steering.Try(model, at).Parameters;
        bool WorksAsWell(Hypothesis hypothesis) =>
            hypothesis.Rate(at, parameters) >= hypothesis.Regions.Max(region => region.Rate) - Settings.Tolerance;
        bool isAllowed = model.Words.Allows(model.Words.Basic, at);
        return new(steps, parameters, isAllowed ? model.Goal.ShareWhere(WorksAsWell) : 0);
    }

    public double CostIn(WorldModel model) => Steps.Append(model.Words.Basic).Sum(action => model.Costs[action]);

    public IEnumerable<Move> Moves(Vocabulary words) => Steps
        .Select(action => Move.Prepare(words.NameOf(action), words.Request(action, words.Neutral(action))))
        .Append(Move.Try(words.Request(words.Basic, Parameters)));

    private static IEnumerable<int> NeededSteps(WorldModel model, Situation at) =>
        from history in model.Goal.Histories
        where !history.Negated && !history.Holds(at, [])
        from action in history.Actions
        where action < model.Words.Basic && !model.Relevance.IsFelt(action) && !model.MayBeNeedless(action)
        select action;
}
