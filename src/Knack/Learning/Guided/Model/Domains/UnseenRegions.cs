using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Where among the numbers the basic behaviour may work although it has had no success there: before the first success, or for a
/// sort of part that has had none. Regions are drawn from a prior, and each is weighted by the chance of the misses within it.
/// </summary>
internal sealed class UnseenRegions
{
    private const int Drawn = 400;

    /// <summary>The chances of a condition on something that the robot can steer, and on something that it cannot.</summary>
    private const double IfSteered = 0.8, IfGiven = 0.2;

    /// <summary>A half-width lies between these shares of its range, evenly on a logarithmic scale.</summary>
    private const double Narrowest = 0.02, Widest = 0.25;

    /// <summary>The chance that a window lies where a behaviour sets its number or, failing that, among the starts.</summary>
    private const double AtLandmark = 0.7;

    /// <summary>The chance that a region works only half of the time, because of something that no reading shows.</summary>
    private const double UnreliableChance = 0.3;

    /// <summary>Where misses have scores, the chance that the region lies among the best of them.</summary>
    private const double AmongBestMisses = 0.8;

    /// <summary>
    /// The deviation of a window's centre from that of the best misses, and its least half-width, both as shares of theirs.
    /// </summary>
    private const double FromMiddle = 0.4, LeastNarrowed = 0.2;

    private readonly WorldModel model;
    private readonly SeededRandom random;
    private readonly Region[] regions;
    private readonly double[] weights;

    /// <param name="model">The model.</param>
    /// <param name="sort">The states that no behaviour changes, for which a region is sought.</param>
    public UnseenRegions(WorldModel model, InStates[] sort)
    {
        this.model = model;
        random = new(model.Goal.Trials.Count);
        Trial[] misses = [.. model.Goal.Trials.Where(trial => trial is { Hit: false, IsExcused: false })];
        Trial[] ofSort = Array.FindAll(misses, miss => sort.All(states => states.Holds(miss.At, [])));
        Domain? nearly = BestMisses.Among(ofSort, model.Goal.Prior);
        regions = [.. Enumerable.Range(0, Drawn).Select(_ => DrawRegion(sort, nearly))];
        double[] likelihoods = [.. regions.Select(region => Likelihood(misses.Count(Holding(region))))];

        // The rival of them all is a region that also needs a step which no reading shows.
        Evidence = likelihoods.Average() + Settings.UnfeltChance;
        weights = [.. likelihoods.Select(likelihood => likelihood / (Drawn * Evidence))];
    }

    private double Evidence { get; }

    private Vocabulary Words => model.Words;

    /// <summary>The chance that a try succeeds here.</summary>
    public double Chance(Situation at, double[] parameters)
    {
        double sum = 0;
        for (int i = 0; i < Drawn; i++)
        {
            sum += regions[i].Holds(at, parameters) ? weights[i] : 0;
        }

        return sum;
    }

    /// <summary>The same if an unfelt step is needed and has been made, so that the misses without it say nothing.</summary>
    public double ChanceIfPrepared(Situation at, double[] parameters) =>
        regions.Count(region => region.Holds(at, parameters)) / (Drawn * Evidence);

    public Region Draw(Random luck) => regions[Draws.IndexAt(weights, luck.NextDouble())];

    private static Func<Trial, bool> Holding(Region region) => trial => region.Holds(trial.At, trial.Parameters);

    private static double Likelihood(int misses) =>
        double.Lerp(Math.Pow(Settings.MissChance, misses), Math.Pow(0.5, misses), UnreliableChance);

    private Region DrawRegion(InStates[] sort, Domain? nearly)
    {
        Region blind = model.Goal.Aims.Count > 0 ? LikeAKnownOne(sort) : FromNothing();
        bool heedsScores = nearly is not null && random.NextDouble() < AmongBestMisses;
        return heedsScores ? Within(nearly!.Draw(random)!, blind) : blind;
    }

    /// <summary>A part of a region in which misses score well, with another's conditions on what that leaves open.</summary>
    private Region Within(Region wide, Region blind)
    {
        Literal[] narrowed = [.. wide.Literals
            .Where(literal => literal is not OnHistory)
            .Select(literal => literal is InWindow window ? Narrowed(window) : literal)];
        bool IsOpen(Literal literal) =>
            literal is OnHistory || !Array.Exists(narrowed, own => own.Variables.First() == literal.Variables.First());
        return blind with { Literals = [.. narrowed, .. blind.Literals.Where(IsOpen)] };
    }

