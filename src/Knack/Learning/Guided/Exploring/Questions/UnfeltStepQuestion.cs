using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;

namespace Knack.Learning.Guided.Exploring;

/// <summary>Do some steps that no reading shows let the basic behaviour work, or give the last of them an effect?</summary>
internal sealed class UnfeltStepQuestion(Appraisal appraisal, Place place)
{
    private readonly double ifWorks = appraisal.Gain(place, appraisal.Graph.Survival * appraisal.Hoped);
    private readonly double ifMoves = appraisal.Gain(place, Settings.Hope * appraisal.Hoped);

    /// <summary>Single steps that change nothing that matters, each with the chance that it helps.</summary>
    private readonly List<((int Action, double[] Parameters) Step, double Chance)> idle = [];

    private WorldModel Model => appraisal.Model;

    private Vocabulary Words => appraisal.Words;

    private Situation Here => place.At;

    private int StepsLeft => appraisal.StepsLeft - place.Way.Length;

    public void Ask()
    {
        // Nearly every start could do a little better, so only those that are clearly short are searched.
        Stakes stakes = appraisal.Stakes;
        if (ifWorks > 0 && (stakes.IsUrgent || stakes.Standing < Words.Task.Skill.TargetSuccess - Settings.MissChance))
        {
            foreach (int[] sequence in appraisal.Conjectures.Sequences(Here, appraisal.Random))
            {
                if (sequence.Length <= StepsLeft)
                {
                    AskAbout(sequence);
                }
            }

            AskTogether();
        }
    }

    private void AskAbout(int[] sequence)
    {
        Conjectures conjectures = appraisal.Conjectures;
        List<(int Action, double[] Parameters)> steps = [.. sequence.Select(action => (action, appraisal.Draw(action)))];
        (Situation at, Situation before, double prior) = (Here, Here, conjectures.Prior(steps, Here));
        foreach ((int action, double[] values) in steps)
        {
            if (!Words.Allows(action, at))
            {
                return;
            }

            Situation after = Model.Predictor.Predict(at, action, values).Intended.After;
            prior *= conjectures.OfCompletion(action, at) * (1 - Model.DeadEndRisk(action, at, after.Values));
            (before, at) = (at, after);
        }

        if (Words.Variables.Length > 0 && sequence.All(appraisal.CanBeWatched))
        {
            // An effect that has been seen before is likelier to be of use, too.
            double odds = prior * Settings.UnfeltChance;
            double chance = conjectures.OfEffect(odds, before, sequence, knowsWay: place.Node.Value >= Settings.WorthTrying);
            appraisal.Offer(place, (chance > odds ? ifWorks : ifMoves) * chance, steps);
        }

        double[] parameters = BasicParameters(at);
        bool isKnownWay = !at.Agrees(Here, Words.Named) && Model.Goal.Chance(at, parameters) >= Settings.Hope;
        if (prior * ifWorks > appraisal.Bar && Words.Allows(Words.Basic, at) && !isKnownWay)
        {
            double chance = conjectures.OfSuccess(prior, at, parameters, sequence) * ChanceThatNumbersSuit(at, parameters);
            appraisal.Offer(place, ifWorks * chance, [.. steps, (Words.Basic, parameters)], watched: false);
            if (sequence.Length == 1 && at.Agrees(Here, Model.Relevance.Variables) && !at.Holding)
            {
                idle.Add((steps[0], chance));
            }
        }
    }

    /// <summary>A step can show its worth only in a try whose numbers are right too.</summary>
    private double ChanceThatNumbersSuit(Situation at, double[] parameters)
    {
        if (Model.Sorts.Unseen(at) is { } unseen)
        {
            return Math.Min(1, unseen.ChanceIfPrepared(at, parameters));
        }

        return Words.Hints.ExpectsFollowing ? Model.Goal.ShareAccepting(at, parameters) : 1;
    }

    /// <summary>Idle steps can be tried together, at the risk that one of them spoils what another has done.</summary>
    private void AskTogether()
    {
        List<((int Action, double[] Parameters) Step, double Chance)> likeliest =
            [.. idle.DistinctBy(each => each.Step.Action).OrderByDescending(each => each.Chance).Take(StepsLeft)];
        for (int count = 2; count <= likeliest.Count; count++)
        {
            double chance = likeliest.Take(count).Sum(each => each.Chance) * Math.Pow(1 - Model.FaultRate, count);

            // An experiment tells most when it is as likely to fail as to succeed.
            appraisal.Offer(
                place,
                ifWorks * chance * (1 - chance),
                [.. likeliest.Take(count).Select(each => each.Step), (Words.Basic, BasicParameters(Here))],
                watched: false);
        }
    }

    private double[] BasicParameters(Situation at) =>
        Model.Goal.HasHit ? Steering.Try(Model, at).Parameters : appraisal.Draw(Words.Basic);
}
