namespace Knack.Learning.Guided.Model;

/// <summary>The conditions that a region may have: how likely each is, and how to draw one that fits a trial.</summary>
/// <param name="words">The task's variables and actions.</param>
/// <param name="calibration">The ranges and the noise of the measures.</param>
/// <param name="parameters">The parameters of what is attempted.</param>
/// <param name="moved">The measures that some behaviour is known to move.</param>
internal sealed class LiteralPrior(Vocabulary words, SensorModel calibration, IReadOnlyList<Dial> parameters, int[] moved)
{
    public Vocabulary Words => words;

    /// <summary>The range of each variable that is a number, and then of each parameter.</summary>
    public Scale[] Scales { get; } = [.. calibration.Scales, .. parameters.Select(each => each.Scale)];

    public int[] Dimensions { get; } = [.. words.Numbers, .. Enumerable.Range(words.Variables.Length, parameters.Count)];

    /// <summary>
    /// If the parameters are expected to follow one measure each: the variable that each is said to follow, or −1.
    /// </summary>
    public int[] Hinted { get; init; } = [];

    /// <summary>Gives the range in which a measure starts, if that is known.</summary>
    public Func<int, Scale>? RangeOfStarts { get; init; }

    public WindowPrior Windows => field ??= new(words, Scales, calibration.Noise, Dimensions, moved, Hinted, RangeOfStarts);

    private double[] Attention => field ??= [.. Dimensions.Select(dimension => Math.Sqrt(Windows.Odds[dimension]))];

    /// <summary>A dimension whose window to change. Those that likelier have one come more often.</summary>
    public int DrawDimension(Random random) => Dimensions[Draws.IndexAt(Attention, random.NextDouble())];

    /// <summary>
    /// The log odds for a region to have a condition on states or steps, given that it was drawn to fit one of its successes.
    /// </summary>
    public double LogOdds(Literal literal) => literal switch
    {
        InStates states => -states.States.Length * Math.Log(Math.Max(2, words.Variables[states.Variable].States!.Length)),
        After { Second: >= 0 } or OnHistory { Negated: true } => Math.Log(Settings.ConditionOdds * Settings.LongerChance),
        _ => Math.Log(Settings.ConditionOdds),
    };

    /// <summary>
    /// A condition that a success meets or, for one that rules something out, that a failure does not; or null.
    /// </summary>
    public Literal? Draw(Trial hit, Trial? miss, Random random) => random.Next(3) switch
    {
        0 when hit.At.Last is not null && random.Next(2) == 0 => History(hit.At, negated: false, random),
        0 => miss is null ? null : History(miss.At, negated: true, random),
        _ when words.Named.Length == 0 => History(hit.At, negated: false, random),
        _ => State(random.Next(words.Named.Length), hit.At),
    };

    /// <summary>The states that some successes had.</summary>
    public IEnumerable<Literal> StatesOf(IReadOnlyList<Trial> hits) => words.Named
        .Where(v => hits.All(hit => !double.IsNaN(hit[v])))
        .Select(Literal (v) => new InStates(v, [.. hits.Select(hit => (int)hit[v]).Distinct().Order()]));

    /// <summary>The conditions on one state or one behaviour that hold in a situation.</summary>
    public IEnumerable<Literal> Simple(Situation at)
    {
        List<PastStep> steps = [.. at.Steps.Where(step => step.Action < words.Basic)];
        return
        [
            .. words.Named.Select(v => State(v, at)).OfType<Literal>(),
            .. steps.Select(step => new After(step.Action)),
            .. from step in steps
               from v in words.Named
               where !double.IsNaN(step.Before.Values[v])
               select new AfterIn(step.Action, v, (int)step.Before.Values[v]),
            .. steps.Take(1).Select(step => new JustAfter(step.Action)),
        ];
    }

    /// <summary>
    /// A condition of the same sort that fits another success. A window lies around that as it did around its anchor.
    /// </summary>
    public Literal? Refit(Literal literal, Trial anchor, Trial hit, Random random) => literal switch
    {
        InWindow window => double.IsNaN(window.Offset(hit)) ? null : window with
        {
            Centre = hit[window.Dimension] - window.Offset(anchor),
            Links = [.. window.Links.Select(link => link with { Origin = hit[link.Partner] })],
        },
        _ when literal.Holds(hit.At, hit.Parameters) => literal,
        InStates states => State(states.Variable, hit.At),
        _ => History(hit.At, negated: false, random),
    };

    /// <summary>A small change that is as likely as its reverse, or null.</summary>
    public Literal? Tweak(Literal literal, Random random)
    {
        if (literal is not InStates(int variable, int[] states))
        {
            return null;
        }

        int state = random.Next(words.Variables[variable].States!.Length);
        return new InStates(variable, states.Contains(state) ? [.. states.Except([state])] : [.. states.Append(state).Order()]);
    }

    /// <summary>
    /// Whether another sensing action could stand in for one. Otherwise the blame would fall on trials that merely lack its
    /// reading.
    /// </summary>
    private bool HasRival(int action)
    {
        SensingProfile own = words.Sensors[action - words.ActionOfSensor(0)];
        bool TellsSame(SensingProfile other) => other.Measures is null && other.States.ToHashSet().SetEquals(own.States);
        bool readsOnce = words.Task.Skill.MaxReadings == 1;
        return words.Sensors.Take(words.Readable).Any(other => other != own && (readsOnce || TellsSame(other)));
    }

    private static InStates? State(int variable, Situation at) =>
        double.IsNaN(at.Values[variable]) ? null : new(variable, [(int)at.Values[variable]]);

    /// <summary>A sensing action can only do harm, and is blamed only where another could be used instead.</summary>
    private OnHistory? History(Situation at, bool negated, Random random)
    {
        List<PastStep> steps = [.. at.Steps.Where(step => step.Action < words.Basic || (negated && HasRival(step.Action)))];
        if (steps.Count == 0)
        {
            return null;
        }

        int place = random.Next(steps.Count), later = random.Next(place + 1), latest = random.Next(later + 1);
        (int action, int v) = (steps[place].Action, random.Next(Math.Max(1, words.Named.Length)));
        return random.Next(6) switch
        {
            0 or 1 when words.Named.Length > 0 && !double.IsNaN(steps[place].Before.Values[v]) =>
                new AfterIn(action, v, (int)steps[place].Before.Values[v], negated),
            2 when steps[0].Action < words.Basic || place == 0 =>
                steps.Find(step => step.Action < words.Basic) is { } last ? new JustAfter(last.Action, negated)
                    : null,
            3 when later < place && new[] { action, steps[later].Action, steps[latest].Action }.Max() < words.Basic =>
                new After(action, steps[later].Action, latest < later ? steps[latest].Action : -1, negated),
            _ => new After(action, Negated: negated),
        };
    }
}
