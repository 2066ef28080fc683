using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// The worlds that a model holds possible. What is open about a behaviour is settled once for each run, so a doubtful effect is
/// absent throughout some runs, and does not merely slip in all. Only the variables that matter are moved.
/// </summary>
internal sealed class DrawnWorlds(WorldModel model) : IWorlds
{
    /// <summary>A fault leaves one of so many starts.</summary>
    private const int Restarts = 64;

    /// <summary>The open questions about a behaviour. Those on its tables follow, by variable and state.</summary>
    private const int Coefficients = -1, WhereItHolds = -2, WhereItCompletes = -3, DeadEnd = -4, WhereItSees = -5;

    private readonly Vocabulary words = model.Words;
    private readonly SensorModel calibration = model.Calibration;
    private readonly Relevance relevance = model.Relevance;
    private readonly double[] costs =
        [.. Enumerable.Range(0, model.Words.ActionOfSensor(model.Words.Sensors.Length)).Select(action => model.Costs[action])];

    /// <summary>Whether it matters which sensing actions have run.</summary>
    private readonly bool readingsDisturb =
        model.Relevance.Histories.Any(history => history.Actions.Any(action => action > model.Words.Basic));

    private readonly bool hidesStates =
        model.Relevance.Named.Any(v => model.Words.Variables[v].Sensors.SelectMany(model.Calibration.Preconditions).Any());

    private double? secondChance;

    private StartModel StartModel => model.StartModel;

    private Situation[] AfterFaults => field ??= StartModel.Typical(Restarts, new SeededRandom(0));

    /// <summary>
    /// The successes of tries after a miss, as a share of those that the goal expects. A miss may have spoilt the part, or have
    /// a cause that no reading shows and that is still there.
    /// </summary>
    private double SecondChance => secondChance ??= EstimateSecondChance();

    public IReadOnlyList<Case> Starts(int count, Random random) => StartModel.Stratified(count, random);

    public string? ReadState(Situation at, int sensor, Luck luck)
    {
        int v = words.ReadBy[sensor][0];
        double[] chances = calibration.ChancesOfReading(sensor, at);
        string state = words.Variables[v].States![Draws.IndexAt(chances, luck.Event)];
        return state == Vocabulary.Unfamiliar ? null : state;
    }

    public void ReadNumbers(Situation at, int sensor, Luck luck, Span<double> measures)
    {
        int[] variables = words.ReadBy[sensor];

        // Where something keeps the numbers away, reading again does not bring them.
        bool hasCause = calibration.BlindSpots.CausesOf(sensor).Length > 0;
        double draw = hasCause ? luck.Belief(words.ActionOfSensor(sensor), WhereItSees) : luck.Event;
        bool isBlind = draw >= calibration.BlindSpots.ChanceOfNumbers(sensor, at);
        for (int i = 0; i < variables.Length; i++)
        {
            int v = variables[i];
            (double min, double max) = calibration.Scales[v].View;
            measures[i] = isBlind ? double.NaN : Math.Clamp(at.Values[v] + calibration.Noise[v] * luck.Noise.Normal(), min, max);
        }
    }

    public Situation AfterReading(Situation at, int sensor) =>
        readingsDisturb ? at.AfterReading(words.ActionOfSensor(sensor)) : at;

    public Situation? Move(Situation at, int action, double[] parameters, Luck luck)
    {
        Effects effects = model[action];
        if (!words.Allows(action, at) || !Happens(effects.Completes, WhereItCompletes))
        {
            return null;
        }

        bool grasps = words.BehaviourOf(action).Grasps;
        double scatter = effects.ScatterOf(relevance.Named);
        if (luck.Event < scatter + (1 - scatter) * model.FaultRate)
        {
            // It also undoes whatever earlier steps did unseen.
            return AnyStart(at, luck) with { Holding = at.Holding || grasps };
        }

        double[] values = [.. at.Values];
        if (luck.Event < 1 - effects.RareSlip && Happens(effects.TakesHold, WhereItHolds))
        {
            MoveStates(at, action, values, luck);
            MoveNumbers(at, action, parameters, values, luck);
        }

        bool isDeadEnd = luck.Belief(action, DeadEnd) < model.DeadEndRisk(action, at, values);
        return isDeadEnd ? null : at.After(action, parameters, values, grasps);

        bool Happens(Domain? where, int question) =>
            where is null || luck.Noise.NextDouble() < where.At(luck.Belief(action, question)).Rate(at, parameters);
    }

