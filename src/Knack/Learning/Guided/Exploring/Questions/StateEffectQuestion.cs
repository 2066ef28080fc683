using Knack.Common;
using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>To which named state does a behaviour lead from there?</summary>
internal sealed class StateEffectQuestion(Appraisal appraisal, Dictionary<Node, Place> places)
{
    /// <summary>
    /// What is left of a doubt about an effect after one use that showed it, and after one that was expected to slip.
    /// </summary>
    private const double DoubtLeft = 0.7, DoubtLeftOfSlip = 0.25;

    private WorldModel Model => appraisal.Model;

    private Vocabulary Words => appraisal.Words;

    private SituationGraph Graph => appraisal.Graph;

    public void Ask(Place place)
    {
        // Asking takes a move and a reading.
        if (appraisal.Gain(place, appraisal.Hoped) <= 2 * appraisal.Bar
            || (place.At.Holding && !Words.Sensors.Any(each => each.SuitsGrasp)))
        {
            return;
        }

        IEnumerable<int> known = Model.Relevance.Named.Except(Words.Arguments).Where(v => !double.IsNaN(place.At.Values[v]));
        List<Prospects> prospects = [.. known.Select(v => ProspectsOf(place, v))];
        List<(int Action, double Worth)> open = [..
            from action in Enumerable.Range(0, Words.Basic)
            let worth = WorthOf(place, action, prospects)
            where worth > appraisal.Bar && appraisal.CanAsk(action, place.At)
            select (action, worth)];

        // One way there serves all the questions that are asked there.
        Place shared = place with { Cost = place.Cost / Math.Clamp(open.Count, 1, Settings.UsefulBehaviours) };
        open.ForEach(each => appraisal.Offer(shared, each.Worth, [(each.Action, appraisal.Draw(each.Action))]));
    }

    /// <summary>A situation that is not within reach yet has some hope in it.</summary>
    private double ValueOf(Situation at) => Graph.At(at) is var node && places.ContainsKey(node)
        ? node.Value
        : Math.Max(node.Value, Settings.Hope * appraisal.Hoped);

    private Prospects ProspectsOf(Place place, int v)
    {
        int from = (int)place.At.Values[v];
        double[] values = [.. Words.Variables[v].States!.Select(
            (name, state) => name == Vocabulary.Unfamiliar || state == from ? 0 : ValueOf(place.At.With(v, state)))];
        double[] Gains(double takes) => [.. values.Select(value => appraisal.Gain(place, takes * value - Settings.ActionCost))];
        return new(v, from, Gains(Graph.Survival), Gains(Graph.Survival < 1 ? Settings.Hope : Settings.Sure));
    }

    /// <summary>Σ P(target) × gain(target) over the targets that the behaviour is not believed to have.</summary>
    private double WorthOf(Place place, int action, List<Prospects> prospects)
    {
        (Effects effects, double worth, bool isKnown) = (Model[action], 0, false);
        foreach ((int v, int from, double[] ifFirm, double[] ifSlippery) in prospects)
        {
            EffectTable table = effects.OnStates[v].At(place.At);
            double[] targets = table.Targets(from);
            int believed = effects.Uses.IsEmpty ? from : effects.Target(v, place.At).State;
            double Others(double[] gains) => Sums.OfProducts(targets, gains) - targets[believed] * gains[believed];
            worth += table.Firm * Others(ifFirm) + Math.Max(0, 1 - table.Firm - table.Scatter) * Others(ifSlippery);
            isKnown |= believed != from;
        }

        // An outcome that is left to chance stays in doubt for ever, but there is soon nothing more to learn about it.
        double room = worth <= appraisal.Bar ? 1 : Math.Pow(Math.Min(1, Settings.PriorTrials / UsesAt(place.At, action)), 2);
        return room * worth + (isKnown ? WorthOfConfirming(place, action) : 0);
    }

    private int UsesAt(Situation at, int action) => Model[action].Uses.Count < Settings.PriorTrials
        ? 0
        : Model[action].Uses.Count(use => use.Before.Agrees(at, Model.Relevance.Named) && use.IsTelling);

    /// <summary>
    /// An effect that is believed in may be surer than the model dares to think, or may take hold here after all.
    /// </summary>
    private double WorthOfConfirming(Place place, int action)
    {
        (Effects effects, Situation at, double[] parameters) = (Model[action], place.At, Words.Neutral(action));
        (Situation after, double takes) = Model.Predictor.Predict(at, action, parameters).Intended;
        double gain = appraisal.Gain(place, Graph.Survival * ValueOf(after) - Graph.Cost(action));
        double surer = new[] { effects.TakesHold, effects.Completes }.OfType<Domain>()
            .Select(domain => domain.Improvement(at, parameters, domain.Chance(at, parameters) + Settings.MissChance))
            .DefaultIfEmpty(takes < 1 - Settings.FaultRate ? effects.Firm : 0).Max();
        double safe = Transition.Between(action, at.Values, after.Values, Words.Named) is { } change
            ? 1 - Model.DeadEnds.Chance(change)
            : 1;
        long key = Graph.KeyOf(at);
        int uses = effects.Uses.Count(
            use => use.After.Any(double.IsFinite) && use.Before.Agrees(at, Words.Named) && Graph.KeyOf(use.Before) == key);
        return gain * (surer * safe * Math.Pow(DoubtLeft, uses) + (takes < Settings.Sure ? Math.Pow(DoubtLeftOfSlip, uses) : 0));
    }

    /// <summary>By state of a variable, the gain if a behaviour turns out to lead there, firmly or with slips.</summary>
    private sealed record Prospects(int Variable, int From, double[] IfFirm, double[] IfSlippery);
}
