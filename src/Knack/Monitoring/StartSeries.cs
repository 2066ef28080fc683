using Knack.Common;
using Knack.Plausibility;
using MathNet.Numerics.Statistics;

namespace Knack.Monitoring;

/// <summary>One reset, as one named state or measure shows it. A value that was not read is NaN.</summary>
/// <param name="Rollout">The number of the rollout that the reset began.</param>
/// <param name="LastStart">Where the rollout before it began.</param>
/// <param name="LastEnd">Where that rollout stood when it tried the basic behaviour.</param>
/// <param name="LastSucceeded">Whether that try succeeded.</param>
/// <param name="Start">Where the reset left things.</param>
internal readonly record struct Handover(long Rollout, double LastStart, double LastEnd, bool LastSucceeded, double Start)
{
    /// <summary>Whether that rollout ran any behaviour before the basic one.</summary>
    public bool LastPrepared { get; init; }
}

/// <summary>What one named state or measure read on either side of each reset. States are numbered.</summary>
internal sealed class StartSeries
{
    /// <summary>Two numbers are alike within this share of the range, or within so many median differences of a repeat.</summary>
    private const double AlikeShare = 0.05, AlikeRepeats = 4;

    /// <summary>A number that never moves by this share of its range at once only drifts, like the room's temperature.</summary>
    private const double JumpShare = 0.25;

    private readonly string sensing;
    private readonly Func<Reading, double> valueOf;
    private readonly double? period;
    private readonly double tolerance;

    private StartSeries(string sensing, Measure? measure, Func<Reading, double> valueOf, IReadOnlyList<Rollout> rollouts)
    {
        this.sensing = sensing;
        this.valueOf = valueOf;
        period = measure?.Period;
        Name = measure?.Name ?? sensing;
        IsNamed = measure is null;

        List<double> all = [.. rollouts.SelectMany(rollout => ValuesIn(rollout.Steps))];
        double range = all.Count == 0 ? 0 : Range(all);
        tolerance = IsNamed ? 0 : Math.Max(AlikeShare * range, AlikeRepeats * TypicalRepeat(rollouts));
        Jumps = IsNamed || all.Zip(all.Skip(1), Distance).Any(step => step > Math.Max(2 * tolerance, JumpShare * range));
        Handovers = [.. rollouts.GroupBy(rollout => rollout.Cell).SelectMany(HandoversOf).OrderBy(each => each.Rollout)];
    }

    public string Name { get; }

    public bool IsNamed { get; }

    /// <summary>Whether it changes in steps, as a thing does that is moved or put back.</summary>
    public bool Jumps { get; }

    /// <summary>The ordinary resets after which it was read, oldest first.</summary>
    public List<Handover> Handovers { get; }

    public static IEnumerable<StartSeries> Of(SensingProfile profile, IReadOnlyList<Rollout> rollouts)
    {
        if (profile.Measures is { } measures)
        {
            return measures.Select(
                measure => new StartSeries(profile.Name, measure, each => each.Number(measure.Name), rollouts));
        }

        Dictionary<string, double> numbers = profile.States.Index().ToDictionary(each => each.Item, each => (double)each.Index);
        double NumberOf(Reading reading) => reading.Familiar ? numbers.GetValueOrDefault(reading.State, double.NaN) : double.NaN;
        return numbers.Count < 2 ? [] : [new(profile.Name, null, NumberOf, rollouts)];
    }

    /// <summary>A value that was not read is like no other.</summary>
    public bool AreAlike(double one, double other) => Distance(one, other) <= tolerance;

    /// <summary>Whether two values are alike, or two numbers differ by little beside their distance from a third.</summary>
    public bool AreAlikeBeside(double one, double other, double third) =>
        AreAlike(one, other) || (!IsNamed && Distance(one, other) <= JumpShare * Distance(one, third));

    private double Distance(double one, double other) => Math.Abs(Period.Wrap(one - other, period));

    private double Range(List<double> values) =>
        period is { } turn ? Stretch.ArcAround(values, turn).Length : values.Max() - values.Min();

    private IEnumerable<double> ValuesIn(IEnumerable<Step> steps) => steps
        .Where(step => step.Name == sensing && step.Reading is not null)
        .Select(step => valueOf(step.Reading!))
        .Where(double.IsFinite);

    private List<double> FirstLook(Rollout rollout) => [.. ValuesIn(rollout.Opening)];

    private double StartOf(Rollout rollout) => FirstLook(rollout).FirstOrDefault(double.NaN);

    private double EndOf(Rollout rollout) =>
        ValuesIn(rollout.Steps.Reverse().TakeWhile(step => step.Kind != StepKind.Behave)).FirstOrDefault(double.NaN);

    private double TypicalRepeat(IReadOnlyList<Rollout> rollouts) => rollouts.Select(FirstLook)
        .Where(look => look.Count > 1)
        .Select(look => Distance(look[0], look[1]))
        .DefaultIfEmpty(0)
        .Median();

    private IEnumerable<Handover> HandoversOf(IEnumerable<Rollout> ofOneCell) =>
        from pair in ofOneCell.Zip(ofOneCell.Skip(1), (last, next) => (Last: last, Next: next))
        where !pair.Next.IsRun && pair.Next.Steps is [{ Kind: StepKind.Reset, Prepared: null }, ..]
        let start = StartOf(pair.Next)
        where !double.IsNaN(start)
        select new Handover(pair.Next.Id, StartOf(pair.Last), EndOf(pair.Last), pair.Last.Outcome == Outcome.Success, start)
        {
            LastPrepared = pair.Last.Preparation.Count > 0,
        };
}
