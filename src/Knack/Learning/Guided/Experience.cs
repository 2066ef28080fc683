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

    private readonly List<Rollout> rollouts = [];
    private readonly ChangeWatch changes = new();
    private readonly PriorCheck prior = new();
    private (int From, int Until, WorldModel Model)? built;
    private (int Count, WorldModel Model)? fitted;
    private int fresh, nextFresh = 1, taught;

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
            (int from, int done, WorldModel model) =
                built is { } known && known.From == fresh ? known : (fresh, fresh, FreshModel);
            built = (from, until, done == until ? model : new(model, rollouts[done..until].SelectMany(TracesOf)));
            return built.Value.Model;
        }
    }

    private WorldModel FreshModel
    {
        get
        {
            if (fitted?.Count != fresh)
            {
                fitted = (fresh, ModelFitter.Fit(Words, Select()));
            }

            return fitted.Value.Model;
        }
    }

    public void Add(Rollout rollout)
    {
        changes.Add(rollout, rollouts.Count);
        rollouts.Add(rollout);
        bool followed = rollout.Policy is { Followed: true }, refuted = prior.Add(rollout) && task.Prior.Value.Count > 0;
        taught = followed && rollout.Outcome == Outcome.Success ? taught : rollouts.Count;
        if (rollouts.Count >= nextFresh || changes.Noticed == rollouts.Count || refuted)
        {
            (fresh, nextFresh) = (rollouts.Count, rollouts.Count + Math.Clamp(rollouts.Count / 8, 1, 64));
        }

        bool isNew = !rollout.IsRun && rollout.Policy is { } note && !Policies.Exists(each => each.Id == note.Id);
        if (isNew || changes.Noticed == rollouts.Count || (!rollout.IsRun && rollout.Setup.Parts != LastPlayed?.Setup.Parts))
        {
            ExploredInVain = 0;
        }

        if (!rollout.IsRun)
        {
            Note(rollout, followed);
        }
    }

    private void Note(Rollout rollout, bool followed)
    {
        LastPlayed = rollout;
        if (rollout.Policy is { } note)
        {
            int place = Policies.FindLastIndex(each => each.Id == note.Id);
            Policies.Add((note.Id, (place < 0 ? 0 : Policies[place].Trials) + (followed ? 1 : 0)));
            Policies.RemoveRange(Math.Max(0, place), place < 0 ? 0 : 1);
            ExploredInVain += followed ? 0 : rollout.Actions;
        }
    }

    private IEnumerable<Trace> TracesOf(Rollout rollout) => Trace.Of(rollout, Words, task.Versions.IsOutdated(rollout));

    private List<Trace> Select()
    {
        static string Sort(Rollout rollout) =>
            $"{rollout.Outcome} {string.Join(' ', rollout.Steps.Select(step => step.Reading?.State ?? step.Name))}";
        (List<Trace> traces, Dictionary<string, int> sorts, int earlier) = ([], [], 0);
        for (int place = fresh - 1; place >= 0 && earlier < EarlierExperiments; place--)
        {
            Rollout rollout = rollouts[place];
            bool isLate = place >= fresh - Latest;
            if (isLate || rollout.Policy is { Followed: false } || (rollout.Policy is null && place < EarlierExperiments))
            {
                earlier += isLate ? 0 : 1;
                bool isDated = place < Since || task.Versions.IsOutdated(rollout);
                if (!isDated || (sorts[Sort(rollout)] = sorts.GetValueOrDefault(Sort(rollout)) + 1) <= KeptOfSort)
                {
                    traces.AddRange(Trace.Of(rollout, Words, isDated).Reverse());
                }
            }
        }

        IEnumerable<Rollout> borrowed = !UsesPrior ? [] : task.Prior.Value.Index()
            .Where(each => each.Index >= task.Prior.Value.Count - Latest / 3 || each.Item.Policy is not { Followed: true })
            .Select(each => each.Item).TakeLast(EarlierExperiments);
        traces.Reverse();
        IEnumerable<Trace> lent = borrowed.SelectMany(rollout => Trace.Of(rollout, Words, isDated: Since > 0));
        return [.. lent.Select(trace => trace with { IsBorrowed = true }), .. traces];
    }
}
