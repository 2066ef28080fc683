using Knack.Plausibility;

namespace Knack.Learning.Guided.Model;

/// <summary>The starts that play is to make by itself: those that are declared, or ones like those of real resets.</summary>
internal sealed class RealStarts
{
    /// <summary>A few resets may not show every start. All others together count as at least so many resets.</summary>
    public const double LeastWeightOfOthers = 4;

    /// <summary>Experiments keep the part within this share of the starts' range on either side of it.</summary>
    private const double MarginShare = 0.25;

    private readonly WorldModel model;
    private readonly Dictionary<int, Spread?> spreads;

    public RealStarts(WorldModel model)
    {
        this.model = model;
        spreads = Words.Numbers.ToDictionary(v => v, FindSpread);
    }

    /// <summary>The situations that ordinary resets have left, as far as they were read.</summary>
    public IReadOnlyList<Situation> Seen => model.Scenes.AfterResets;

    /// <summary>The share of starts that are to have the named states of a real one.</summary>
    public double ShareOfSeen => Seen.Count / (Seen.Count + WeightOfOthers(
        Seen.CountBy(start => StartModel.KeyOf(start, model.Relevance.Named)).Select(each => each.Value)));

    private Vocabulary Words => model.Words;

    private Dictionary<int, Stretch> Pens => field ??= Words.Numbers.Where(Varies).ToDictionary(v => v, v => model.Tries
        .Where(trial => trial.Hit && double.IsFinite(trial[v]) && model.Calibration.Scales[v].Period is null)
        .Aggregate(spreads[v]!.Range, (pen, hit) => pen.With(hit[v])));

    /// <summary>
    /// The resets that all other starts count as. As Good and Turing found, the more starts have come only once, the more have
    /// not come yet.
    /// </summary>
    /// <param name="counts">How often each real start has come.</param>
    public static double WeightOfOthers(IEnumerable<int> counts) => LeastWeightOfOthers + 2 * counts.Count(count => count == 1);

    /// <summary>Whether the skill's <c>starts</c> leaves nothing for resets to show.</summary>
    public static bool AreAllDeclared(Vocabulary words) => words.Task.Skill.Starts is not null
        && words.Named.All(v => StatesDeclared(words, v) is not null)
        && words.Numbers.All(v => RangeDeclared(words, v) is not null);

    /// <summary>The states that the skill's <c>starts</c> lists for a named variable, or null if it lists none.</summary>
    public static int[]? StatesDeclared(Vocabulary words, int v)
    {
        Variable variable = words.Variables[v];
        if (variable.Argument is not null)
        {
            return [.. Enumerable.Range(0, variable.States!.Length)];
        }

        int[] states = [..
            from sensor in variable.Sensors
            from state in words.Task.Skill.Starts?.States.GetValueOrDefault(words.Sensors[sensor].Name) ?? []
            select Array.IndexOf(variable.States!, state)];
        return states.Where(state => state >= 0).Distinct().ToArray() is [_, ..] known ? known : null;
    }

    /// <summary>How a number is spread, or null if nothing has shown that.</summary>
    public Spread? SpreadOf(int v) => spreads[v];

    /// <summary>The states in which a named variable is known to start.</summary>
    public int[] StatesOf(int v) =>
        StatesDeclared(Words, v) ?? [.. Read(v).Distinct().Select(state => (int)state)];

    /// <summary>Whether a variable is known to differ between starts.</summary>
    public bool Varies(int v) => v < Words.Named.Length ? StatesOf(v).Length > 1 : spreads[v] is { Varies: true };

    /// <summary>A start with the named states of a given one, unless others are declared, and with fresh numbers.</summary>
    /// <param name="named">The given start.</param>
    /// <param name="random">The source of chance.</param>
    /// <param name="ventures">Whether the numbers may lie beyond the known starts.</param>
    public Situation Draw(Situation named, Random random, bool ventures = true)
    {
        double[] values = [.. named.Values];
        foreach (int v in Words.Named)
        {
            // A trial reads only what its policy needs, so a start may lack a state that others have shown.
            int[] states = StatesDeclared(Words, v) ?? (double.IsNaN(values[v]) ? [.. Read(v).Select(state => (int)state)] : []);
            values[v] = states.Length > 0 ? states[random.Next(states.Length)] : values[v];
        }

        foreach (int v in Words.Numbers)
        {
            values[v] = (ventures ? spreads[v]?.Draw(random) : spreads[v]?.DrawKnown(random)) ?? double.NaN;
        }

        return new(values);
    }

    /// <summary>
    /// How far some values lie outside the region in which the part is kept, in ranges of the starts. The region holds the starts
    /// and the successes. A number that is alike in all starts has no such range.
    /// </summary>
    public double Straying(double[] values)
    {
        double straying = 0;
        foreach (int v in Words.Numbers.Where(v => Varies(v) && double.IsFinite(values[v])))
        {
            Spread spread = spreads[v]!;
            Stretch range = Pens[v];
            double margin = model.Scenes.HasLostPart ? 0 : MarginShare;
            straying += Math.Max(0, spread.Beyond(range, values[v]) / range.Length - margin);
        }

        return straying;
    }

    /// <summary>Whether a range forbids a behaviour that moves numbers, so that the part might have to stay there.</summary>
    public bool Strands(double[] values)
    {
        Situation at = new([.. values.Select((value, v) => v < Words.Named.Length ? double.NaN : value)]);
        return Words.Guarded.Length > 0
            && model.Relevance.Actions.Any(action => !Words.Allows(action, at) && Words.Numbers.Any(model[action].Acts));
    }

    private static MeasureRange? RangeDeclared(Vocabulary words, int v) => words.Variables[v].Argument is { } argument
        ? new(argument.Name, argument.Min, argument.Max)
        : words.Task.Skill.Starts?.Ranges.FirstOrDefault(range => range.Measure == words.Variables[v].Measure!.Name);

    private IEnumerable<double> Read(int v) => Seen.Select(start => start.Values[v]).Where(double.IsFinite);

    private Spread? FindSpread(int v)
    {
        Scale readings = model.Calibration.Scales[v];
        double noise = model.Calibration.NoiseOfChange(v);
        if (RangeDeclared(Words, v) is { } range)
        {
            return Spread.Declared(range, readings, noise);
        }

        return Read(v).ToArray() is [_, ..] values
            ? Spread.Like(values, Words.Variables[v].Measure!, readings, noise, ventures: !model.Scenes.HasLostPart)
            : null;
    }
}
