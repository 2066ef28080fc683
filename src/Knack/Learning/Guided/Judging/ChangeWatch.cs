namespace Knack.Learning.Guided.Judging;

/// <summary>
/// Notices when the cell has changed: when a policy's trials, overall or from one start, begin to fare differently.
/// </summary>
internal sealed class ChangeWatch
{
    private readonly Dictionary<(string Policy, string? Start, bool IsMade), (RateChange Rate, List<int> Places)> series = [];
    private bool isOut;
    private bool hasMadeSeries;

    /// <summary>The place of the first rollout since the last change, or 0.</summary>
    public int Since { get; private set; }

    /// <summary>The number of rollouts when that was noticed, or 0.</summary>
    public int Noticed { get; private set; }

    public void Add(Rollout rollout, int place)
    {
        bool success = rollout.Outcome == Outcome.Success;

        // After an outage, the first success is a change as well.
        if (isOut && success)
        {
            Mark(place, place);
        }

        // A reset may bring another part, with which the self-made starts fare differently although the cell is the same.
        if (rollout.WasReset && hasMadeSeries)
        {
            series.Keys.Where(key => key.IsMade).ToList().ForEach(key => series.Remove(key));
            hasMadeSeries = false;
        }

        // A sensor that fails says nothing about the cell. What is known must outlast it, or a policy that reads nothing would
        // win.
        bool isTrial = rollout is { Policy.Followed: true, LostReading: null };
        string?[] starts = isTrial ? [null, $"{rollout.Sensing} {rollout.State}"] : [];
        foreach (string? start in starts)
        {
            (string, string?, bool) key = (rollout.Policy!.Id, start, rollout.BeganMade);
            (RateChange rate, List<int> places) = series[key] = series.GetValueOrDefault(key, (new(), []));
            hasMadeSeries |= rollout.BeganMade;
            places.Add(place);
            if (rate.Add(success) is var (trials, successes))
            {
                Mark(places[^trials], place);
                isOut = successes == 0;
                return;
            }
        }
    }

    private void Mark(int since, int place)
    {
        (Since, Noticed, isOut) = (since, place + 1, false);
        series.Clear();
    }
}
