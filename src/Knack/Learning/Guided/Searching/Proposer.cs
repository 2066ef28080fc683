using Knack.Learning.Guided.Model;
using Knack.Learning.Guided.Planning;
using Knack.Policies;

namespace Knack.Learning.Guided.Searching;

/// <summary>
/// Proposes what a rule over numbers might do. It plans a route, aims it from several situations, and fits formulas to the
/// parameters that this takes. The proposals are rules without conditions.
/// </summary>
internal sealed class Proposer(Workshop workshop)
{
    private const int Fitted = 28, MostPaired = 5;

    /// <summary>A second step has to bring a route so much nearer, in the units of <see cref="Aiming.Distance"/>.</summary>
    private const double CostOfStep = 0.3;

    private readonly Aiming aiming = new(workshop);
    private readonly HashSet<string> proposed = [];

    private WorldModel Model => workshop.Model;

    private Vocabulary Words => workshop.Words;

    /// <summary>Just trying, and each behaviour alone, with formulas that suit all the situations.</summary>
    public IEnumerable<Rule> Anywhere(IReadOnlyList<Situation> situations)
    {
        Situation[] some = workshop.Random.GetItems([.. situations], Fitted);
        return Model.Relevance.Actions.Where(Model.Relevance.IsFelt).Select(int[] (action) => [action]).Prepend([])
            .SelectMany(route => RulesOf(route, some));
    }

    /// <summary>The best routes from one situation, with formulas that suit those around it.</summary>
    public IEnumerable<Rule> Around(Situation seed, IReadOnlyList<Situation> situations)
    {
        Situation[] alike = [.. situations.Where(other => other.Agrees(seed, Model.Relevance.Named))];
        Situation[] nearest = [.. (alike.Length >= Fitted / 4 ? alike : situations).OrderBy(other => Gap(seed, other)).Take(Fitted)];
        int[] planned = [.. new SituationGraph(Model, workshop.MayLookAgain).At(seed).Route().Select(edge => edge.Action)];
        int[] aimed = ShortRoutes().MinBy(route => aiming.Best(seed, route).Distance + CostOfStep * route.Length)!;
        int[][] routes = planned.SequenceEqual(aimed) ? [planned] : [planned, aimed];
        return routes.SelectMany(route => RulesOf(route, nearest));
    }

    /// <summary>A rule cut off for a look after its first and after its last step that shows.</summary>
    public IEnumerable<Rule> WithLooks(Rule whole)
    {
        IEnumerable<string> sensing = workshop.Sensors.Select(sensor => Words.Sensors[sensor].Name);
        List<int> places = workshop.MayLookAgain ? workshop.PlacesToLook(whole.Steps, sensing) : [];

        // The steps that do not show stay, for a run that has no reading left.
        return places.Take(1).Union(places.TakeLast(1))
            .Select(place => whole with { Steps = [.. whole.Steps.Take(place), .. Ending(whole).Steps], LookAgainAfter = place });
    }

    /// <summary>What is left of a rule after its last step that shows.</summary>
    public Rule Ending(Rule whole) =>
        whole with { Steps = [.. whole.Steps.Reverse().TakeWhile(step => !workshop.IsFelt(step)).Reverse()] };

    /// <summary>Planning steers each step alone. These are aimed as a whole, as heating must be for the wait after it.</summary>
    private IEnumerable<int[]> ShortRoutes()
    {
        int[] felt = [.. Model.Relevance.Actions.Where(Model.Relevance.IsFelt)];
        int[] paired = Words.LongestRoute < 2 ? [] : [.. felt.OrderByDescending(action => Model[action].Uses.Count).Take(MostPaired)];
        return [[], .. felt.Select(int[] (action) => [action]), .. paired.SelectMany(_ => paired, int[] (first, second) => [first, second])];
    }

    /// <summary>The squared distance in ranges. Another named state is further off than any number.</summary>
    private double Gap(Situation at, Situation other) => (at.Agrees(other, Model.Relevance.Named) ? 0 : workshop.Numbers.Length)
        + workshop.Numbers.Sum(v => Math.Pow(Model.Calibration.Scales[v].Wrap(at.Values[v] - other.Values[v]) / Model.Calibration.Scales[v].Span, 2));

    /// <summary>The route with a try at its end, and with looks.</summary>
    private IEnumerable<Rule> RulesOf(int[] route, Situation[] situations)
    {
        bool isFixed = route.Append(Words.Basic).All(action => Words.ParametersOf(action).Count == 0);
        if (isFixed && !proposed.Add(string.Join(' ', route)))
        {
            return [];
        }

        double[][][] best = isFixed ? [] : [.. situations.Select(at => Aimed(at, route))];
        Dictionary<string, Formula>? FormulasOf(int action, int step) => Words.ParametersOf(action).Count == 0
            ? Words.Constants(action, [])
            : Words.ParametersOf(action).Index().ToDictionary(each => each.Item.Name, each =>
            {
                (double min, double max) = Model.OpenRange(action, each.Item);
                double[] wanted = [.. best.Select(values => values[step][each.Index])];
                return new FormulaFitter(workshop, situations, wanted, new(min, max, null)).Fit();
            });
        Call[] steps = [.. route.Select((action, step) => new Call(Words.NameOf(action), FormulasOf(action, step)))];
        Rule whole = new([], steps) { Basic = FormulasOf(Words.Basic, route.Length) };
        return [whole, .. WithLooks(whole)];
    }

    /// <summary>The best parameters of each step, and then of the basic behaviour.</summary>
    private double[][] Aimed(Situation at, int[] route)
    {
        double[][] parameters = aiming.Best(at, route).Parameters;
        if (Words.ParametersOf(Words.Basic).Count == 0)
        {
            return [.. parameters, []];
        }

        Situation end = route.Zip(parameters).Aggregate(at, (now, step) => Model.Predict(now, step.First, step.Second).After);
        return [.. parameters, Steering.Try(Model, end).Parameters];
    }
}
