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
    /// <summary>Formulas are fitted to so many situations.</summary>
    private const int FittedSituations = 28;

    /// <summary>Fewer situations in the seed's named states are too few to fit to, so others are taken as well.</summary>
    private const int FewestAlike = FittedSituations / 4;

    /// <summary>Only so many of the most used behaviours are paired, since the pairs grow with the square.</summary>
    private const int MostPaired = 5;

    /// <summary>A second step has to bring a route so much nearer, in the units of <see cref="Aiming.Distance"/>.</summary>
    private const double CostOfStep = 0.3;

    private readonly Aiming aiming = new(workshop);
    private readonly HashSet<string> proposed = [];

    private WorldModel Model => workshop.Model;

    private Vocabulary Words => workshop.Words;

    private IEnumerable<int> FeltActions => Model.Relevance.Actions.Where(Model.Relevance.IsFelt);

    /// <summary>The empty route, and each behaviour alone.</summary>
    private IEnumerable<int[]> SimplestRoutes => FeltActions.Select(int[] (action) => [action]).Prepend([]);

    /// <summary>Just trying, and each behaviour alone, with formulas that suit all the situations.</summary>
    public IEnumerable<Rule> Anywhere(IReadOnlyList<Situation> situations)
    {
        Situation[] some = workshop.Random.GetItems([.. situations], FittedSituations);
        return SimplestRoutes.SelectMany(route => RulesOf(route, some));
    }

    /// <summary>The best routes from one situation, with formulas that suit those around it.</summary>
    public IEnumerable<Rule> Around(Situation seed, IReadOnlyList<Situation> situations)
    {
        bool KnowsAlike(Situation other) =>
            workshop.Recalls.All(recall => double.IsNaN(recall.Of(other)) == double.IsNaN(recall.Of(seed)));
        Situation[] alike = [.. situations.Where(other => other.Agrees(seed, Model.Relevance.Named) && KnowsAlike(other))];
        IEnumerable<Situation> candidates = alike.Length >= FewestAlike ? alike : situations;
        Situation[] nearest = [.. candidates.OrderBy(other => Gap(seed, other)).Take(FittedSituations)];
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
    private List<int[]> ShortRoutes()
    {
        List<int[]> routes = [.. SimplestRoutes];
        if (Words.LongestRoute >= 2)
        {
            int[] paired = [.. FeltActions.OrderByDescending(action => Model[action].Uses.Count).Take(MostPaired)];
            routes.AddRange(from first in paired from second in paired select new[] { first, second });
        }

        return routes;
    }

    /// <summary>The squared distance in ranges. Another named state is further off than any number.</summary>
    private double Gap(Situation at, Situation other)
    {
        double inNumbers = 0;
        foreach (int v in workshop.Numbers)
        {
            Scale scale = Model.Calibration.Scales[v];
            inNumbers += Math.Pow(scale.Wrap(at.Values[v] - other.Values[v]) / scale.Span, 2);
        }

        int inStates = at.Agrees(other, Model.Relevance.Named) ? 0 : workshop.Numbers.Length;
        return inStates + inNumbers + workshop.Sensors.Sum(sensor => Math.Abs(Sight(sensor, at) - Sight(sensor, other)));
    }

    private double Sight(int sensor, Situation at) => Model.Calibration.BlindSpots.ChanceOfNumbers(sensor, at);

    /// <summary>The route with a try at its end, and with looks.</summary>
    private IEnumerable<Rule> RulesOf(int[] route, Situation[] situations)
    {
        bool isFixed = route.Append(Words.Basic).All(action => Words.ParametersOf(action).Count == 0);
        if (isFixed && !proposed.Add(string.Join(' ', route)))
        {
            return [];
        }

        double[][][] best = isFixed ? [] : [.. situations.Select(at => Aimed(at, route))];
        if (!isFixed)
        {
            // A rule makes one choice, so it is fitted to the situations that want the same as the first.
            bool[] isAlike = [.. best.Select(values => ChoicesIn(route, values).SequenceEqual(ChoicesIn(route, best[0])))];
            situations = [.. situations.Where((_, place) => isAlike[place])];
            best = [.. best.Where((_, place) => isAlike[place])];
        }

        Dictionary<string, Formula>? FormulasAt(int action, int step) =>
            FormulasOf(action, situations, [.. best.Select(values => values[step])]);
        Call[] steps = [.. route.Select((action, step) => new Call(Words.NameOf(action), FormulasAt(action, step)))];
        Rule whole = new([], steps) { Basic = FormulasAt(Words.Basic, route.Length) };
        return [whole, .. WithLooks(whole)];
    }

    private IEnumerable<double> ChoicesIn(int[] route, double[][] parameters) =>
        from step in route.Append(Words.Basic).Zip(parameters)
        from parameter in Words.ParametersOf(step.First).Zip(step.Second)
        where parameter.First.HasChoices
        select parameter.Second;

    /// <summary>A formula for each of an action's parameters, given their best values in each situation.</summary>
    private Dictionary<string, Formula>? FormulasOf(int action, Situation[] situations, double[][] best)
    {
        if (Words.ParametersOf(action).Count == 0)
        {
            return Words.Constants(action, []);
        }

        Dictionary<string, Formula> formulas = [];
        foreach ((int place, Dial parameter) in Words.ParametersOf(action).Index())
        {
            (double min, double max) = Model.OpenRange(action, parameter);
            double[] wanted = [.. best.Select(values => values[place])];
            formulas.Add(parameter.Name, parameter.HasChoices
                ? Formula.Constant(wanted[0], parameter.Declared)
                : parameter.FormulaOf(new FormulaFitter(workshop, situations, wanted, new(min, max, null)).Fit(), min, max));
        }

        return formulas;
    }

    /// <summary>The best parameters of each step, and then of the basic behaviour.</summary>
    private double[][] Aimed(Situation at, int[] route)
    {
        double[][] parameters = aiming.Best(at, route).Parameters;
        if (Words.ParametersOf(Words.Basic).Count == 0)
        {
            return [.. parameters, []];
        }

        Situation end = at;
        for (int step = 0; step < route.Length; step++)
        {
            end = Model.Predictor.Predict(end, route[step], parameters[step]).Intended.After;
        }

        return [.. parameters, Steering.Try(Model, end).Parameters];
    }
}
