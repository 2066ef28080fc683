using Knack.Common;
using MathNet.Numerics.Statistics;

namespace Knack.Learning.Guided.Model;

/// <summary>Where runs begin, as far as the starts so far show it.</summary>
internal sealed class StartModel
{
    private const int MostCases = 512, LatestStarts = 400, DrawnStarts = 64;

    /// <summary>Two variables go together if their correlation is so many times what chance gives.</summary>
    private const double Significant = 3;

    /// <summary>All combinations share the weight of this part of a start, so that none has no weight.</summary>
    private const double Sliver = 1e-3;

    private readonly WorldModel model;
    private readonly Situation[] seen;
    private double? keptByMiss;

    public StartModel(WorldModel model)
    {
        this.model = model;
        seen = model.Words.Task.Skill.Undo is null ? [.. model.Starts.TakeLast(LatestStarts)] : LikeRealStarts(model);
    }

    /// <summary>
    /// Every combination of the relevant named states, weighted by how often it was the start. A variable that a rollout did not
    /// read is spread over its states. One that never came up has a sliver, so that it gets a rule if a way is known.
    /// </summary>
    public List<Case> Named => field ??= Combinations();

    /// <summary>The combinations that have come up.</summary>
    public List<Case> Met =>
        field ??= Named.FindAll(each => each.Weight > Sliver / (1 + model.Starts.Count) || seen.Length == 0);

    /// <summary>The chance that a miss leaves things as they were, and not as a reset would.</summary>
    public double KeptByMiss => keptByMiss ??= EstimateKeptByMiss();

    private Vocabulary Words => model.Words;

    /// <summary>By variable, the first one that it goes together with. The named ones all go together.</summary>
    private int[] Leaders => field ??= FindLeaders();

    /// <summary>Equal for situations with the same states of some named variables.</summary>
    public static long KeyOf(Situation at, IEnumerable<int> variables) =>
        variables.Aggregate(0L, (key, v) => SeededRandom.Derive(key, double.IsNaN(at.Values[v]) ? -1 : (long)at.Values[v]));

    /// <summary>
    /// Weighted starts, with the rare named states more often than they come, so that their rules can be judged.
    /// </summary>
    public List<Case> Stratified(int count, Random random)
    {
        double all = Met.Sum(each => each.Weight);
        double roots = Met.Sum(each => Math.Sqrt(each.Weight));
        return [..
            from start in Met
            let draws = (int)Math.Ceiling(count * Math.Sqrt(start.Weight) / roots)
            from draw in Enumerable.Range(0, draws)
            select new Case(Completed(start.Situation, random), start.Weight / all / draws)];
    }

    /// <summary>Starts in the proportions in which they come.</summary>
    public Situation[] Typical(int count, Random random)
    {
        double[] weights = [.. Met.Select(each => each.Weight)];
        Situation NamedAt(int i) => Met[Draws.IndexAt(weights, (i + 0.5) / count)].Situation;
        return [.. Enumerable.Range(0, count).Select(i => Completed(NamedAt(i), random))];
    }

    /// <summary>
    /// A start in some named states, with numbers. Those that go together come from the same earlier start, and each is blurred
    /// by the gap to its neighbours, so that a door which is mostly shut stays so.
    /// </summary>
    public Situation Completed(Situation named, Random random)
    {
        if (Words.Numbers.Length == 0)
        {
            return named;
        }

        Situation[] alike = Array.FindAll(seen, start => start.Agrees(named, model.Relevance.Named));
        Dictionary<int, Situation?> sources = [];
        double[] values = [.. named.Values];
        foreach (int v in Words.Numbers.Where(v => double.IsNaN(named.Values[v])))
        {
            // The reset hears the arguments, so a start may go together with them. Otherwise their spread is known.
            if (Words.Variables[v].Argument is { } argument && Leaders[v] == v)
            {
                values[v] = argument.Draw(random);
                continue;
            }

            Situation[] pool = Leaders[v] < Words.Named.Length && alike.Length > 0 ? alike : seen;
            if (!sources.TryGetValue(Leaders[v], out Situation? source) || double.IsNaN(source?.Values[v] ?? 0))
            {
                Situation[] read = Array.FindAll(pool, start => !double.IsNaN(start.Values[v]));
                source = read.Length == 0 ? null : read[random.Next(read.Length)];
                sources[Leaders[v]] = source;
            }

            values[v] = source is null
                ? model.Calibration.Scales[v].Draw(random)
                : source.Values[v] + (2 * random.NextDouble() - 1) * GapAround(source, v);
            values[v] = Words.Variables[v].Argument?.Nearest(values[v]) ?? values[v];
        }

        return named with { Values = values };
    }

