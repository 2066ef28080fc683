using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>
/// The explorer's one rule. Of all experiments within reach, take the one with the highest worth per robot action, where
/// worth = the chance that it pays × the success rate that it would gain × the share of starts that would gain it. Stop when no
/// experiment is worth more than it costs. The folder Questions has the kinds of experiment.
/// </summary>
internal sealed class QuestionSearch(WorldModel model, Situation here, Stakes stakes, Random random, long tieBreak = 0)
{
    private readonly Appraisal appraisal = new(model, here, stakes, random, tieBreak);

    /// <summary>The best known step from here, or else the basic behaviour.</summary>
    public (int Action, double[] Parameters) Onward()
    {
        Node node = appraisal.Graph.At(here);
        bool endsAstray = node.Route().LastOrDefault() is { Branches: [Branch end, ..] }
            && appraisal.IsAstray(end.Target.Situation);
        return node is { Best: { } edge, Value: >= Settings.WorthTrying } && appraisal.StepsLeft > 0 && !endsAstray
            ? (edge.Action, edge.Parameters)
            : (model.Words.Basic, Steering.Try(model, here).Parameters);
    }

    /// <param name="least">The worth per action that a question has to exceed.</param>
    /// <param name="moves">Whether behaviours may be used, or only the basic one.</param>
    public Question? Best(double least, bool moves = true)
    {
        appraisal.Bar = least;
        int steps = moves ? appraisal.StepsLeft : 0;
        Dictionary<Node, Place> places = Places.Within(steps, model, appraisal.Graph, here, stakes.Kept);
        List<Place> ends = [.. places.Values, .. Places.Guessed(steps, model, places.Values.First(), random)];
        foreach (Place place in ends)
        {
            BasicQuestion.Ask(appraisal, place);
        }

        StateEffectQuestion onStates = new(appraisal, places);
        foreach (Place place in places.Values.Where(place => place.Way.Length < steps))
        {
            onStates.Ask(place);
            HiddenEffectQuestion.Ask(appraisal, place);
        }

        if (steps > 0)
        {
            Place start = places.Values.First();
            NumberEffectQuestion.Ask(appraisal, start);
            BlockedMoveQuestion.Ask(appraisal, start);
            new UnfeltStepQuestion(appraisal, start).Ask();
            if (model.Goal.IsWeak && places.Values.FirstOrDefault(place => model.Goal.Covers(place.At)) is { Way: [_, ..] } best)
            {
                new UnfeltStepQuestion(appraisal, best).Ask();
            }

            FailingStepQuestion.Ask(appraisal, start);
            RouteQuestion.Ask(appraisal, ends);
        }

        return appraisal.Best;
    }
}
