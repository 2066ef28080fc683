using Knack.Common;
using Knack.Control;
using Knack.Haptics;
using Knack.Journals;
using Knack.Perception;
using Knack.Rollouts;
using Knack.Skills;

namespace Knack.Play;

/// <summary>
/// Builds a skill's haptic database in rounds of one recording a state, so that drift falls on all states alike.
/// </summary>
internal sealed class Collector(HapticDatabase database, Journal journal, RobotDriver driver, AgentOptions options)
{
    private const int MostFailedCycles = 3;

    private readonly List<Step> unbilled = [];

    /// <summary>Is asked just before each reset. If it says no, collection ends there.</summary>
    public required Func<bool> AdmitsReset { get; init; }

    /// <summary>
    /// Yields after each recording is stored. It goes on from whatever the journal holds, so it may be left at any point.
    /// </summary>
    public async IAsyncEnumerable<HapticEntry> CollectAsync(Skill skill, Behaviour? cycle)
    {
        int failedCycles = 0;
        while (NextRound(skill) is [_, ..] round)
        {
            int? current = null;
            int recorded = journal.Haptics.Count;
            foreach ((int state, SensingAction action) in cycle is null ? Staggered(round) : round)
            {
                // Other cells may have finished the work meanwhile.
                if (journal.Haptics.Count != recorded++ && NextRound(skill) is [])
                {
                    yield break;
                }

                // Sensing may disturb the object, so without a cycle each recording gets a reset of its own. With one, each
                // round does, so that a slip of the cycling behaviour mislabels no more than that round.
                if (cycle is null || current is null)
                {
                    if (!AdmitsReset())
                    {
                        yield break;
                    }

                    current = cycle is null ? state : 0;
                    await ResetAsync(skill, skill.States[current.Value]);
                }

                while (current < state
                    && await driver.BehaveAsync(cycle!.With(null), StepKind.Behave, StepPurpose.Preparation, unbilled))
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

    private ValueTask ResetAsync(Skill skill, string state)
    {
        long seed = SeededRandom.Derive(CellNames.Seed(options.Seed, journal.Cell), -1 - journal.Haptics.Count);
        driver.Reseed(seed);
        SeededRandom random = new(SeededRandom.Derive(seed, 0));
        return driver.ResetAsync(new(skill.Name, state, SkillArguments.Draw(skill, isTaught: false, random)), unbilled);
    }

    private List<(int State, SensingAction Action)> NextRound(Skill skill) =>
    [
        .. database.Of(skill)
            .SelectMany(sense => database.Wanted(skill, sense, options.Learner != Learners.Paper)
                .Select(state => (State: skill.States.TakeWhile(other => other != state).Count(), sense.Action)))
            .OrderBy(wanted => wanted.State),
    ];

    /// <summary>Each named cell begins at a place of its own, so that cells at work together record different states.</summary>
    private IEnumerable<T> Staggered<T>(List<T> round)
    {
        int first = journal.Cell is null ? 0 : new SeededRandom(CellNames.Seed(options.Seed, journal.Cell)).Next(round.Count);
        return round.Skip(first).Concat(round.Take(first));
    }

    private async ValueTask<HapticEntry> RecordAsync(Skill skill, SensingAction action, string state)
    {
        Recording recording = Sense.RecordingIn(await driver.SenseAsync(action.Name, StepPurpose.Preparation, unbilled), action);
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

        HapticEntry entry = new(skill.Name, action.Name, state, new(recording), Cost.Of(unbilled))
        {
            Resets = unbilled.Count(step => step.Kind == StepKind.Reset),
        };
        journal.Add([entry]);
        unbilled.Clear();
        return entry;
    }
}
