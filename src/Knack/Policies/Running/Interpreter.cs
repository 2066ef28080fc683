namespace Knack.Policies;

/// <summary>
/// Carries out a policy: look, choose a rule, follow it, and again. Runs, play, replays and simulations all go through this. It
/// goes on from whatever its memory holds, so the readings of a look that is under way are not taken again.
/// </summary>
internal sealed class Interpreter(BoundPolicy policy, RunMemory memory)
{
    /// <summary>The sensing action without which no rule can be chosen, if there is one.</summary>
    private int? needed;

    /// <summary>The rule that the latest readings chose, or null if they chose none.</summary>
    public BoundRule? Chosen { get; private set; }

    /// <summary>That rule's place in the policy. It is -1 if there is none, and for a rule that was given to go first.</summary>
    public int ChosenIndex { get; private set; } = -1;

    /// <summary>Whether the latest readings led to a rule that declines, or to no rule although nothing was missing.</summary>
    public bool HasNoWay { get; private set; }

    public DeclineReason WhyDeclined { get; private set; }

    private int ReadingsLeft => policy.Policy.MaxReadings - memory.ReadingsUsed;

    /// <summary>A move is recorded in the memory when the instruction after it is asked for.</summary>
    /// <param name="first">A rule to follow at once, whatever its conditions. Nothing is read for it.</param>
    public IEnumerable<Instruction> Instructions(BoundRule? first = null)
    {
        while (memory.TriesUsed < policy.Policy.MaxTries)
        {
            Choose(first);
            first = null;
            while (needed is { } sensor && CanRead(sensor))
            {
                do
                {
                    int used = memory.ReadingsUsed;
                    yield return Instruction.Sense(sensor);
                    RequireReadingSince(used);
                }
                while (ReadingsLeft > 0 && !IsReadEnough(sensor));

                if (!memory.HasRead(sensor))
                {
                    HasNoWay = false;
                    WhyDeclined = DeclineReason.WildReading;
                    yield return Instruction.Decline(sensor);
                    yield break;
                }

                Choose(null);
            }

            HasNoWay = Chosen?.Rule.Declines ?? needed is null;
            if (Plan() is not { } move)
            {
                yield return Instruction.Decline(needed);
                yield break;
            }

            int count = CountBeforeLook(move);
            for (int made = 0; made < count; made++)
            {
                yield return Instruction.Make(move, endsLook: made == 0);
                memory.Record(move);
                move = move.Next!;
            }
        }
    }

    private void Choose(BoundRule? given)
    {
        if (given is not null)
        {
            Chosen = given;
            ChosenIndex = -1;
            needed = null;
            return;
        }

        ChosenIndex = policy.Choose(memory, out needed);
        Chosen = ChosenIndex < 0 ? null : policy.Rules[ChosenIndex];
    }

    /// <summary>A first reading is asked for even under a grasp, so that its refusal is recorded.</summary>
    private bool CanRead(int sensor) =>
        ReadingsLeft > 0
        && !policy.Layout.IsArgument(sensor)
        && (memory.LastMove is null || !memory.Holding || policy.Layout.Sensing[sensor].SuitsGrasp);

    /// <summary>One reading is kept for each sensing action that has none yet.</summary>
    private bool IsReadEnough(int sensor) =>
        memory.HasRead(sensor) && (memory.LeadOf(sensor) >= policy.LeadOf(sensor) || ReadingsLeft <= policy.CountUnread(memory));

    private void RequireReadingSince(int used)
    {
        if (memory.ReadingsUsed == used)
        {
            throw new InvalidOperationException("The memory was not told what the sensing action found.");
        }
    }

    /// <returns>The moves up to the next try, or null if the run declines.</returns>
    private PlannedMove? Plan()
    {
        if (HasNoWay)
        {
            return Decline(DeclineReason.NoWay);
        }

        if (Chosen is not null && ChosenIndex < 0 && !Chosen.HasValues(memory))
        {
            return Decline(DeclineReason.Undefined);
        }

        PlannedMove? moves = Chosen is null ? memory.LastMove?.Rest : MovesOf(Chosen);
        if (moves is null)
        {
            return Decline(memory.HasRead(needed!.Value) ? DeclineReason.NotMeasured : DeclineReason.NoReadingLeft);
        }

        bool isTooLong = memory.BehavioursUsed > 0 && memory.BehavioursUsed + moves.Count > Skill.MaxBehaviours;
        return isTooLong ? Decline(DeclineReason.TooLong) : moves;
    }

    private PlannedMove? Decline(DeclineReason why)
    {
        WhyDeclined = why;
        return null;
    }

    /// <summary>All values are fixed now, since the readings are gone after the first move.</summary>
    private PlannedMove MovesOf(BoundRule rule)
    {
        PlannedMove moves = new(rule.Basic, rule.Basic.Values(memory), null);
        for (int place = rule.Steps.Length - 1; place >= 0; place--)
        {
            BoundCall step = rule.Steps[place];
            if (!policy.Skips(step, memory))
            {
                moves = new(step, step.Values(memory), moves);
            }
        }

        return moves;
    }

    /// <summary>A rule that has no step left before its look goes straight on to its try.</summary>
    private int CountBeforeLook(PlannedMove moves)
    {
        if (Chosen?.Rule.LookAgainAfter is not { } after)
        {
            return moves.Count;
        }

        int count = 0;
        for (int place = 0; place < after && place < Chosen.Steps.Length; place++)
        {
            count += policy.Skips(Chosen.Steps[place], memory) ? 0 : 1;
        }

        return count > 0 ? count : moves.Count;
    }
}
