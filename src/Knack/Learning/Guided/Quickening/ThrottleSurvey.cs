using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Quickening;

/// <summary>A setting to try, with the seconds a run that knowing more may save beyond the setting that is reached.</summary>
internal sealed record Probe(double Position, double Seconds);

/// <summary>
/// How far a throttle can be opened, as the runs at other settings show it. That needs no model of why they fail. The throttle
/// is opened by a modest step at a time, and then tried near the edge until that is known well enough.
/// </summary>
internal sealed class ThrottleSurvey
{
    /// <summary>A parameter that has never been varied is moved by this share of its range, to see what that does.</summary>
    private const double Nudge = 0.1;

    /// <summary>A range is looked at in so many steps.</summary>
    private const int Steps = 80;

    /// <summary>An experiment is made where this share of the usual rate is expected. A sure success would tell little.</summary>
    private const double KeptInExperiment = 0.7;

    private readonly Throttle throttle;
    private readonly Dial dial;
    private readonly List<(double Position, bool WentWell)> runs;

    /// <param name="throttle">The throttle.</param>
    /// <param name="later">The rollouts since a policy was first proven.</param>
    public ThrottleSurvey(Throttle throttle, IReadOnlyList<Rollout> later)
    {
        this.throttle = throttle;
        dial = throttle.Dial;
        List<(double Position, Rollout Rollout)> others = [..
            from rollout in later
            from position in throttle.PositionsIn(rollout).Take(1)
            where position < throttle.Used.Min || position > throttle.Used.Max
            select (position, rollout)];
        runs = [.. others.Select(each => (each.Position, throttle.WentWell(each.Rollout)))];
        Experiments = [.. others.Where(each => each.Rollout.Policy is { Followed: false }).Select(each => each.Rollout.Id)];
        (Reached, Next) = dial.HasChoices ? AmongChoices() : AlongRange();
    }

    public Throttle Throttle => throttle;

    /// <summary>The quickest setting at which runs are expected to go about as well as now, or null if none is quicker.</summary>
    public double? Reached { get; }

    /// <summary>Null if there is nothing left to try.</summary>
    public Probe? Next { get; }

    /// <summary>The numbers of the rollouts that were experiments with it.</summary>
    public IReadOnlyList<long> Experiments { get; }

    private double Span => dial.Max - dial.Min;

    /// <summary>Choices have no order, so each has a belief of its own.</summary>
    private (double? Reached, Probe? Next) AmongChoices()
    {
        HashSet<double> timed = [.. throttle.Timed];
        List<(double Choice, double Kept, double Saving)> others = [..
            from choice in Enumerable.Range(0, dial.Declared.Choices!.Count)
            where choice != throttle.Used.Min
            let own = runs.Where(run => run.Position == choice).Select(run => (1.0, run.WentWell))
            let kept = new EdgeBelief([0, 1], throttle.UsualRate, [.. own]).KeptAt(1)
            select ((double)choice, kept, timed.Contains(choice) ? throttle.Saving(choice) : throttle.Hoped)];
        (double reached, _, double saved) = others.FindAll(each => IsSafe(each.Kept)).DefaultIfEmpty().MaxBy(each => each.Saving);
        saved = Math.Max(0, saved);
        (double next, double chance, double saving) = others.MaxBy(each => each.Kept * (each.Saving - saved));
        return (saved > 0 ? reached : null, new(next, chance * (saving - saved)));
    }

    private (double? Reached, Probe? Next) AlongRange()
    {
        if (runs.Count == 0 && throttle.Timed.Max() - throttle.Timed.Min() < Nudge * Span / 2)
        {
            int roomier = dial.Max - throttle.Used.Max >= throttle.Used.Min - dial.Min ? 1 : -1;
            return (null, new(Beyond(Origin(roomier), roomier, Nudge), throttle.Hoped));
        }

        double SavingTowards(int side) => throttle.Saving(Beyond(Origin(side), side, Nudge));
        return Towards(SavingTowards(1) >= SavingTowards(-1) ? 1 : -1);
    }

    private (double? Reached, Probe? Next) Towards(int direction)
    {
        double origin = Origin(direction);
        double DistanceOf(double position) => direction * (position - origin) / Span;
        List<double> positions = [.. Enumerable.Range(0, Steps + 1)
            .Select(step => Short(dial.Min + Span * step / Steps))
            .Where(position => DistanceOf(position) > 0)
            .Distinct()
            .OrderBy(DistanceOf)
            .Prepend(origin)];
        Dictionary<double, double> savings = positions.ToDictionary(DistanceOf, throttle.Saving);
        List<(double Position, bool WentWell)> outward = runs.FindAll(run => DistanceOf(run.Position) > 0);
        EdgeBelief belief =
            new([.. savings.Keys], throttle.UsualRate, [.. outward.Select(run => (DistanceOf(run.Position), run.WentWell))]);

        // Neither a policy nor an experiment leaps far beyond what has worked.
        double furthest = outward.Where(run => run.WentWell).Select(run => run.Position).Append(origin).MaxBy(DistanceOf);
        IEnumerable<double> UpTo(double limit) => positions.TakeWhile(position => DistanceOf(position) <= DistanceOf(limit));
        double reached = UpTo(furthest)
            .Where(position => IsSafe(belief.KeptAt(DistanceOf(position))))
            .MaxBy(position => savings[DistanceOf(position)]);
        double next = UpTo(Beyond(furthest, direction, Settings.ModestShare))
            .Skip(1)
            .Where((position, place) => place == 0 || belief.KeptAt(DistanceOf(position)) >= KeptInExperiment)
            .LastOrDefault(origin);
        double saved = savings[DistanceOf(reached)];
        double open = belief.Mean(edge => Math.Max(0, savings[edge] - saved));
        return (reached == origin ? null : reached, next == origin ? null : new(next, open));
    }

    private static bool IsSafe(double kept) => kept >= 1 - Settings.Tolerance;

    private double Origin(int direction) => direction > 0 ? throttle.Used.Max : throttle.Used.Min;

    /// <summary>A position so far on by a share of the range, and at least by one of the parameter's steps.</summary>
    private double Beyond(double from, int direction, double share)
    {
        double byShare = Short(from + direction * share * Span);
        double byStep = dial.PositionOf(dial.ValueAt(from) + direction * (dial.Declared.Step ?? 0));
        return direction > 0 ? Math.Max(byShare, byStep) : Math.Min(byShare, byStep);
    }

    /// <summary>The nearest position within the range whose value has few digits.</summary>
    private double Short(double position)
    {
        double value = dial.ValueAt(position);
        double rounded = dial.Declared.IsLogarithmic ? Rounding.Round(value) : Rounding.Round(value, Span);
        return dial.PositionOf(dial.Declared.Nearest(rounded));
    }
}
