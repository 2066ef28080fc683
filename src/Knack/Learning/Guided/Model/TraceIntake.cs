using System.Collections.Immutable;

namespace Knack.Learning.Guided.Model;

/// <summary>Gathers what further rollouts add to a model, which itself never changes.</summary>
/// <param name="earlier">The model before them.</param>
/// <param name="effects">A copy of its effects, which is updated in place.</param>
/// <param name="costs">A copy of its costs, which is updated in place.</param>
internal sealed class TraceIntake(WorldModel earlier, Effects[] effects, ActionCosts costs)
{
    /// <summary>A miss tells where the basic behaviour does not work only if the states were known this surely.</summary>
    private const double SurenessToBlame = 0.85;

    /// <summary>Sureness rests on the prior rate of faults, and a cell may be better. So only this share is excused.</summary>
    private const double ShareExcused = 0.5;

    /// <summary>Excuses are not saved up beyond this, or they would hide a slump.</summary>
    private const double MostExcuses = 2;

    /// <summary>The misses that unwatched slips must have caused so far, less those that have been excused.</summary>
    public required double Excuses { get; set; }

    public required ImmutableList<Trial> Tries { get; set; }

    /// <summary>By action, the uses that another project's robot made.</summary>
    public required int[]? BorrowedUses { get; set; }

    public ImmutableList<Situation> Starts { get; private set; } = earlier.Starts;

    public ImmutableList<(Situation Before, Situation After)> Misses { get; private set; } = earlier.Misses;

    public Scenes Scenes { get; private set; } = earlier.Scenes;

    public DeadEnds DeadEnds { get; private set; } = earlier.DeadEnds;

    private Vocabulary Words => earlier.Words;

    public void Add(Trace trace, DeadEndWatch deadEnd)
    {
        Situation given = Words.Given(trace.Rollout.Arguments);
        Tracker tracker = new(Words, earlier.Calibration, effects, deadEnd, given) { KeepsOnlyChanges = trace.IsDated };
        Situation first = Replay(trace, tracker);
        Trial? trial = null;
        double expected = Words.Numbers.Length > 0 ? 0 : RateSoFar(tracker.Situation);
        if (trace.Succeeded is { } hit && (hit || !(trace.IsDated || deadEnd.Chance > Settings.Sure)))
        {
            trial = TrialOf(trace, tracker, hit);
            Tries = Tries.Add(trial);
        }

        if (Words.Task.Skill.Undo is not null)
        {
            Scenes = Scenes.With(trace, first, trial);
        }

        DeadEnds = deadEnd.Conclude(DeadEnds, trace.Succeeded, expected);
        costs.Add(trace.IsRetry || trace.MakesStart ? [] : trace.Rollout.AllSteps);
        if (trace.IsBorrowed)
        {
            BorrowedUses = [.. effects.Select(each => each.Uses.Count), Tries.Count];
        }
    }

    /// <returns>The situation at the first look.</returns>
    private Situation Replay(Trace trace, Tracker tracker)
    {
        Situation? first = null;
        foreach ((int index, Look look) in trace.Looks.Index())
        {
            look.Readings.ForEach(each => tracker.Read(each.Sensor, each.Reading));
            if (index == 0)
            {
                first = tracker.Situation with { Last = null };
                AddFirstLook(trace, tracker);
            }

            if (look.Move is { Kind: StepKind.Behave } step)
            {
                tracker.Move(step);
            }
            else
            {
                tracker.Learn();
            }
        }

        return first!;
    }

    private void AddFirstLook(Trace trace, Tracker tracker)
    {
        if (trace.IsStart)
        {
            Starts = Starts.Add(tracker.Situation with { Last = null });
        }

        if (trace.IsRetry && !Tries.IsEmpty)
        {
            Misses = Misses.Add((Tries[^1].At, tracker.Situation));
        }
    }

    private Trial TrialOf(Trace trace, Tracker tracker, bool hit)
    {
        double[] parameters = Words.TriedIn(trace.Looks[^1].Move!);

        // After a grasp the state may never be surer. To excuse those misses would have them repeated for ever.
        double sureness = Math.Min(tracker.Sureness, SurenessOfNumbers(trace));
        bool isInDoubt = sureness < SurenessToBlame && !tracker.Situation.Holding;
        bool isExcused = isInDoubt ? !hit : SettleExcuse(hit, sureness);
        bool isTaught = trace.Rollout.BeganPrepared && !trace.IsRetry && trace.Looks.Count == 1;
        return new(tracker.Situation, parameters, hit)
        {
            IsExcused = isExcused,
            IsTaught = isTaught,
            IsRetry = trace.IsRetry,
            Score = trace.Score is { } score ? Math.Clamp(score, -Measure.Largest, Measure.Largest) : null,
        };
    }

    /// <summary>
    /// Beside each success after an unwatched move, some share of a miss is due to a slip. Such misses would lower the basic
    /// behaviour's rate, and the drawn worlds would then count them twice.
    /// </summary>
    /// <returns>Whether this try is such a miss.</returns>
    private bool SettleExcuse(bool hit, double sureness)
    {
        if (hit)
        {
            Excuses = Math.Min(MostExcuses, Excuses + ShareExcused * (1 / sureness - 1));
            return false;
        }

        bool isExcused = sureness < 1 && Excuses >= 1;
        Excuses -= isExcused ? 1 : 0;
        return isExcused;
    }

    /// <summary>The chance that no move has gone astray since the last reading.</summary>
    private double SurenessOfNumbers(Trace trace)
    {
        int unwatched = Enumerable.Reverse(trace.Looks).TakeWhile(look => look.Readings.Count == 0).Count();
        return Words.Numbers.Length == 0 ? 1 : Math.Pow(1 - Settings.FaultRate, unwatched);
    }

    /// <summary>The success rate of the tries in these states, with half a failure more counted.</summary>
    private double RateSoFar(Situation at)
    {
        List<Trial> alike = [.. Tries.Where(trial => trial.At.Agrees(at, Words.Named))];
        return alike.Count(trial => trial.Hit) / (alike.Count + 0.5);
    }
}
