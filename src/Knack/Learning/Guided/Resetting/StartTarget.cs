using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;
using Knack.Plausibility;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Guided.Resetting;

/// <summary>
/// The start that one rollout is to begin from. It is drawn from the real starts, and no policy has a say in it.
/// </summary>
internal sealed class StartTarget
{
    /// <summary>Steering aims within this share of the tolerance, or easy starts would stand in for harder ones.</summary>
    private const double Precision = 0.2;

    /// <summary>So many states that no reset has shown are looked at, for one from which the skill is known to work.</summary>
    private const int MostCandidates = 4;

    private readonly WorldModel model;
    private readonly Situation? atReset;
    private readonly double[] drawn;

    /// <param name="model">The model.</param>
    /// <param name="drawn">The start.</param>
    /// <param name="atReset">The situation after the cell's latest reset, if it is known.</param>
    private StartTarget(WorldModel model, double[] drawn, Situation? atReset)
    {
        this.model = model;
        this.drawn = drawn;
        this.atReset = atReset;
        int[] all = [.. Enumerable.Range(0, drawn.Length).Except(model.Words.Arguments)];
        Steered = Array.FindAll(all, v => double.IsFinite(drawn[v]) && model.Steerability.CanMakeStarts(v));
        Unsteered = Array.FindAll(all, v => !Steered.Contains(v) && (model.RealStarts.Varies(v) || Matters(v)));
    }

    /// <summary>The variables that are brought to the drawn values.</summary>
    public int[] Steered { get; }

    /// <summary>The variables that no behaviour is known to steer, but that matter or differ between starts.</summary>
    public int[] Unsteered { get; }

    /// <summary>Whether it lies beyond what resets have shown. If it cannot be reached, it may well be no start.</summary>
    public bool IsGuessed => Steered.Any(v => IsNamed(v)
        ? !model.RealStarts.StatesOf(v).Contains((int)drawn[v])
        : SpreadOf(v).Known.GapTo(drawn[v]) > 0);

    /// <param name="model">The model.</param>
    /// <param name="cell">The cell that is to make it.</param>
    /// <param name="mayGuess">Whether it may lie beyond what resets have shown.</param>
    /// <param name="random">The source of chance.</param>
    public static StartTarget Draw(WorldModel model, string? cell, bool mayGuess, Random random)
    {
        RealStarts real = model.RealStarts;
        bool guesses = mayGuess && random.NextDouble() >= real.ShareOfSeen;
        Situation? guess = guesses ? RecoverableStates(model, random) : null;
        Situation named = guess ?? (real.Seen.Count > 0
            ? real.Seen[random.Next(real.Seen.Count)]
            : new([.. model.Words.Variables.Select(_ => double.NaN)]));
        Situation? atReset = model.Scenes.LatestReset.GetValueOrDefault(cell ?? "");
        double[] drawn = real.Draw(named, random, ventures: mayGuess).Values;
        return new(model, drawn, atReset);
    }

    /// <summary>The same start with the aims of an earlier attempt in place of its own.</summary>
    public StartTarget Repeating(MadeStart earlier)
    {
        double[] values = [.. drawn];
        foreach (int v in Steered)
        {
            Aim name = AimOf(v, double.NaN, AimResult.Reached);
            Aim? aim = earlier.Aims.FirstOrDefault(each => each.Sensing == name.Sensing && each.Measure == name.Measure);
            int state = Array.IndexOf(model.Words.Variables[v].States ?? [], aim?.State);
            values[v] = aim?.Number ?? (state >= 0 ? state : values[v]);
        }

        return new(model, values, atReset);
    }

    /// <summary>The same start, by what a later model knows of the behaviours.</summary>
    public StartTarget In(WorldModel later) => later == model ? this : new(later, drawn, atReset);

    /// <summary>The sum of the steered variables' squared errors, each in its tolerance. A wrong state is 2 off.</summary>
    public double Distance(double[] values)
    {
        double sum = 0;
        foreach (int v in Steered)
        {
            double error = IsNamed(v)
                ? 2 * Convert.ToInt32(values[v] != drawn[v])
                : model.Calibration.Scales[v].Wrap(values[v] - drawn[v]) / SpreadOf(v).Tolerance;
            sum += double.IsNaN(error) ? 0 : error * error;
        }

        return sum;
    }

    /// <summary>Whether a further move would not be worth its time.</summary>
    public bool IsHit(double[] values) => Distance(values) <= Precision * Precision * Math.Sqrt(Steered.Length);

    public bool Accepts(double[] values) => Steered.All(v => AreAlike(v, values[v], drawn[v]));