    private InWindow Narrowed(InWindow window) => window with
    {
        Centre = window.Centre + FromMiddle * window.HalfWidth * random.Normal(),
        HalfWidth = window.HalfWidth * double.Lerp(LeastNarrowed, 1, random.NextDouble()),
    };

    /// <summary>Another sort of part needs much the same, but with its windows elsewhere.</summary>
    private Region LikeAKnownOne(InStates[] sort)
    {
        Region known = model.Goal.Aims[random.Next(model.Goal.Aims.Count)];
        IEnumerable<Literal> kept = known.Literals
            .Where(literal => literal is not InStates states || model.IsMoved(states.Variable));
        return new([.. sort, .. kept.Select(literal => literal is InWindow window ? Moved(window) : literal)], known.Rate);
    }

    private InWindow Moved(InWindow window) => IsSteered(window.Dimension) && random.NextDouble() < IfSteered
        ? window with { Centre = Place(window.Dimension).Centre }
        : window;

    private Region FromNothing()
    {
        bool Matters(bool isSteered) => random.NextDouble() < (isSteered ? IfSteered : IfGiven);
        bool MayHaveWindow(int dimension) => !Words.IsArgument(dimension) && Matters(IsSteered(dimension));
        List<Literal> literals = [];
        foreach (int v in Words.Named.Where(v => Matters(model.IsMoved(v))))
        {
            literals.Add(new InStates(v, [random.Next(Words.Variables[v].States!.Length)]));
        }

        foreach (int dimension in model.Goal.Prior.Dimensions.Where(MayHaveWindow))
        {
            (double centre, Scale range) = Place(dimension);
            double share = Narrowest * Math.Pow(Widest / Narrowest, random.NextDouble());
            literals.Add(FollowingAnArgument(new(dimension, centre, share * range.Span, range.Period), range));
        }

        return new([.. literals], 1 - Settings.MissChance);
    }

    /// <summary>
    /// A window that may follow one of the skill's arguments across a good part of its own range. Where the two ranges overlap,
    /// it likeliest lies at the argument's own value.
    /// </summary>
    private InWindow FollowingAnArgument(InWindow window, Scale range)
    {
        int[] arguments = [.. Words.Arguments.Intersect(Words.Numbers)];
        if (arguments.Length == 0 || random.NextDouble() >= IfSteered)
        {
            return window;
        }

        int argument = arguments[random.Next(arguments.Length)];
        Scale given = model.Goal.Prior.Scales[argument];
        double overlap = Math.Min(given.Max, range.Max) - Math.Max(given.Min, range.Min);
        if (overlap > Widest * Math.Max(given.Span, range.Span) && random.Next(2) == 0)
        {
            return window with { Centre = given.Middle, Links = [new(argument, Slope: 1, given.Middle, Period: null)] };
        }

        // Its course runs between two places that are drawn, one for each end of the argument's range.
        double slope = (range.Draw(random) - window.Centre) / given.Span;
        return window with { Links = [new(argument, slope, given.Min, Period: null)] };
    }

    private bool IsSteered(int dimension) => dimension >= Words.Variables.Length || model.Steerability.Steers(dimension);

    /// <summary>
    /// A window's centre, and the range by which its width is measured. Behaviours and ranges are chosen with the goal in mind,
    /// so a parameter likelier works at its taught value or near its middle, and a measure where a behaviour puts it or where
    /// parts begin.
    /// </summary>
    private (double Centre, Scale Range) Place(int dimension)
    {
        Scale whole = model.Goal.Prior.Scales[dimension];
        if (dimension >= Words.Variables.Length)
        {
            Dial dial = Words.DialAt(dimension);
            if (dial.Taught is { } taught && random.NextDouble() < AtLandmark)
            {
                return (taught, whole);
            }

            return (dial.Snap(dial.HasChoices ? whole.Draw(random) : (whole.Draw(random) + whole.Draw(random)) / 2), whole);
        }

        Scale usual = model.Steerability.RangeOfStarts(dimension);
        if (model.Steerability.SetPoints(dimension) is [_, ..] points && random.NextDouble() < AtLandmark)
        {
            return (points[random.Next(points.Length)], usual);
        }

        Scale range = random.NextDouble() < AtLandmark ? usual : whole;
        return (range.Draw(random), range);
    }
}
