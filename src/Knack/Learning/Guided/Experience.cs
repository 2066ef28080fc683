using Knack.Learning.Guided.Judging;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Guided;

/// <summary>
/// A skill's rollouts, and the model that they give. The model depends on the rollouts alone, not on when it is asked for: it is
/// built afresh at fixed counts, and between those takes in the rollouts that had something to teach.
/// </summary>
internal sealed class Experience(LearningTask task)
{
    /// <summary>A fresh model takes the latest rollouts, and so many earlier ones that explored.</summary>
    private const int Latest = 300, EarlierExperiments = 500;

    /// <summary>
    /// Of the successes from before a change, so many of each sort are kept. Few, so that new failures overrule them.
    /// </summary>
    private const int KeptOfSort = 2;

    /// <summary>Where play makes its own starts, so many of the latest real ones are kept, however old they are.</summary>
    private const int KeptResets = 40;

    /// <summary>Of another project's trials of a policy, only those among so many latest rollouts are borrowed.</summary>
    private const int LatestBorrowed = Latest / 3;

    /// <summary>The next fresh model is due when the rollouts have grown by one in so many, or by the longest wait.</summary>
    private const int GrowthDivisor = 8, LongestWait = 64;

    private readonly List<Rollout> rollouts = [];
    private readonly ChangeWatch changes = new();
    private readonly PriorCheck prior = new();
    private (int From, int Until, WorldModel Model)? built;
    private (int Count, WorldModel Model)? fitted;
    private int fresh;
    private int nextFresh = 1;

    /// <summary>The count of rollouts up to the last one that had something to teach.</summary>
    private int taught;

    public Vocabulary Words => field ??= new(task);

    public IReadOnlyList<Rollout> Rollouts => rollouts;

    /// <summary>The place of the first rollout since the cell last changed.</summary>
    public int Since => changes.Since;

    /// <summary>
    /// The robot actions of exploring since the policy, the cell or the skill's parts last changed.
    /// </summary>
    public int ExploredInVain { get; private set; }

    /// <summary>The notes of the policies that play has had, latest last, each with its number of trials.</summary>
    public List<(string Id, int Trials)> Policies { get; } = [];

    public Rollout? LastPlayed { get; private set; }

    /// <summary>
    /// The model that the search works in, and the latest rollout in it. A search over numbers takes far longer than one over
    /// named states, so it waits for the next fresh model.
    /// </summary>
    public (WorldModel Model, Rollout? Latest) ForSearch => Words.Numbers.Length > 0
        ? (FreshModel, rollouts.ElementAtOrDefault(fresh - 1))
        : (Model, rollouts.ElementAtOrDefault(Math.Max(fresh, taught) - 1));

    /// <summary>Whether another project's rollouts are in the model.</summary>
    public bool UsesPrior => prior.Holds && task.Prior.Value.Count > 0;

    public WorldModel Model
    {
        get
        {
            int until = Math.Max(fresh, taught);
            (int done, WorldModel model) = built is { } known && known.From == fresh
                ? (known.Until, known.Model)
                : (fresh, FreshModel);
            if (done != until)
            {
                model = new(model, rollouts[done..until].SelectMany(TracesOf));
            }

            built = (fresh, until, model);
            return model;
        }
    }

    private WorldModel FreshModel
    {
        get
        {
            if (fitted?.Count != fresh)
            {
                fitted = (fresh, ModelFitter.Fit(Words, TracesForFreshModel()));
            }

            return fitted.Value.Model;
        }
    }

    public void Add(Rollout rollout)
    {
        changes.Add(rollout, rollouts.Count);
        rollouts.Add(rollout);
        bool followed = rollout.Policy is { Followed: true };
        bool refutesPrior = prior.Add(rollout) && task.Prior.Value.Count > 0;
        bool showsChange = changes.Noticed == rollouts.Count;
        if (!followed || rollout.Outcome != Outcome.Success || ShowsRealStart(rollout))
        {
            taught = rollouts.Count;
        }

        if (rollouts.Count >= nextFresh || showsChange || refutesPrior)
        {
            fresh = rollouts.Count;
            nextFresh = fresh + Math.Clamp(fresh / GrowthDivisor, 1, LongestWait);
        }

        if (showsChange)
        {
            ExploredInVain = 0;
        }

        if (!rollout.IsRun)
        {
            NotePlay(rollout, followed);
        }
    }

    private static string SortOf(Rollout rollout) =>
        $"{rollout.Outcome} {string.Join(' ', rollout.Steps.Select(step => step.Reading?.State ?? step.Name))}";

    /// <summary>Counts a rollout towards its sort, and tells whether there was still room for it.</summary>
    private static bool TryKeep(Rollout rollout, Dictionary<string, int> sorts)
    {
        string sort = SortOf(rollout);
        sorts[sort] = sorts.GetValueOrDefault(sort) + 1;
        return sorts[sort] <= KeptOfSort;
    }

    private bool ShowsRealStart(Rollout rollout) => task.Skill.Undo is not null && !rollout.BeganMade;

    private void NotePlay(Rollout rollout, bool followed)
    {
        if (rollout.Setup.HasChangedSince(LastPlayed?.Setup))
        {
            ExploredInVain = 0;
        }

        LastPlayed = rollout;
        if (rollout.Policy is not { } note)
        {
            return;
        }

        int trials = followed ? 1 : 0;
        int place = Policies.FindLastIndex(each => each.Id == note.Id);
        if (place < 0)
        {
            ExploredInVain = 0;
        }
        else
        {
            trials += Policies[place].Trials;
            Policies.RemoveAt(place);
        }

        Policies.Add((note.Id, trials));
        ExploredInVain += followed ? 0 : rollout.Actions;
    }

    private IEnumerable<Trace> TracesOf(Rollout rollout) => Trace.Of(rollout, Words, task.Versions.IsOutdated(rollout));

    private List<Trace> TracesForFreshModel()
    {
        List<Trace> own = OwnTraces();
        return UsesPrior ? [.. BorrowedTraces(), .. own] : own;
    }

    /// <summary>They are chosen from the latest backwards, and returned in the order in which they happened.</summary>
    private List<Trace> OwnTraces()
    {
        List<Trace> traces = [];
        Dictionary<string, int> sorts = [];
        int earlier = 0;
        int realStarts = 0;
        for (int place = fresh - 1; place >= 0 && earlier < EarlierExperiments; place--)
        {
            Rollout rollout = rollouts[place];
            bool isLate = place >= fresh - Latest;
            bool explored = rollout.Policy is { Followed: false } || (rollout.Policy is null && place < EarlierExperiments);
            bool isRare = ShowsRealStart(rollout) && realStarts++ < KeptResets;
            if (isLate || explored || isRare)
            {
                earlier += isLate ? 0 : 1;
                bool isDated = place < Since || task.Versions.IsOutdated(rollout);
                if (!isDated || isRare || TryKeep(rollout, sorts))
                {
                    traces.AddRange(Trace.Of(rollout, Words, isDated).Reverse());
                }
            }
        }

        traces.Reverse();
        return traces;
    }

    private IEnumerable<Trace> BorrowedTraces()
    {
        int firstLate = task.Prior.Value.Count - LatestBorrowed;
        return task.Prior.Value
            .Where((rollout, place) => place >= firstLate || rollout.Policy is not { Followed: true })
            .TakeLast(EarlierExperiments)
            .SelectMany(rollout => Trace.Of(rollout, Words, isDated: Since > 0))
            .Select(trace => trace with { IsBorrowed = true });
    }
}
