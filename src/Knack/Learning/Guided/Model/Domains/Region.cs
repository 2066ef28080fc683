namespace Knack.Learning.Guided.Model;

/// <summary>Where all of some conditions hold, with the share of attempts that come off there.</summary>
internal sealed record Region(Literal[] Literals, double Rate)
{
    /// <summary>A wrong named state is as far off as so many half-widths.</summary>
    public const double FarOff = 5;

    /// <summary>Its rim begins at this share of a window's half-width.</summary>
    private const double CoreShare = 0.65;

    /// <summary>The lower rate near its edges, if the trials show one. Noise and a round shape both blur the edges.</summary>
    public double? RimRate { get; init; }

    /// <summary>Its rate where only the steps that it asks for are lacking, if the trials show that it works there too.</summary>
    public double? UnpreparedRate { get; init; }

    /// <summary>The success that the sampler built it around.</summary>
    public Trial? Anchor { get; init; }

    public bool IsInRim(Situation at, double[] parameters)
    {
        foreach (Literal literal in Literals)
        {
            if (literal is InWindow window && Math.Abs(window.Offset(at.Values, parameters)) > CoreShare * window.HalfWidth)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The rate at a place within it.</summary>
    public double RateAt(Situation at, double[] parameters) => RimRate is { } rim && IsInRim(at, parameters) ? rim : Rate;

    /// <summary>The squared distance to the middle of its windows on measures, in half-widths.</summary>
    public double SquaredDistance(Situation at)
    {
        double squares = 0;
        foreach (Literal literal in Literals)
        {
            double offset = literal switch
            {
                InWindow window when window.Dimension < at.Values.Length => window.Offset(at.Values, []) / window.HalfWidth,
                InStates when !literal.Holds(at, []) => FarOff,
                _ => 0,
            };
            squares += double.IsNaN(offset) ? 0 : offset * offset;
        }

        return squares;
    }

    public InWindow? WindowOn(int dimension) =>
        Literals.OfType<InWindow>().FirstOrDefault(window => window.Dimension == dimension);

    /// <summary>Whether it holds in a situation if the parameters are chosen well.</summary>
    public bool HoldsButForParameters(Situation at) =>
        Array.TrueForAll(Literals, literal => IsOnParameter(literal, at) || literal.Holds(at, []));

    /// <summary>Whether some values meet its conditions on the parameters.</summary>
    public bool Accepts(Situation at, double[] parameters) =>
        Array.TrueForAll(Literals, literal => !IsOnParameter(literal, at) || literal.Holds(at, parameters));

    public bool IsForStatesOf(Situation at) => Literals.OfType<InStates>().All(states => states.Holds(at, []));

    /// <summary>Whether a success is its own. One without the steps is, if they were not needed that time.</summary>
    public bool Explains(Trial hit) => hit.IsTaught || UnpreparedRate is not null
        ? HoldsButForSteps(hit.At, hit.Parameters)
        : Holds(hit.At, hit.Parameters);

    public bool HoldsButForSteps(Situation at, double[] parameters)
    {
        foreach (Literal literal in Literals)
        {
            if (literal is not OnHistory { Negated: false } && !literal.Holds(at, parameters))
            {
                return false;
            }
        }

        return true;
    }

    public bool Holds(Situation at, double[] parameters)
    {
        foreach (Literal literal in Literals)
        {
            if (!literal.Holds(at, parameters))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsOnParameter(Literal literal, Situation at) =>
        literal is InWindow window && window.Dimension >= at.Values.Length;
}

/// <summary>One account of where something works: the first region that holds gives the rate.</summary>
internal sealed record Hypothesis(Region[] Regions, double Elsewhere)
{
    public bool Mentions(int variable) =>
        Regions.Any(region => region.Literals.Any(literal => literal.Variables.Contains(variable)));

    public bool Needs(int action) => Regions.SelectMany(region => region.Literals)
        .Any(literal => literal is OnHistory { Negated: false } history && history.Actions.Contains(action));

    public Region? RegionAt(Situation at, double[] parameters)
    {
        foreach (Region region in Regions)
        {
            if (region.Holds(at, parameters))
            {
                return region;
            }
        }

        return null;
    }

    public double Rate(Situation at, double[] parameters) =>
        RegionAt(at, parameters)?.RateAt(at, parameters) ?? RateOutside(at, parameters);

    private double RateOutside(Situation at, double[] parameters)
    {
        foreach (Region region in Regions)
        {
            if (region.UnpreparedRate is { } rate && region.HoldsButForSteps(at, parameters))
            {
                return rate;
            }
        }

        return Elsewhere;
    }
}
