namespace Knack.Learning.Guided.Model;

/// <summary>
/// What an action is expected to do in a situation. The chances that are left over are of a fault or of not knowing.
/// </summary>
/// <param name="After">The situation if it takes hold.</param>
/// <param name="Takes">The chance of that.</param>
/// <param name="Slips">The chance that it leaves the variables as they are.</param>
/// <param name="Scatters">The chance, beyond the usual faults, that it leaves some start state.</param>
internal readonly record struct Prediction(Situation After, double Takes, double Slips, double Scatters);

/// <summary>Works out the likeliest result of a behaviour in a model.</summary>
internal static class Predictor
{
    /// <inheritdoc cref="WorldModel.Expect"/>
    public static (double[] Values, double Believed, double? Still) Expect(
        WorldModel model, Situation at, int action, double[] parameters)
    {
        Effects known = model[action];
        double[] values = [.. at.Values];
        double believed = 1;
        bool moves = false;
        foreach (int v in model.Relevance.Variables)
        {
            if (v >= model.Words.Named.Length)
            {
                values[v] = known.LawOf(v).Predict(at.Values, parameters);
                moves |= known.LawOf(v).Acts;
            }
            else if (!double.IsNaN(at.Values[v]) && known.Precedents.Carries[v] is null)
            {
                (values[v], double chance) = known.Target(v, at);
                believed *= chance;
                moves |= values[v] != at.Values[v];
            }
        }

        (Precedent? precedent, double still) = known.Precedents.Expect(new(at, parameters, values));
        if (precedent is not null)
        {
            foreach (int v in model.Relevance.Variables)
            {
                if (known.Precedents.Carries[v] is { } carry && !carry.Defers(precedent.Results[v]))
                {
                    values[v] = carry.Repeat(precedent.Results[v], at.Values[v], values[v]).Centre;
                    moves |= values[v] != at.Values[v];
                }
            }
        }

        return (values, believed, moves ? still : null);
    }

    /// <inheritdoc cref="WorldModel.Predict"/>
    public static Prediction Predict(WorldModel model, Situation at, int action, double[] parameters)
    {
        Effects known = model[action];
        (double[] values, double believed, double? still) = Expect(model, at, action, parameters);
        foreach (int v in model.Relevance.Named)
        {
            if (model.Calibration.IsHidden(v, new(values)))
            {
                values[v] = double.NaN;
            }
            else if (model.Calibration.IsHidden(v, at))
            {
                (int state, double chance) = known.Reveals(v, at).Index().MaxBy(each => each.Item);
                values[v] = state;
                believed *= chance;
            }
        }

        double holds = 1;
        if (still is not null)
        {
            believed *= 1 - model.DeadEndRisk(action, at, values);
            holds = Math.Min(1 - still.Value, known.TakesHold?.Chance(at, parameters) ?? 1);
        }

        double completes = model.Words.Allows(action, at) ? known.Completes?.Chance(at, parameters) ?? 1 : 0;
        double scatter = known.ScatterOf(model.Relevance.Named);
        double sound = completes * (1 - scatter);
        return new(
            at.After(action, parameters, values, model.Words.BehaviourOf(action).Grasps),
            Takes: sound * believed * holds,
            Slips: sound * believed * (1 - holds),
            Scatters: completes * scatter);
    }
}