    /// <summary>
    /// Where play makes its own starts, the real ones are few, and the others share whatever only a reset changes. So starts are
    /// drawn as play draws its aims, with the named states of real ones or, less often, of any that it has had.
    /// </summary>
    private static Situation[] LikeRealStarts(WorldModel model)
    {
        IReadOnlyList<Situation> real = model.RealStarts.Seen;
        if (real.Count >= DrawnStarts && model.Words.Task.Skill.Starts is null)
        {
            return [.. real.TakeLast(LatestStarts)];
        }

        SeededRandom random = new(0);
        Situation blank = new([.. model.Words.Variables.Select(_ => double.NaN)]);
        Situation[] others = [.. model.Starts.DistinctBy(start => KeyOf(start, model.Words.Named)).DefaultIfEmpty(blank)];
        double shareOfReal = model.RealStarts.ShareOfSeen;
        Situation Named(int place) =>
            place < shareOfReal * DrawnStarts ? real[place % real.Count] : others[place % others.Length];
        return [.. Enumerable.Range(0, DrawnStarts).Select(place => model.RealStarts.Draw(Named(place), random))];
    }

    /// <summary>The distance to the second nearest of the other starts.</summary>
    private double GapAround(Situation start, int v)
    {
        Scale scale = model.Calibration.Scales[v];
        double nearest = 2 * scale.Span / (1 + seen.Length);
        double second = nearest;
        foreach (Situation other in seen)
        {
            double gap = Math.Abs(scale.Wrap(other.Values[v] - start.Values[v]));
            if (gap < second && !ReferenceEquals(other, start))
            {
                second = Math.Max(nearest, gap);
                nearest = Math.Min(nearest, gap);
            }
        }

        return second;
    }

    private int[] FindLeaders()
    {
        int[] leaders = new int[Words.Variables.Length];
        foreach (int v in Words.Numbers)
        {
            int partner = Enumerable.Range(0, v).FirstOrDefault(other => GoTogether(v, other), v);
            leaders[v] = partner == v ? v : leaders[partner];
        }

        return leaders;
    }

    private bool GoTogether(int v, int other)
    {
        Situation[] both = Array.FindAll(seen, start => !double.IsNaN(start.Values[v] + start.Values[other]));
        double Strength(Func<double, double> view) => Math.Sqrt(both.Length) * Math.Abs(Correlation.Pearson(
            both.Select(start => start.Values[v]), both.Select(start => view(start.Values[other]))));
        return Words.Variables[other].States is { } states
            ? Enumerable.Range(0, states.Length).Any(state => Strength(value => value == state ? 1 : 0) > Significant)
            : Strength(value => value) > Significant;
    }

    /// <summary>One more miss is counted, which kept things by half.</summary>
    private double EstimateKeptByMiss()
    {
        int kept = model.Misses.Count(each => IsSame(each.Before, each.After));
        return (kept + 0.5) / (model.Misses.Count + 1);
    }

    private bool IsSame(Situation before, Situation after)
    {
        bool HasMoved(int v)
        {
            double move = model.Calibration.Scales[v].Wrap(after.Values[v] - before.Values[v]);
            return Math.Abs(move) > Settings.Deviations * model.Calibration.NoiseOfChange(v);
        }

        return before.Agrees(after, model.Relevance.Named) && !model.Relevance.Numbers.Any(HasMoved);
    }

    private List<Case> Combinations()
    {
        List<Situation> situations = [new([.. Words.Variables.Select(_ => double.NaN)])];
        List<int> used = [];
        foreach (int v in model.Relevance.Named.OrderByDescending(model.Goal.Share))
        {
            int states = Words.Variables[v].States!.Length;
            if (used.Count == 0 || situations.Count * states <= MostCases)
            {
                situations = [.. situations.SelectMany(at => Enumerable.Range(0, states), (at, state) => at.With(v, state))];
                used.Add(v);
            }
        }

        List<(double[] Values, int Count)> starts =
            [.. seen.GroupBy(start => KeyOf(start, used)).Select(same => (same.First().Values, same.Count()))];
        double Share(double read, int v, Situation at) =>
            double.IsNaN(read) ? model.Calibration.Starts[v][(int)at.Values[v]] : Convert.ToInt32(read == at.Values[v]);
        double Weight(Situation at) => Sliver / situations.Count
            + starts.Sum(start => used.Aggregate((double)start.Count, (weight, v) => weight * Share(start.Values[v], v, at)));
        double[] weights = [.. situations.Select(Weight)];
        double total = weights.Sum();

        // Where a sensing action gives only noise, its variable has no state.
        Situation Sensible(Situation at) => used
            .Where(v => Words.Variables[v].Sensors.All(sensor => !model.Calibration.IsInformative(sensor, at)))
            .Aggregate(at, (known, v) => known.With(v, double.NaN));
        return [.. situations.Select((at, i) => new Case(Sensible(at), weights[i] / total))
            .GroupBy(each => KeyOf(each.Situation, used))
            .Select(same => same.First() with { Weight = same.Sum(each => each.Weight) })];
    }
}
