namespace Knack.Plausibility;

/// <summary>All that play has read of one measure, and the norm that follows from it.</summary>
internal sealed class MeasureRecord(Measure measure)
{
    /// <summary>
    /// The opening lasts for so many starts. A start as common as one in three has then come up 96 times in 100.
    /// </summary>
    private const int OpeningStarts = 8;

    private readonly List<Sighting> sightings = [];
    private readonly RepeatRecord repeats = new();

    /// <summary>
    /// The pairs of readings of one situation. Each counts once, or a code that keeps coming would hide the noise.
    /// </summary>
    private readonly HashSet<(double First, double Second)> pairs = [];
    private int starts;

    /// <summary>The starts that play did not make by itself.</summary>
    private int resets;

    /// <summary>The norm's values, or null if they have to be worked out anew.</summary>
    private MeasureNorm? believed;
    private MeasureNorm? norm;
    private bool hasDoubts;

    public MeasureNorm Norm => norm ??= (believed ??= Weigh()) with
    {
        IsOpening = starts < OpeningStarts,
        KnowsFewResets = resets < OpeningStarts,
        NeverRepeats = believed.IsNoisy && repeats.NeverRepeats,
        ChangedBy = repeats.ChangedBy,
    };

    /// <summary>Takes in a rollout of play.</summary>
    /// <param name="rollout">The rollout, with its numbers as the robot gave them.</param>
    /// <param name="sensing">The sensing action that gives the measure.</param>
    public void Add(Rollout rollout, string sensing)
    {
        bool isTaught = rollout.BeganPrepared;
        Occasion afterReset = isTaught ? Occasion.Taught : Occasion.Start;
        Occasion occasion = rollout.BeganMade ? Occasion.Effect : afterReset;
        List<double> look = [];
        List<Step>? sinceReading = null;
        int before = sightings.Count;
        foreach (Step step in rollout.StepsWithSteering)
        {
            sinceReading?.Add(step);
            if (step.Kind is StepKind.Behave or StepKind.Basic)
            {
                AddLook(look, occasion);
                look = [];
                occasion = Occasion.Effect;
            }
            else if (step.Name == sensing && step.Reading is { } reading && measure.Allows(reading.Number(measure.Name)))
            {
                look.Add(reading.Number(measure.Name));
                repeats.Add(look[^1], RepeatRecord.MovesIn(sinceReading ?? []), wasDoubted: !reading.Familiar);
                sinceReading = [];
            }
        }

        AddLook(look, occasion);
        starts += sightings.Count > before && !isTaught ? 1 : 0;
        resets += sightings.Count > before && !isTaught && !rollout.BeganMade ? 1 : 0;
        norm = null;
    }

    private void AddLook(List<double> look, Occasion occasion)
    {
        bool isEarly = (occasion == Occasion.Start ? resets : starts) < OpeningStarts;
        sightings.AddRange(look.Select(value => new Sighting(value, look, occasion, isEarly)));
        if (look.Count > 1)
        {
            pairs.Add((look[0], look[1]));
        }

        // A lone number among those that are believed changes no verdict, unless it ends a spell of wild ones.
        bool isRoutine = look is [double value] && !isEarly && !hasDoubts && believed?.Values?.GapTo(value) == 0;
        if (look.Count > 0)
        {
            believed = isRoutine ? believed!.With(look[0]) : null;
        }
    }

    private MeasureNorm Weigh()
    {
        MeasureNorm blank = new(measure) { IsNoisy = 2 * pairs.Count(pair => pair.First != pair.Second) > pairs.Count };
        if (sightings.Count == 0)
        {
            return blank;
        }

        Stretch values = new Credence(sightings, blank).Believed();
        List<Sighting> within = sightings.FindAll(each => values.GapTo(each.Value) == 0);
        hasDoubts = within.Count < sightings.Count;
        return within.Aggregate(blank, (grown, sighting) => grown.With(sighting.Value));
    }
}
