using System.Collections.Immutable;
using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// All that is known of one action: what it does to each variable, when it takes hold, and when it is cut short.
/// </summary>
internal sealed class Effects(
    int action, Vocabulary words, SensorModel calibration, StateEffect[] onStates, ImmutableList<Use> uses)
{
    /// <summary>Domains are fitted to at most so many of the latest uses.</summary>
    private const int MostTrials = 128;

    private const int Repeated = 3;

    private Lazy<Domain?>? takesHold;
    private Lazy<Domain?>? completes;
    private (List<Trial> Trials, int Faults)? sorted;
    private double? firm, scatter, rareSlip;

    /// <summary>It is fitted anew whenever the uses have grown by a sixth, and shared between the instances in between.</summary>
    private Mechanics Mechanics { get; init; } = new(action, uses, words, calibration, onStates);

    public Precedents Precedents => Mechanics.Precedents;

    /// <summary>By named variable.</summary>
    public StateEffect[] OnStates => onStates;

    public ImmutableList<Use> Uses => uses;

    /// <summary>The chance that it neither slips nor scatters, as far as named states show.</summary>
    public double Firm => firm ??= Tables.Select(table => table.Firm).DefaultIfEmpty(1).Min();

    /// <summary>The chance, beyond the usual faults, that it leaves some start state.</summary>
    public double Scatter => scatter ??= Tables.Select(table => table.Scatter).DefaultIfEmpty(0).Max();

    /// <summary>The same, as far as some variables show it. A turn scatters a quadrant, but not the angle beside it.</summary>
    public double ScatterOf(int[] named)
    {
        if (Precedents.All.Length > 0)
        {
            return 0;
        }

        return named.Length == onStates.Length
            ? Scatter
            : named.SelectMany(v => onStates[v].Tables).Select(table => table.Scatter).DefaultIfEmpty(0).Max();
    }

    /// <summary>Where it has its effect, or null if it seems to have it wherever it has one.</summary>
    public Domain? TakesHold => (takesHold ??= new(() =>
        Sorted.Trials.Count(trial => !trial.Hit) > (Firm < 0.5 ? 0 : 1 + Sorted.Trials.Count * Settings.FaultRate)
            && Sorted.Trials.Exists(trial => trial.Hit)
            ? DomainOf(Sorted.Trials)
            : null)).Value;

    /// <summary>The chance that it does not take hold, if that is too rare to show a pattern. One slip may be a fault.</summary>
    public double RareSlip => rareSlip ??= TakesHold is null && Sorted.Trials.Exists(trial => trial.Hit)
        ? Math.Max(0, Sorted.Trials.Count(trial => !trial.Hit) - 1) / (Sorted.Trials.Count + Settings.PriorTrials)
        : 0;

    /// <summary>Where the robot carries it out to its end, or null if it always has.</summary>
    public Domain? Completes => (completes ??= new(() =>
        uses.TrueForAll(use => use.Completed) ? null
            : DomainOf(uses.Select(use => new Trial(use.Before, use.Parameters, use.Completed))))).Value;

    /// <summary>The uses that left something which the effects do not explain, and all uses that were watched.</summary>
    public (double Faults, int Watched) FaultCount
    {
        get
        {
            if (words.Numbers.Length > 0 || Precedents.All.Length > 0)
            {
                return (Precedents.Faults, Mechanics.Watched.Length);
            }

            return Scatter > 0.2 ? (0, 0) : (Sorted.Faults, uses.Count(use => use.IsTelling));
        }
    }

    /// <summary>Whether in some state it has both had an effect and, more than once, none.</summary>
    public bool IsErratic => words.Named.Any(v => uses.Where(use => double.IsFinite(use.After[v] - use.Before.Values[v]))
        .GroupBy(use => use.Before.Values[v], use => use.After[v] == use.Before.Values[v])
        .Any(stayed => stayed.Count(each => each) > 1 && stayed.Contains(false)));

    private IEnumerable<EffectTable> Tables => onStates.SelectMany(effect => effect.Tables);

    private Dictionary<(int Variable, int From), int> Sightings => field ??= uses.Count < Repeated ? [] : (
        from use in uses
        from v in words.Named
        where onStates[v].Context < 0 && !double.IsNaN(use.After[v] - use.Before.Values[v]) && !use.Assumed.Contains(v)
        group (int)use.After[v] by (V: v, From: (int)use.Before.Values[v]) into results
        let changes = results.Where(state => state != results.Key.From).ToList()
        where changes.Count >= Repeated
        let commonest = changes.CountBy(state => state).MaxBy(each => each.Value)
        let faults = Settings.FaultRate * results.Count()
        where commonest.Value >= Math.Max(Repeated, faults + Repeated * Math.Sqrt(faults))
            && 3 * commonest.Value > 2 * changes.Count && Scatter < 0.5
        select (results.Key, commonest.Key)).ToDictionary();

    private (List<Trial> Trials, int Faults) Sorted => sorted ??= Sort();

    public Effects With(Use use, StateEffect[] next) => uses.Count + 1 < Mechanics.NextFit
        ? new(action, words, calibration, next, uses.Add(use)) { Mechanics = Mechanics }
        : new(action, words, calibration, next, uses.Add(use));

    /// <summary>
    /// Where it leads from a state, and how sure that is. An effect that needs an unfelt step first comes too seldom for the
    /// table to tell it from faults, so one that has been seen a few times counts too. <see cref="TakesHold"/> then finds when it
    /// comes.
    /// </summary>
    public (int State, double Chance) Target(int v, Situation at)
    {
        (EffectTable table, int from) = (onStates[v].At(at), (int)at.Values[v]);
        int believed = table.Believed(from);
        return Sightings.TryGetValue((v, from), out int seen) && (believed == from || believed == seen) ? (seen, 1)
            : believed == from ? (from, 1)
            : (believed, table.Targets(from)[believed]);
    }

    /// <summary>
    /// The chance of each state of a variable that was hidden before the action, as when a turn brings a mark into view. From
    /// each state of the variable that hid it, the action has one target, which the readings confirm unless something went wrong.
    /// </summary>
    public double[] Reveals(int v, Situation at)
    {
        int[] hiding = [.. words.Variables[v].Sensors.SelectMany(calibration.Preconditions)];
        List<double> seen = [.. uses.Where(use => calibration.IsHidden(v, use.Before) && use.Before.Agrees(at, hiding))
            .Select(use => use.After[v])];
        double[] prior = calibration.Starts[v];
        double ratio = Math.Log(1 + prior.Length * (1 - Settings.MissChance) / Settings.MissChance);
        double[] logs = [.. prior.Select((share, state) => Math.Log(share) + ratio * seen.Count(each => each == state))];
        return [.. logs.Select(log => Math.Exp(log - Logs.Sum(logs)))];
    }

    public bool Acts(int v) => Precedents.Move(v) || (v >= onStates.Length
        ? LawOf(v).Acts
        : onStates[v].Tables.Any(table => table.Acts) || Sightings.Keys.Any(key => key.Variable == v));

    /// <summary>The other variables on which its effect on one depends.</summary>
    public IEnumerable<int> Inputs(int v)
    {
        IEnumerable<int> own = v >= onStates.Length ? LawOf(v).Dimensions : [onStates[v].Context];
        IEnumerable<int> cues = Acts(v) ? Precedents.Dimensions : [];
        return own.Concat(cues).Where(dimension => dimension >= 0 && dimension < words.Variables.Length);
    }

    public Law LawOf(int v) => Mechanics.Laws[v - onStates.Length];

    /// <summary>The uses before and after which a variable was read.</summary>
    public int Watched(int v) => uses.Count(use => double.IsFinite(use.After[v] - use.Before.Values[v]));

    /// <summary>The uses that changed a number by more than noise.</summary>
    public int Moved(int v) => SizesOfMoves(v).Count();

    /// <summary>How far those uses moved it.</summary>
    public IEnumerable<double> SizesOfMoves(int v) => uses
        .Select(use => Math.Abs(calibration.Scales[v].Wrap(use.After[v] - use.Before.Values[v])))
        .Where(size => size > Threshold(v));

    public double MedianMove(int v) => SizesOfMoves(v).DefaultIfEmpty().Median();

    /// <summary>Whether a use changed anything.</summary>
    public bool Changed(Use use) => use.After.Index().Any(each => each.Index < onStates.Length
        ? Math.Abs(each.Item - use.Before.Values[each.Index]) > 0
        : Math.Abs(calibration.Scales[each.Index].Wrap(each.Item - use.Before.Values[each.Index])) > Threshold(each.Index));

    /// <summary>What a use came to on one variable: as expected, unmoved although a move was expected, or neither.</summary>
    public (bool Expected, bool Moved, bool Astray) Compare(Use use, int v)
    {
        (double before, double after) = (use.Before.Values[v], use.After[v]);
        if (double.IsNaN(before - after))
        {
            return default;
        }

        if (v < onStates.Length)
        {
            int target = Target(v, use.Before).State;
            return (target != before, after != before, after != before && after != target);
        }

        (Law law, Scale scale) = (LawOf(v), calibration.Scales[v]);
        double move = scale.Wrap(law.Predict(use.Before, use.Parameters) - before), seen = scale.Wrap(after - before);
        double miss = Math.Abs(scale.Wrap(seen - move)), allowed =
            Threshold(v) + Settings.Deviations * law.Jitter * law.Growth(move);
        bool moved = Math.Abs(seen) > Threshold(v) || miss < Math.Abs(seen);
        return (Math.Abs(move) > 2 * Threshold(v), moved, moved && miss > allowed);
    }

    private double Threshold(int v) => Settings.Deviations * calibration.NoiseOfChange(v);

    private Domain DomainOf(IEnumerable<Trial> trials) =>
        new(new(words, calibration, words.ParametersOf(action), moved: []), [.. trials.TakeLast(MostTrials)]);

    private (List<Trial> Trials, int Faults) Sort()
    {
        List<Trial> trials = [];
        int faults = 0;
        int[] byTables = Array.FindAll(words.Named, v => Precedents.Carries[v] is null);
        foreach (Use use in uses.Where(use => use.IsTelling))
        {
            (bool Expected, bool Moved, bool Astray)[] results = [.. byTables.Select(v => Compare(use, v))];
            if (Array.Exists(results, result => result.Astray))
            {
                faults++;
            }
            else if (Array.Exists(results, result => result.Expected))
            {
                trials.Add(new(use.Before, use.Parameters, Array.Exists(results, result => result.Expected && result.Moved)));
            }
        }

        return (trials, faults);
    }
}
