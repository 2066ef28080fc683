namespace Knack.Guided;

/// <summary>
/// The prior on where a behaviour leads from a state. Each behaviour is of one unknown kind, and that is how evidence passes
/// between states: it is idle, acts in a few states, acts in most, has an unfelt effect in most, or funnels most states into
/// one. The shares of the first three kinds are estimated from all behaviours together (empirical Bayes). The others explain
/// almost anything after the event, so estimating their shares would let them run away.
/// </summary>
internal sealed class EffectPrior
{
    /// <summary>The kinds other than funnels. A vector over kinds holds these, and then a funnel into each state.</summary>
    public const int Kinds = 4;

    /// <summary>The share of states that a funnel takes in. In the others it acts like a narrow behaviour.</summary>
    public const double FunnelReach = 0.7;

    private const int Narrow = 1;
    private const double KindStrength = 6;

    /// <summary>Where a felt effect leads: to a plain state, a twin or a dead end, or to being cut short.</summary>
    private const double ToPlain = 0.88, ToTwin = 0.02, ToDeadEnd = 0.05, ToCut = 0.05;

    private readonly LatentStates states;
    private readonly Blend[] plainKinds, twinKinds;

    public EffectPrior(LatentStates states, int behaviours, EffectCensus census)
    {
        this.states = states;

        // Of many behaviours, few matter to one skill.
        double active = 5.0 / (behaviours + 5);
        double[] kinds = Vectors.Scale([1 - active, 0.55 * active, 0.45 * active], KindStrength);
        Vectors.AddScaled(kinds, census.Kinds, 1);
        Vectors.Normalise(kinds);
        kinds = Vectors.Normalise([.. kinds, 0.03 * active, 0.2 * active]);

        // Unfelt effects are rare, unless the basic behaviour works in no state that can be felt.
        double unfelt = Math.Min(0.15, (0.25 + 1.8 * census.HiddenGoal) / (behaviours + 3));
        double few = Math.Clamp(1.5 / states.Readings, 0.05, 0.35);
        plainKinds = [Blend.Of(0.01, unfelt), Blend.Of(few, unfelt), Blend.Of(0.92, unfelt), Blend.Of(0.02, 0.8)];
        twinKinds = [.. plainKinds[..^1], plainKinds[0]];

        Destinations = [.. Enumerable.Range(0, states.Live).Select(DestinationsFrom)];

        Weights = new double[Kinds + states.Count];
        kinds.AsSpan(0, Kinds).CopyTo(Weights);
        for (int target = 0; target < states.Count; target++)
        {
            Weights[Kinds + target] = kinds[Kinds] * (
                target < states.Readings ? ToPlain / states.Readings
                : target < states.Live ? ToTwin / (states.Live - states.Readings)
                : target < states.Cut ? ToDeadEnd / states.Readings
                : ToCut);
        }
    }

    /// <summary>The chance of each kind, for a behaviour that was never tried.</summary>
    public double[] Weights { get; }

    /// <summary>For each live state, where an effect leads if it is felt or cuts the behaviour short.</summary>
    public double[][] Destinations { get; }

    /// <summary>For each kind, how likely it makes what was seen in one state: E(kind) = Σₜ P(t | kind) L(t).</summary>
    public double[] Evidence(int state, ReadOnlySpan<double> likelihood)
    {
        double[] evidence = new double[Weights.Length];
        double moved = Vectors.Dot(Destinations[state], likelihood);
        Blend[] kinds = KindsAt(state);
        for (int kind = 0; kind < Kinds; kind++)
        {
            evidence[kind] = kinds[kind].Expect(states, state, moved, likelihood);
        }

        for (int target = 0; target < likelihood.Length; target++)
        {
            evidence[Kinds + target] = FunnelReach * likelihood[target] + (1 - FunnelReach) * evidence[Narrow];
        }

        return evidence;
    }

    /// <summary>P(t) = Σ weight(kind) P(t | kind), but for what funnels take in.</summary>
    public Blend Mix(int state, ReadOnlySpan<double> weights)
    {
        Blend[] kinds = KindsAt(state);
        Blend mixed = default(Blend).Plus(kinds[Narrow], (1 - FunnelReach) * Vectors.Total(weights[Kinds..]));
        for (int kind = 0; kind < Kinds; kind++)
        {
            mixed = mixed.Plus(kinds[kind], weights[kind]);
        }

        return mixed;
    }

    /// <summary>P(t) = Σ weight(kind) P(t | kind).</summary>
    public double[] Targets(int state, ReadOnlySpan<double> weights)
    {
        Blend mixed = Mix(state, weights);
        double[] targets = new double[states.Count];
        Vectors.AddScaled(targets, Destinations[state], mixed.Move);
        Vectors.AddScaled(targets, weights[Kinds..], FunnelReach);
        targets[states.Flipped(state)] += mixed.Flip;
        targets[states.DeadEnd(state)] += mixed.Spoil;
        targets[state] += mixed.Stay;
        return targets;
    }

    private Blend[] KindsAt(int state) => state < states.Readings ? plainKinds : twinKinds;

    private double[] DestinationsFrom(int state)
    {
        double[] destinations = new double[states.Count];
        int others = states.Readings - 1;

        // What an unfelt effect has changed is as likely as not to stay changed.
        double carried = state < states.Readings ? 0 : ToPlain / 2;
        for (int reading = 0; reading < states.Readings; reading++)
        {
            if (reading != states.ReadingOf(state))
            {
                destinations[reading] = (ToPlain - carried) / others;
                destinations[states.Flipped(reading)] = ToTwin / others;
                destinations[state - states.ReadingOf(state) + reading] += carried / others;
                destinations[states.DeadEnd(reading)] = ToDeadEnd / others;
            }
        }

        destinations[states.Cut] = ToCut;
        destinations[state] = others == 0 ? 1 - ToCut : 0;
        return destinations;
    }
}

/// <summary>
/// The chances that a behaviour moves on to one of the destinations, leads to the twin or the dead end, or does nothing.
/// </summary>
internal readonly record struct Blend(double Move, double Flip, double Spoil, double Stay)
{
    private const double SpoilsPerFlip = 0.15;

    public static Blend Of(double move, double unfelt) => new(
        move, (1 - move) * unfelt * (1 - SpoilsPerFlip), (1 - move) * unfelt * SpoilsPerFlip, (1 - move) * (1 - unfelt));

    public Blend Plus(Blend other, double weight) =>
        new(Move + weight * other.Move, Flip + weight * other.Flip, Spoil + weight * other.Spoil, Stay + weight * other.Stay);

    /// <summary>The mean of <paramref name="values"/> after the behaviour, given their mean over the destinations.</summary>
    public double Expect(LatentStates states, int state, double moved, ReadOnlySpan<double> values) =>
        Move * moved + Flip * values[states.Flipped(state)] + Spoil * values[states.DeadEnd(state)] + Stay * values[state];
}

/// <summary>Expected counts over all behaviours that have been tried.</summary>
internal sealed class EffectCensus
{
    /// <summary>Idle, narrow and broad behaviours.</summary>
    public double[] Kinds { get; } = new double[3];

    /// <summary>The chance that the basic behaviour works in no plain state, so that some effect must be unfelt.</summary>
    public double HiddenGoal { get; init; }

    /// <summary>How often the basic behaviour works in each state.</summary>
    public required double[] Goal { get; init; }

    public double Uses { get; set; }

    public double Mishaps { get; set; }
}
