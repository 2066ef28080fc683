namespace Knack;

/// <summary>
/// Builds a skill's haptic database in rounds of one recording a state, so that drift falls on all states alike.
/// </summary>
internal sealed class Collector(HapticDatabase database, Journal journal, Rig rig, AgentOptions options)
{
    private const int MostFailedCycles = 3;

    private readonly List<Step> unbilled = [];

    /// <summary>
    /// Yields after each recording is stored. It goes on from whatever the journal holds, so it may be left at any point.
    /// </summary>
    public async IAsyncEnumerable<HapticEntry> CollectAsync(Skill skill, Behaviour? cycle)
    {
        int failedCycles = 0;
        while (NextRound(skill) is [_, ..] round)
        {
            int? current = null;
            foreach ((int state, SensingAction action) in round)
            {
                // Sensing may disturb the object, so without a cycle each recording gets a reset of its own. With one, each
                // round does, so that a slip of the cycling behaviour mislabels no more than that round.
                if (cycle is null || current is null)
                {
                    current = cycle is null ? state : 0;
                    rig.Reseed(SeededRandom.Derive(options.Seed, -1 - journal.Haptics.Count));
                    await rig.ResetAsync(skill.Name, skill.States[current.Value], unbilled);
                }

                while (current < state && await rig.BehaveAsync(cycle!, StepKind.Behave, StepPurpose.Preparation, unbilled))
                {
                    current++;
                }

                if (current < state)
                {
                    if (++failedCycles == MostFailedCycles)
                    {
                        throw new RobotFaultException(
                            $"'{cycle!.Name}' was cut short {failedCycles} times while collecting "
                            + $"({unbilled[^1].Reason}). Check the cell.");
                    }

                    break;
                }

                yield return await RecordAsync(skill, action, skill.States[state]);
            }
        }
    }

    private List<(int State, SensingAction Action)> NextRound(Skill skill) =>
    [
        .. database.Of(skill)
            .SelectMany(sense => database.Wanted(skill, sense, options.Learner != Learners.Paper)
                .Select(state => (State: skill.States.TakeWhile(other => other != state).Count(), sense.Action)))
            .OrderBy(wanted => wanted.State),
    ];

    private async ValueTask<HapticEntry> RecordAsync(Skill skill, SensingAction action, string state)
    {
        Recording recording = Sense.RecordingIn(await rig.SenseAsync(action.Name, StepPurpose.Preparation, unbilled), action);
        IReadOnlyList<string> needed = action.Channels
            ?? journal.Entries(skill.Name, action.Name).FirstOrDefault()?.Recording.Value.Channels ?? [];

        try
        {
            // One recording that lacks a channel would keep the whole database from training.
            new ChannelSet(needed).ColumnsIn(recording);
        }
        catch (InputException error)
        {
            throw new RobotFaultException(
                $"The recording of '{action.Name}' cannot be used. {error.Cause} "
                + $"If the sensor was changed, forget the old recordings with 'knack forget {action.Name}'.", error);
        }

        HapticEntry entry = new(skill.Name, action.Name, state, new(recording), Cost.Of(unbilled));
        journal.Add([entry]);
        unbilled.Clear();
        return entry;
    }
}
