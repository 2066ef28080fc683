namespace Knack.Learning.Guided.Model;

/// <summary>
/// The posterior on where something works: the basic behaviour, another behaviour's effect, or a sensing action. It is a sample
/// of hypotheses, each a few regions of states, numbers, parameters and earlier steps.
/// </summary>
internal sealed class Domain
{
    private readonly (Hypothesis Hypothesis, double Weight)[] samples;

    /// <param name="prior">The conditions that a region may have.</param>
    /// <param name="trials">The trials.</param>
    /// <param name="earlier">The posterior on fewer of them, from which the sampler carries on.</param>
    public Domain(LiteralPrior prior, IReadOnlyList<Trial> trials, Domain? earlier = null)
    {
        Prior = prior;
        Trials = trials;

        // A miss may spoil the tries after it, so those count only until a first try has succeeded in the same named states.
        List<Trial> firstHits = [.. trials.Where(trial => trial is { Hit: true, IsRetry: false })];
        bool MayMislead(Trial trial) => trial.IsRetry && firstHits.Exists(hit => hit.At.Agrees(trial.At, prior.Words.Named));
        List<Trial> counted = [.. trials.Where(trial => !trial.IsExcused && !MayMislead(trial))];
        List<Hypothesis> drawn = trials.Any(trial => trial.Hit)
            ? new UnreadVariables(prior, counted).Sample(earlier?.samples[^1].Hypothesis)
            : [new([], 0)];
        samples = Merged(drawn);
        Variables = [.. Shares(literal => literal.Variables).Where(v => v < prior.Words.Variables.Length)];
        Histories = [.. Shares<OnHistory>(literal => literal is OnHistory history ? [history] : [])];
    }

    public LiteralPrior Prior { get; }

    public IReadOnlyList<Trial> Trials { get; }

    /// <summary>The hypotheses, whose weights add up to 1.</summary>
    public IReadOnlyList<(Hypothesis Hypothesis, double Weight)> Samples => samples;

    /// <summary>The variables that it may well depend on.</summary>
    public int[] Variables { get; }

    /// <summary>The conditions on earlier steps that it may well depend on.</summary>
    public OnHistory[] Histories { get; }

    public bool HasHit => samples[0].Hypothesis.Regions.Length > 0;

    /// <summary>The rate in the best region.</summary>
    public double Ceiling => HasHit ? samples.Sum(each => each.Weight * each.Hypothesis.Regions.Max(region => region.Rate)) : 1;

    /// <summary>The regions that most hypotheses agree on.</summary>
    public IReadOnlyList<Region> Consensus => field ??= Summarise(0.5);

    /// <summary>The regions to steer for, with every window that may well matter.</summary>
    public IReadOnlyList<Region> Aims => field ??= [.. Summarise(Settings.Relevant).Select(Centred)];

    /// <summary>Whether it misses too often for the skill even in its best region, so that a condition may be missing.</summary>
    public bool IsWeak => Prior.Words.Task.Skill is var skill
        && 1 - Math.Pow(1 - Ceiling, skill.MaxTries) < Math.Max(0.5, skill.TargetSuccess - Settings.Tolerance);

    /// <summary>Whether a situation lies in a region that most hypotheses agree on, if the parameters are chosen well.</summary>
    public bool Covers(Situation at) => Consensus.Any(region => region.HoldsButForParameters(at));

    public bool Covers(Situation at, double[] parameters) => Consensus.Any(region => region.Holds(at, parameters));

    /// <summary>The share of hypotheses of which something is true.</summary>
    public double ShareWhere(Func<Hypothesis, bool> holds) =>
        samples.Where(each => holds(each.Hypothesis)).Sum(each => each.Weight);

    /// <summary>The share of hypotheses that mention a variable.</summary>
    public double Share(int variable) => ShareWhere(hypothesis => hypothesis.Mentions(variable));

    /// <summary>The share of hypotheses that ask for a behaviour to have run.</summary>
    public double ShareNeeding(int action) => ShareWhere(hypothesis => hypothesis.Needs(action));

    /// <summary>The share of hypotheses by which some values of the parameters would do, if all else were right.</summary>
    public double ShareAccepting(Situation at, double[] parameters) =>
        ShareWhere(hypothesis => hypothesis.Regions.Any(region => region.Accepts(at, parameters)));

    /// <summary>A region of some hypothesis, or null if nothing has succeeded.</summary>
    public Region? Draw(Random random) =>
        samples[random.Next(samples.Length)].Hypothesis.Regions is [_, ..] regions ? regions[random.Next(regions.Length)] : null;

    /// <summary>The hypothesis at a share of the total weight.</summary>
    public Hypothesis At(double share)
    {
        int index = 0;
        while (index < samples.Length - 1 && (share -= samples[index].Weight) >= 0)
        {
            index++;
        }

        return samples[index].Hypothesis;
    }

    public List<Trial> HitsIn(Region region) => [.. Trials.Where(trial => trial.Hit && region.Holds(trial.At, trial.Parameters))];

    public double Chance(Situation at, double[] parameters) => Improvement(at, parameters, 0);

    /// <summary>E[max(0, rate − <paramref name="over"/>)]: what knowing the truth here is expected to win.</summary>
    public double Improvement(Situation at, double[] parameters, double over)
    {
        double sum = 0;
        foreach ((Hypothesis hypothesis, double weight) in samples)
        {
            sum += weight * Math.Max(0, hypothesis.Rate(at, parameters) - over);
        }

        return sum;
    }

