namespace Knack.Learning.Guided.Model;

/// <summary>A situation that a behaviour may leave, and the chance that it does.</summary>
internal readonly record struct Successor(Situation After, double Chance);

/// <summary>What a behaviour may do in a situation, without noise and the usual faults.</summary>
/// <param name="Successors">
/// The likeliest result of its taking hold, and then the others. The chance that they leave over is of not knowing.
/// </param>
/// <param name="Scatters">The chance, beyond the usual faults, that it leaves some start state.</param>
internal sealed record Prediction(List<Successor> Successors, double Scatters)
{
    public Successor Intended => Successors[0];
}

/// <summary>Lists the results that a model expects of a behaviour, for planning. <see cref="DrawnWorlds"/> draw one.</summary>
internal sealed class Predictor(WorldModel model)
{
    /// <summary>The values that a behaviour likeliest leaves if it takes hold.</summary>
    public double[] Expect(Situation at, int action, double[] parameters)
    {
        double[] lawful = ByLaws(at, action, parameters, out _);
        Precedents precedents = model[action].Precedents;
        return precedents.All.Length == 0
            ? lawful
            : Following(precedents.Courses(new(at, parameters, lawful))[0].Precedent, at, action, lawful);
    }

    public Prediction Predict(Situation at, int action, double[] parameters)
    {
        Effects effects = model[action];
        double[] lawful = ByLaws(at, action, parameters, out double believed);
        double completes = model.Words.Allows(action, at) ? effects.Completes?.Chance(at, parameters) ?? 1 : 0;
        double scatter = effects.ScatterOf(model.Relevance.Named);
        double sound = completes * (1 - scatter);
        double holds = effects.TakesHold?.Chance(at, parameters) ?? 1;

        List<Successor> successors = [];
        foreach ((Precedent? precedent, double share) in effects.Precedents.Courses(new(at, parameters, lawful)))
        {
            Add(Following(precedent, at, action, lawful), sound * holds * share * (precedent is null ? believed : 1));
        }

        if (holds < 1)
        {
            Add([.. at.Values], sound * (1 - holds) * believed);
        }

        // To start over is of no use to a sort of part that has no region, since that keeps its sort.
        bool mayStartOver = scatter > 0 && (!model.Goal.HasHit || model.Sorts.HasRegion(at));
        return new(successors, mayStartOver ? completes * scatter : 0);

        void Add(double[] values, double chance)
        {
            chance *= Reveal(at, action, values);
            chance *= 1 - model.DeadEndRisk(action, at, values);
            int same = successors.FindIndex(known => known.After.Values.SequenceEqual(values));
            if (same < 0)
            {
                successors.Add(new(at.After(action, parameters, values, model.Words.BehaviourOf(action).Grasps), chance));
            }
            else
            {
                successors[same] = successors[same] with { Chance = successors[same].Chance + chance };
            }
        }
    }

    /// <summary>The values that the laws and tables give, and how sure the tables are of them.</summary>
    private double[] ByLaws(Situation at, int action, double[] parameters, out double believed)
    {
        Effects effects = model[action];
        double[] values = [.. at.Values];
        believed = 1;
        foreach (int v in model.Relevance.Numbers)
        {
            values[v] = effects.LawOf(v).Predict(at, parameters);
        }

        foreach (int v in model.Relevance.Named)
        {
            if (!double.IsNaN(at.Values[v]))
            {
                (values[v], double chance) = effects.Target(v, at);
                believed *= chance;
            }
        }

        return values;
    }

    /// <summary>The values if a precedent repeats itself, or the lawful ones without a precedent.</summary>
    private double[] Following(Precedent? precedent, Situation at, int action, double[] lawful)
    {
        double[] values = [.. lawful];
        foreach (int v in precedent is null ? [] : model.Relevance.Variables)
        {
            if (model[action].Precedents.Carries[v] is { } carry && !carry.Defers(precedent!.Results[v], at.Values[v]))
            {
                values[v] = carry.Repeat(precedent.Results[v], at.Values[v], lawful[v]).Centre;
            }
        }

        return values;
    }

    /// <summary>Blanks the states that are now hidden, fills in what came into view, and gives the chance of that.</summary>
    private double Reveal(Situation at, int action, double[] values)
    {
        double chance = 1;
        foreach (int v in model.Relevance.Named)
        {
            if (model.Calibration.IsHidden(v, new(values)))
            {
                values[v] = double.NaN;
            }
            else if (model.Calibration.IsHidden(v, at))
            {
                (int state, double share) = model[action].Reveals(v, at).Index().MaxBy(each => each.Item);
                values[v] = state;
                chance *= share;
            }
        }

        // A number that comes into view is planned with as in the middle of its range.
        foreach (int v in model.Calibration.BlindSpots.AreKnown ? model.Relevance.Numbers : [])
        {
            int sensor = model.Words.Variables[v].Sensors[0];
            if (double.IsNaN(values[v]) && model.Calibration.BlindSpots.ChanceOfNumbers(sensor, new(values)) > 0.5)
            {
                values[v] = model.Calibration.Scales[v].Middle;
            }
        }

        return chance;
    }
}
