using Knack.Learning.Guided.Evaluating;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>What each of some options is worth at each of some moments.</summary>
/// <param name="layout">The layout of the moments' memories.</param>
/// <param name="valueOf">Gives the value of one run that begins with an option. It uses the moment's memory up.</param>
/// <param name="triesOnce">Whether a run ends at its first try.</param>
internal sealed class ValueTable(Layout layout, Func<Moment, BoundRule, double> valueOf, bool triesOnce)
{
    /// <summary>The runs that value an option at one moment.</summary>
    private const int Repeats = 3;

    /// <summary>The number of the first of those runs, beyond all of the evaluator's.</summary>
    private const int FirstRun = 1 << 20;

    private readonly List<(BoundRule Option, List<double> Values)> rows = [];
    private readonly HashSet<string> known = [];

    public List<(Moment Moment, double Weight)> Moments { get; } = [];

    /// <summary>Rules without conditions.</summary>
    public Rule[] Options => [.. rows.Select(row => row.Option.Rule)];

    public void Add(Rule option)
    {
        known.Add(KeyOf(option));
        AddRow(option);
    }

    /// <summary>Adds an option unless it has the same already.</summary>
    public bool AddNew(Rule option)
    {
        bool isNew = known.Add(KeyOf(option));
        if (isNew)
        {
            AddRow(option);
        }

        return isNew;
    }

    public void Add(Moment moment, double weight)
    {
        Moments.Add((moment, weight));
        rows.ForEach(row => row.Values.Add(ValueOf(moment, row.Option)));
    }

    /// <summary>The most that any option is worth at a moment.</summary>
    public double BestAt(int moment) => rows.Max(row => row.Values[moment]);

    /// <summary>The options that end in a look, the best at a moment first.</summary>
    public BoundRule[] LookingAt(int moment) =>
    [
        .. from row in rows
           where row.Option.Rule.LookAgainAfter is not null
           orderby row.Values[moment] descending
           select row.Option,
    ];

    /// <summary>By option and moment, the value times the moment's weight.</summary>
    public double[][] Weighted() => [.. rows.Select(row => Weighted(row.Values))];

    private static string KeyOf(Rule option) => new RulePolicy([option]).Json;

    private void AddRow(Rule option)
    {
        BoundRule bound = new(option, layout);
        rows.Add((bound, [.. Moments.Select(each => ValueOf(each.Moment, bound))]));
    }

    private double[] Weighted(List<double> values) => [.. values.Select((value, i) => Moments[i].Weight * value)];

    private double ValueOf(Moment moment, BoundRule option)
    {
        int repeats = option.Steps.Length == 0 && triesOnce ? 1 : Repeats;
        double sum = 0;
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            Moment again = moment with { Memory = moment.Memory.Copy(), Run = FirstRun + Repeats * moment.Run + repeat };
            sum += valueOf(again, option);
        }

        return sum / repeats;
    }
}