    private IEnumerable<T> Shares<T>(Func<Literal, IEnumerable<T>> mentioned)
        where T : notnull => samples
        .SelectMany(each => each.Hypothesis.Regions.SelectMany(region => region.Literals).SelectMany(mentioned).Distinct(),
            (each, item) => (Item: item, each.Weight))
        .GroupBy(each => each.Item).Select(same => (same.Key, Share: same.Sum(each => each.Weight)))
        .Where(each => each.Share >= Settings.Relevant).OrderByDescending(each => each.Share).Select(each => each.Key);

    /// <summary>For each success that is not yet covered, the surest first, averages the regions that hold it.</summary>
    private List<Region> Summarise(double least)
    {
        List<Trial> left =
            [.. Trials.Where(trial => trial.Hit).Select(trial => (trial, Chance: Chance(trial.At, trial.Parameters)))
            .OrderByDescending(each => each.Chance).Where((each, index) => index == 0 || each.Chance > 0.5)
            .Select(each => each.trial)];
        List<Region> regions = [];
        while (left is [Trial anchor, ..] && regions.Count < 8)
        {
            List<(Region Region, double Weight)> around = [..
                from sample in samples
                let region = Array.Find(sample.Hypothesis.Regions, each => each.Explains(anchor))
                where region is not null
                select (region, sample.Weight)];
            double total = around.Sum(each => each.Weight);
            IEnumerable<Literal> literals =
                around.SelectMany(each => each.Region.Literals, (each, literal) => (Literal: literal, each.Weight))
                .GroupBy(each => each.Literal is InWindow window ? (object)window.Dimension : each.Literal)
                .Where(same => same.Sum(each => each.Weight) >= least * total)
                .Select(same => same.Key as Literal
                    ?? Average([.. same.Select(each => ((InWindow)each.Literal, each.Weight))], anchor));
            regions.AddRange(total > 0 ? [new([.. literals], around.Sum(each => each.Weight * each.Region.Rate) / total)] : []);
            left.RemoveAll(trial => ReferenceEquals(trial, anchor)
                || around.Where(each => each.Region.Explains(trial)).Sum(each => each.Weight) > total / 4);
        }

        return regions;
    }

    /// <summary>The windows' edges are uncertain, but the middle of the successes is inside. Aims lie between the two.</summary>
    private Region Centred(Region region)
    {
        List<Trial> hits = HitsIn(region);
        Region Moved(double share) => region with
        {
            Literals = [.. region.Literals.Select(literal => literal is InWindow window
                ? window with { Centre = window.Centre + share * hits.Average(window.Offset) }
                : literal)],
        };
        double ChanceAtCentre(Region aim)
        {
            double[] all = [.. hits[^1].At.Values, .. hits[^1].Parameters];
            int count = hits[^1].At.Values.Length;
            foreach (InWindow window in aim.Literals.OfType<InWindow>().OrderBy(window => window.Dimension))
            {
                all[window.Dimension] = window.CentreAt(all[..count], all[count..]);
            }

            return Chance(hits[^1].At with { Values = all[..count] }, all[count..]);
        }

        return hits.Count == 0 ? region : new[] { Moved(0.5), Moved(1) }.Index()
            .MaxBy(each => ChanceAtCentre(each.Item) - each.Index * Settings.ActionCost).Item;
    }

    /// <summary>
    /// The mean of those windows that follow the likeliest set of other numbers. A parameter may follow a measure either way
    /// round, and the mean of both ways would suit neither.
    /// </summary>
    private InWindow Average(List<(InWindow Window, double Weight)> windows, Trial anchor)
    {
        bool goesEitherWay = Prior.Windows.Links.IsMeantToFollow(windows[0].Window.Dimension);
        string CourseOf(InWindow window) => string.Join(
            ' ', window.Links.Select(link => (link.Partner, IsRising: goesEitherWay && link.Slope > 0)).Order());
        windows = [.. windows.GroupBy(each => CourseOf(each.Window)).MaxBy(same => same.Sum(each => each.Weight))!];
        double Mean(Func<InWindow, double> of) =>
            windows.Sum(each => each.Weight * of(each.Window)) / windows.Sum(each => each.Weight);
        InWindow first = windows[0].Window;
        return first with
        {
            Centre = anchor[first.Dimension] - Mean(window => window.Offset(anchor)),
            HalfWidth = Mean(window => window.HalfWidth),
            Links = [.. first.Links.Select(link => link with
            {
                Slope = Mean(window => window.Links.First(each => each.Partner == link.Partner).Slope),
                Origin = anchor[link.Partner],
            })],
        };
    }

    /// <summary>Each distinct hypothesis with its share of the draws. It has the rates of its latest draw.</summary>
    private static (Hypothesis Hypothesis, double Weight)[] Merged(List<Hypothesis> drawn)
    {
        double share = 1.0 / drawn.Count;
        List<(Hypothesis Hypothesis, double Weight)> distinct = [];
        foreach (Hypothesis hypothesis in drawn)
        {
            int same = distinct.FindIndex(known => HaveSameRegions(known.Hypothesis, hypothesis));
            if (same < 0)
            {
                distinct.Add((hypothesis, share));
            }
            else
            {
                distinct[same] = (hypothesis, distinct[same].Weight + share);
            }
        }

        return [.. distinct];
    }

    private static bool HaveSameRegions(Hypothesis one, Hypothesis other) =>
        one.Regions.Length == other.Regions.Length
        && one.Regions.Zip(other.Regions).All(pair => pair.First.Literals.SequenceEqual(pair.Second.Literals));
}
