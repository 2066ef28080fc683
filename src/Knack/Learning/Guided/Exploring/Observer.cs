using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided.Exploring;

/// <summary>Decides what a rollout that explores reads and when, and keeps track of where it stands.</summary>
internal sealed class Observer
{
    /// <summary>The most readings of one variable between two moves.</summary>
    private const int MostReadings = 3;

    /// <summary>The chance that a variable which is not watched is read before a try.</summary>
    private const double GlanceChance = 0.7;

    private readonly WorldModel model;
    private readonly RolloutInProgress rollout;
    private readonly Random random;
    private readonly Tracker tracker;
    private readonly DeadEndWatch deadEnd;
    private readonly Func<WorldModel> updated;

    /// <summary>The place of this try's first step among the rollout's.</summary>
    private readonly int began;
    private int tracked;

    /// <summary>The variables that are watched, each with its sensing action.</summary>
    private Dictionary<int, int> sensorOf = [];

    public Observer(WorldModel model, RolloutInProgress rollout, Random random)
    {
        (this.model, this.rollout, this.random) = (model, rollout, random);
        (tracker, deadEnd, updated) = model.Follow(rollout);
        tracked = began = rollout.Taken.FindLastIndex(step => step.Kind == StepKind.Check) + 1;
    }

    /// <summary>The situation as far as it has been read.</summary>
    public Situation Here
    {
        get
        {
            CatchUp();
            return tracker.Situation;
        }
    }

    /// <summary>The model with what this rollout has shown so far.</summary>
    public WorldModel Model => updated();

    /// <summary>Whether the latest step was a reading with a wild number, or with none at all.</summary>
    public bool IsBlind => rollout.Steps is [.., { EndsBlind: true }];

    public double DeadEndChance => deadEnd.Chance;

    public IEnumerable<int> WatchedStates => Words.Named.Intersect(sensorOf.Keys);

    private Vocabulary Words => model.Words;

    private SensorModel Calibration => model.Calibration;

    /// <summary>It matters only to a policy that could read again.</summary>
    private bool SeemsToSlip => Words.Task.Skill.MaxReadings > 1
        && model.Relevance.Actions.Any(action => model[action].Firm < 0.5);

    /// <summary>Chooses what to watch, and reads the start.</summary>
    public IEnumerable<Move> Begin(bool all, double hope, bool isStranded)
    {
        int[] read = [.. rollout.Steps.Skip(began).Where(step => step.Kind == StepKind.Sense)
            .Select(step => Words.SensorNamed(step.Name))];
        sensorOf = new SensorChoice(model, random).Draw(read, all, hope, isStranded);
        return Recalibrate().Concat(Watch(always: true));
    }

    /// <summary>Watches these variables and no others, each with its best sensing action.</summary>
    public void WatchOnly(IEnumerable<int> variables) => sensorOf = variables.Distinct()
        .Select(v => (Variable: v, Sensor: new SensorChoice(model, random).Best(v)))
        .Where(each => !Calibration.IsUseless(each.Sensor))
        .ToDictionary();

    /// <summary>Reads again, up to so many times, while a watched number is missing.</summary>
    public IEnumerable<Move> ReadMissing(int times)
    {
        foreach ((int v, int sensor) in sensorOf.Where(each => each.Key >= Words.Named.Length && CanRead(each.Value)))
        {
            while (double.IsNaN(Here.Values[v]) && tracker.TimesRead(v) <= times)
            {
                yield return Move.Sense(Words.Sensors[sensor].Name);
            }
        }
    }

    /// <summary>Reads each watched variable that is in doubt.</summary>
    /// <param name="always">Whether to read a named state once even if it is not.</param>
    public IEnumerable<Move> Watch(bool always)
    {
        // A look that gives nothing at all ends the rollout, and would not tell why the numbers are missing.
        always |= Calibration.BlindSpots.AreKnown;
        foreach ((int v, int sensor) in sensorOf.OrderBy(each => Calibration.Preconditions(each.Value).Any()))
        {
            while (Here is var here && CanRead(sensor) && tracker.TimesRead(v) is < MostReadings and int times
                && (v < Words.Named.Length
                    ? Calibration.IsInformative(sensor, here)
                        && ((always && times == 0) || tracker.Beliefs[v].Max() < Settings.Sure)
                    : times == 0))
            {
                yield return Move.Sense(Words.Sensors[sensor].Name);
            }
        }

        CatchUp();
        tracker.Learn();
    }

    /// <summary>
    /// Before a try, the variables that may yet matter are read too, so that its outcome tells about them. A policy that looks
    /// again also has to know whether a step that seems to change nothing does show after all.
    /// </summary>
    public IEnumerable<Move> BeforeTry(Stakes stakes)
    {
        double slack = Words.Task.Skill.MaxReadings > 1 ? 0 : Settings.MissChance;
        bool fallsShort = stakes.Standing < Words.Task.Skill.TargetSuccess - slack;
        bool looksAgain = Words.Task.Skill.MaxReadings > 1 && Words.Named.Length > 1;
        return (looksAgain ? Watch(always: true) : []).Concat(
            from sensor in Words.Variables.Index()
                .Where(each => !sensorOf.ContainsKey(each.Index) && (fallsShort || model.Goal.Share(each.Index) > 0))
                .Select(each => each.Item.Sensors.MaxBy(Calibration.Accuracy)).Distinct().ToList()
            where CanRead(sensor) && (!Calibration.IsUseless(sensor) || model.Relevance.Variables.Length == 0)
                && random.NextDouble() < GlanceChance
            select Move.Sense(Words.Sensors[sensor].Name));
    }

    /// <summary>
    /// Reads twice, which tells how a sensing action errs: at first for numbers, and now and then for one that is doubted.
    /// </summary>
    private IEnumerable<Move> Recalibrate() =>
        from sensor in Enumerable.Range(0, Words.Readable)
            .OrderBy(sensor => Calibration.Preconditions(sensor).Any()).ToList()
        let repeats = Calibration.Repeats[sensor]
        where IsDoubted(sensor)
            ? Words.Sensors[sensor].Confusion is null && random.NextDouble() < 2 * Settings.PriorTrials / (1 + repeats)
            : Words.Sensors[sensor].Measures is not null && sensorOf.ContainsValue(sensor) && repeats < Settings.PriorTrials
        from time in Enumerable.Range(0, 2)
        where Here is not null && tracker.TimesRead(Words.ReadBy[sensor][0]) < 2
        select Move.Sense(Words.Sensors[sensor].Name);

    /// <summary>Many faults or slips cast doubt too, since a misreading looks like one.</summary>
    private bool IsDoubted(int sensor) => Calibration.IsUseless(sensor) || (sensorOf.ContainsValue(sensor)
        && (Calibration.Accuracy(sensor) < Settings.Sure || Calibration.Preconditions(sensor).Any()
            || ((model.FaultRate > 1 - Settings.Sure || SeemsToSlip) && Words.Sensors[sensor].Measures is null)));

    private bool CanRead(int sensor) => sensor < Words.Readable && (!rollout.Holding || Words.Sensors[sensor].SuitsGrasp);

    private void CatchUp()
    {
        for (; tracked < rollout.Steps.Count; tracked++)
        {
            if (rollout.Steps[tracked] is { Kind: StepKind.Sense, Reading: { } reading } read)
            {
                tracker.Read(Words.SensorNamed(read.Name), reading);
            }
            else if (rollout.Steps[tracked] is { Kind: StepKind.Behave } move)
            {
                tracker.Move(move);
            }
        }
    }
}
