using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Finds the sensing actions that give only noise, either always or in some states of another variable: a slide that tells a
/// book's pose says nothing of a box. Two readings in a row are independent under noise. Otherwise the second follows from the
/// first, and from the behaviour between them if there is one.
/// </summary>
internal sealed class NoiseFinder
{
    private const int NoBehaviour = -1;

    /// <summary>The shares of random readings that a useful sensing action may have, with their priors.</summary>
    private static readonly (double Share, double Prior)[] Blurs = [(0.02, 0.7), (0.15, 0.2), (0.35, 0.1)];

    /// <summary>Either few of the behaviours act on a variable, or most do.</summary>
    private static readonly double[] ActingShares = [0.3, 0.9];

    private readonly Vocabulary words;

    public NoiseFinder(Vocabulary words, IReadOnlyList<Trace> traces)
    {
        this.words = words;
        (IsUseless, NoiseIn) = (new bool[words.Sensors.Length], new InStates?[words.Sensors.Length]);
        List<(int Sensor, InStates States, double LogOdds)> splits = [];

        // A classifier has been cross-validated instead.
        foreach (int sensor in words.Named.SelectMany(v => words.Variables[v].Sensors)
            .Where(sensor => words.Sensors[sensor].Confusion is null))
        {
            List<Pair> pairs = [.. traces.SelectMany(trace => PairsOf(sensor, trace))];
            int own = words.ReadBy[sensor][0], states = words.Variables[own].States!.Length;
            IsUseless[sensor] = LogOddsOfNoise(pairs, states) > Math.Log(Settings.VerdictOdds) && !Foretells(sensor, traces);
            splits.AddRange(words.Named.Where(other => other != own).Select(other => Split(pairs, other, states))
                .Where(split => split.LogOdds > 0).Select(split => (sensor, split.States, split.LogOdds)));
        }

        // The clearest come first, since a variable that decides about another must itself be readable everywhere.
        HashSet<int> deciding = [];
        foreach ((int sensor, InStates states, _) in splits.OrderByDescending(split => split.LogOdds))
        {
            if (NoiseIn[sensor] is null && !deciding.Contains(words.ReadBy[sensor][0])
                && words.Variables[states.Variable].Sensors.All(other => NoiseIn[other] is null && !IsUseless[other]))
            {
                (NoiseIn[sensor], IsUseless[sensor]) = (states, false);
                deciding.Add(states.Variable);
            }
        }
    }

    /// <summary>For each sensing action, whether it gives noise everywhere.</summary>
    public bool[] IsUseless { get; }

    /// <summary>For each sensing action, the states of another variable in which it gives noise.</summary>
    public InStates?[] NoiseIn { get; }

    /// <summary>ln P(the pairs | noise) − ln P(the pairs | the readings mean something), among so many states.</summary>
    private static double LogOddsOfNoise(IEnumerable<Pair> pairs, int states)
    {
        List<IGrouping<int, Pair>> byBehaviour = [.. pairs.GroupBy(pair => pair.Behaviour)];
        return -Logs.Sum(
            from blur in Blurs
            let bothRight = Math.Pow(1 - blur.Share, 2)
            let fits = byBehaviour.ConvertAll(same => Fit(same, states, bothRight))
            from acting in ActingShares
            select Math.Log(blur.Prior / ActingShares.Length)
                + fits.Sum(fit => Logs.Sum([Math.Log(1 - acting) + fit.Idle, Math.Log(acting) + fit.Acting])));
    }

    /// <summary>
    /// The log likelihood of one behaviour's pairs relative to noise, if it is idle and if it acts. One that acts has a target
    /// for each state. It may slip half the time, or scatter, which looks like noise.
    /// </summary>
    private static (double Idle, double Acting) Fit(IGrouping<int, Pair> pairs, int states, double bothRight)
    {
        double fidelity = pairs.Key == NoBehaviour ? bothRight : bothRight * (1 - Settings.FaultRate);
        double Log(double chance) => Math.Log(fidelity * chance * states + 1 - fidelity);
        double Acting(double slip) => pairs.GroupBy(pair => pair.From).Sum(same =>
        {
            Dictionary<int, int> counts = same.CountBy(pair => pair.To).ToDictionary();
            double Given(int target) =>
                counts.Sum(seen => seen.Value * Log((seen.Key == target ? 1 - slip : 0) + (seen.Key == same.Key ? slip : 0)));
            return Logs.Sum([.. counts.Keys.Select(Given), Math.Log(states - counts.Count) + Given(-1)]) - Math.Log(states);
        });
        double idle = pairs.Sum(pair => Log(pair.From == pair.To ? 1 : 0));
        return pairs.Key == NoBehaviour
            ? (idle, idle)
            : (idle, Logs.Sum([Math.Log(0.85) + Acting(slip: 0), Math.Log(0.1) + Acting(slip: 0.5), Math.Log(0.05)]));
    }

    /// <summary>The states of another variable in which the pairs look like noise, and the log odds that only those do.</summary>
    private static (InStates States, double LogOdds) Split(List<Pair> pairs, int other, int states)
    {
        List<Pair> known = pairs.FindAll(pair => pair.Context[other] >= 0);
        int[] noisy = [.. known.GroupBy(pair => pair.Context[other])
            .Where(same => LogOddsOfNoise(same, states) > 0).Select(same => same.Key).Order()];
        if (noisy.Length == 0)
        {
            return (new(other, []), double.NegativeInfinity);
        }

        // Relative to noise everywhere. Its rivals are that, and meaning everywhere.
        double split = -LogOddsOfNoise(known.Where(pair => !noisy.Contains(pair.Context[other])), states);
        double prior = Math.Log(Settings.ConditionOdds);
        return (new(other, noisy), split + prior - Math.Max(prior + Math.Log(2), -LogOddsOfNoise(known, states)));
    }

    /// <summary>Whether its last reading before a try says something of the verdict, which noise does not.</summary>
    private bool Foretells(int sensor, IReadOnlyList<Trace> traces) => Logs.OddsOfTelling([..
        from trace in traces
        where trace.Succeeded is not null
        from last in trace.Looks[^1].Readings.Where(each => each.Sensor == sensor).TakeLast(1)
        select (words.StateOf(words.ReadBy[sensor][0], last.Reading), trace.Succeeded!.Value)]) > 0;

    private IEnumerable<Pair> PairsOf(int sensor, Trace trace)
    {
        int[] context = [.. words.Named.Select(_ => -1)];
        (int From, int[] Context, int Behaviour)? open = null;
        foreach (Look look in trace.Looks)
        {
            context = [.. context];
            foreach ((int other, Reading reading) in look.Readings.Where(each => words.Sensors[each.Sensor].Measures is null))
            {
                context[words.ReadBy[other][0]] = words.StateOf(words.ReadBy[other][0], reading);
            }

            foreach (int state in look.Readings.Where(each => each.Sensor == sensor)
                .Select(each => words.StateOf(words.ReadBy[sensor][0], each.Reading)).Where(state => state >= 0))
            {
                if (open is var (from, before, behaviour))
                {
                    yield return new(behaviour, from, state, [.. context.Zip(before, (now, then) => now == then ? now : -1)]);
                }

                open = (state, context, NoBehaviour);
            }

            open = open is (int last, int[] at, NoBehaviour)
                && look.Move is { Kind: StepKind.Behave, Result: StepResult.Done } move
                ? (last, at, words.Find(move).Action)
                : null;
        }
    }

    /// <summary>Two readings in a row, with each named variable's latest reading if it stayed the same, or else −1.</summary>
    private sealed record Pair(int Behaviour, int From, int To, int[] Context);
}