    /// <summary>The mean over all hypotheses is what a drawn one gives on average, without the noise of drawing.</summary>
    public double Chance(Situation at, double[] parameters) =>
        words.Allows(words.Basic, at) ? model.Goal.Chance(at, parameters) : 0;

    public Situation? AfterMiss(Situation at, Luck luck)
    {
        Situation left = luck.Event < StartModel.KeptByMiss ? at : AnyStart(at, luck);
        return luck.Noise.NextDouble() < SecondChance ? left with { Holding = words.Task.Skill.Basic.Grasps } : null;
    }

    public double CostOf(int action, double[] parameters) => costs[action];

    private double EstimateSecondChance()
    {
        List<Trial> retries = [.. model.Goal.Trials.Where(trial => trial.IsRetry)];
        double expected = retries.Sum(trial => model.Goal.Chance(trial.At, trial.Parameters));
        return (retries.Count(trial => trial.Hit) + 1) / (expected + 1);
    }

    private Situation AnyStart(Situation at, Luck luck) =>
        words.WithArgumentsOf(at, AfterFaults[luck.Noise.Next(AfterFaults.Length)]);

    /// <summary>A saturated number lies further out, evenly by up to half of its range.</summary>
    private Situation BeyondView(Situation at, int v, Luck luck)
    {
        Scale scale = calibration.Scales[v];
        int side = scale.SideBeyondView(at.Values[v]);
        return side == 0 ? at : at.With(v, at.Values[v] + side * luck.Noise.NextDouble() * scale.Span / 2);
    }

    private void MoveStates(Situation at, int action, double[] values, Luck luck)
    {
        Effects effects = model[action];
        foreach (int v in relevance.Named)
        {
            if (double.IsNaN(at.Values[v]))
            {
                continue;
            }

            (int target, double chance) = effects.Target(v, at);
            int from = (int)at.Values[v];
            values[v] = chance == 1
                ? target
                : Draws.IndexAt(effects.OnStates[v].At(at).Targets(from), luck.Belief(action, from * values.Length + v));
        }

        if (!hidesStates)
        {
            return;
        }

        foreach (int v in relevance.Named)
        {
            if (calibration.IsHidden(v, new(values)))
            {
                values[v] = double.NaN;
            }
            else if (calibration.IsHidden(v, at))
            {
                values[v] = Draws.IndexAt(effects.Reveals(v, at), luck.Belief(action, v));
            }
        }
    }

    private void MoveNumbers(Situation at, int action, double[] parameters, double[] values, Luck luck)
    {
        Effects effects = model[action];
        foreach (int v in relevance.Numbers)
        {
            Law law = effects.LawOf(v);
            Situation from = law.Keep == 1 && law.Acts ? BeyondView(at, v, luck) : at;
            int draw = (int)(luck.Belief(action, Coefficients) * law.Drawn.Length);
            values[v] = law.Predict(from, parameters, law.Drawn[draw]);
        }

        Precedent? precedent = effects.Precedents.Draw(new(at, parameters, values), luck.Noise.NextDouble());
        foreach (int v in relevance.Changeable)
        {
            double deviation = v < words.Named.Length ? 0 : effects.LawOf(v).JitterOf(at.Values[v], values[v]);
            if (precedent is not null && effects.Precedents.Carries[v] is { } carry
                && !carry.Defers(precedent.Results[v], at.Values[v]))
            {
                (values[v], deviation) = carry.Repeat(precedent.Results[v], at.Values[v], values[v]);
            }

            if (v >= words.Named.Length)
            {
                double noisy = values[v] + deviation * luck.Noise.Normal();
                values[v] = calibration.Scales[v].Tamed(values[v] == at.Values[v] ? noisy : effects.LawOf(v).Stopped(noisy));
            }
        }
    }
}