    /// <summary>Whether two values of a variable would do for the same aim.</summary>
    public bool AreAlike(int v, double one, double other) => IsNamed(v)
        ? one == other
        : Math.Abs(model.Calibration.Scales[v].Wrap(one - other)) <= SpreadOf(v).Tolerance;

    /// <summary>What has come of each aim. That will do as a start if all that matters was reached.</summary>
    public (MadeStart Start, bool Reached) Judge(double[] values)
    {
        List<(int Variable, double Aim, AimResult Result)> results =
        [
            .. Steered.Select(v => (v, drawn[v], AreAlike(v, values[v], drawn[v]) ? AimResult.Reached : AimResult.Missed)),
            .. Unsteered.Select(v => ResultWithoutSteering(v, values[v])),
        ];
        MadeStart start = new([.. results.Where(IsWorthNoting).Select(each => AimOf(each.Variable, each.Aim, each.Result))])
        {
            Declared = model.Words.Task.Skill.Starts?.Fingerprint(),
        };
        return (start, !results.Exists(each => each.Result == AimResult.Missed && Matters(each.Variable)));
    }

    /// <summary>Written rules that never fail teach the model nothing of what matters, so what they read counts too.</summary>
    public bool Matters(int v)
    {
        Variable variable = model.Words.Variables[v];
        bool IsReadBy(RulePolicy rules) => variable.Sensors.Select(sensor => model.Words.Sensors[sensor].Name)
            .Any(name => variable.Measure is { } measure ? rules.Reads(name, measure.Name) : rules.Sensing.Contains(name));
        return model.Relevance.Variables.Contains(v) || (model.Words.Task.Written is { } written && IsReadBy(written.Policy));
    }

    /// <summary>Named states that a move has led to, and from which a way to success is known. Null if none was found.</summary>
    private static Situation? RecoverableStates(WorldModel model, Random random)
    {
        int[] steered = [.. model.Words.Named.Where(v => model.IsMoved(v) && RealStarts.StatesDeclared(model.Words, v) is null)];
        if (steered.Length == 0 || !model.Goal.HasHit)
        {
            return null;
        }

        Situation[] met = [.. Enumerable.Range(0, model.Words.Basic)
            .Where(action => !model.Words.BehaviourOf(action).Grasps)
            .SelectMany(action => model[action].Uses)
            .Where(use => use is { Completed: true, Before.Holding: false } && steered.Any(v => double.IsFinite(use.After[v])))
            .Select(use => new Situation(use.After))
            .DistinctBy(after => StartModel.KeyOf(after, steered))];
        random.Shuffle(met);
        SituationGraph graph = new(model, looksAgain: true);
        return met.Take(MostCandidates).FirstOrDefault(each => graph.At(each).Value >= Settings.Hope);
    }

    private bool IsNamed(int v) => v < model.Words.Named.Length;

    private Spread SpreadOf(int v) => model.RealStarts.SpreadOf(v)!;

    private bool IsWorthNoting((int Variable, double Aim, AimResult Result) result) =>
        result.Result != AimResult.Kept || model.RealStarts.Varies(result.Variable) || IsNamed(result.Variable);

    /// <summary>
    /// A variable that cannot be steered is as good as after a reset if the undoing scatters it, or if it has not changed since.
    /// </summary>
    private (int Variable, double Aim, AimResult Result) ResultWithoutSteering(int v, double value)
    {
        bool isKnown = double.IsFinite(value) && (IsNamed(v) || model.RealStarts.SpreadOf(v) is not null);
        if (!isKnown)
        {
            return (v, double.NaN, AimResult.Kept);
        }

        if (model.Aftermath.Of(v, hit: null).Leaving == Leaving.Scattered)
        {
            return (v, value, AimResult.Reached);
        }

        double left = atReset?.Values[v] ?? double.NaN;
        bool isKept = double.IsNaN(left) ? IsAmongStarts(v, value) : model.Aftermath.AreAlike(v, value, left);
        return isKept ? (v, value, AimResult.Kept) : (v, drawn[v], AimResult.Missed);
    }

    private bool IsAmongStarts(int v, double value)
    {
        if (IsNamed(v))
        {
            return model.Words.Variables[v].States![(int)value] != Vocabulary.Unfamiliar;
        }

        Stretch range = SpreadOf(v).Range;
        return SpreadOf(v).Beyond(range, value) <= SpreadOf(v).Tolerance;
    }

    private Aim AimOf(int v, double value, AimResult result)
    {
        Variable variable = model.Words.Variables[v];
        bool isKnown = double.IsFinite(value);
        return new(model.Words.Sensors[variable.Sensors[0]].Name, result)
        {
            Measure = variable.Measure?.Name,
            Number = isKnown && !IsNamed(v) ? value : null,
            State = isKnown ? variable.States?[(int)value] : null,
        };
    }
}
