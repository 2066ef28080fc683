namespace Knack.Plausibility;

/// <summary>
/// Counts how often a measure has given the very number that it gave before. Where that hardly ever happens, it means that the
/// sensor has frozen. A sensor without noise repeats itself all the time, but still not after a move that always shows.
/// </summary>
internal sealed class RepeatRecord
{
    /// <summary>Fewer changes than this cannot show that a number never repeats.</summary>
    private const int FewestChanges = 20;

    /// <summary>So many changes make up for one repeat, so that one freeze does not end the watch for good.</summary>
    private const int ChangesPerRepeat = 100;

    private readonly Tally overall = new();
    private readonly Dictionary<string, Tally> byMoves = [];

    /// <summary>
    /// The numbers so far. If they come up again by chance, the sensor is coarse, and a repeat may be chance too.
    /// </summary>
    private readonly HashSet<double> met = [];
    private int recurrences;

    /// <summary>The tallies that a repeat which was taken for a freeze will count in, once the number changes again.</summary>
    private Tally[] thawing = [];

    /// <summary>
    /// Whether the latest number was wild when it first came. Its repeats then say nothing of the sensor's habits.
    /// </summary>
    private bool cameWild;
    private double last = double.NaN;

    public bool NeverRepeats => overall.HardlyRepeats && recurrences * ChangesPerRepeat <= overall.Changes;

    public IReadOnlyList<string> ChangedBy =>
        [.. byMoves.Where(each => each.Value.HardlyRepeats).Select(each => each.Key).Order(StringComparer.Ordinal)];

    /// <summary>Names the moves among the steps between two readings, or gives null if there are none.</summary>
    public static string? MovesIn(IEnumerable<Step> steps)
    {
        List<string> names = [.. steps.Where(step => step.Kind is StepKind.Behave or StepKind.Basic).Select(step => step.Name)];
        return names.Count == 0 ? null : string.Join('\n', names);
    }

    /// <param name="value">The next number.</param>
    /// <param name="moves">The moves since the last one within the same rollout, if there are any.</param>
    /// <param name="wasDoubted">Whether its reading was taken to be wild at the time.</param>
    public void Add(double value, string? moves, bool wasDoubted)
    {
        Tally[] tallies = moves is null ? [overall] : [overall, TallyOf(moves)];
        if (value != last)
        {
            Array.ForEach(thawing, tally => tally.Repeats++);
            Array.ForEach(tallies, tally => tally.Changes++);
            thawing = [];
            recurrences += wasDoubted || met.Add(value) ? 0 : 1;
            cameWild = wasDoubted;
        }
        else if (!wasDoubted)
        {
            Array.ForEach(tallies, tally => tally.Repeats++);
        }
        else if (thawing.Length == 0 && !cameWild)
        {
            thawing = tallies;
        }

        last = value;
    }

    private Tally TallyOf(string moves) => byMoves.TryGetValue(moves, out Tally? known) ? known : byMoves[moves] = new();

    private sealed class Tally
    {
        public int Changes { get; set; }

        public int Repeats { get; set; }

        public bool HardlyRepeats => Changes >= FewestChanges && Repeats * ChangesPerRepeat <= Changes;
    }
}
