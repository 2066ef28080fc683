namespace Knack.Guided;

/// <summary>
/// What is believed of one behaviour. From each live state s it reaches its <see cref="Effect"/>'s target, unless it slips or
/// has a mishap: P(t | s) = (1 − μ) [(1 − slipₛ) qₛ(t) + slipₛ · 1(t = s)] + mishap(t), with μ = Σ mishap(t).
/// </summary>
internal sealed class BehaviourBelief
{
    /// <summary>
    /// The most uses that one behaviour contributes to the usual mishap rate, and the share of them that a faulty one loses so
    /// that it does not discredit the rest.
    /// </summary>
    private const double MostInfluence = 15, FaultyDiscount = 0.8;

    /// <summary>The prior chance that a felt effect in a plain state happens in its twins too.</summary>
    private const double Likeness = 0.6;

    private readonly LatentStates states;
    private readonly bool[]? forbidden;

    /// <summary>For each state, the likelihood of each target as a firm effect, and then as a slippery one.</summary>
    private readonly Likelihood?[] likelihoods;
    private readonly double[]?[] evidence;
    private readonly Effect?[] effects;
    private readonly bool[] idle;
    private double[]? mishap, kinds;
    private int[]? informed;
    private MishapCounts mishaps;
    private double mishapRate;

    /// <summary>For each state, the prior chance that the effect is slippery, going by the other states.</summary>
    private double[]? slipperiness;
    private Blend plainMix, twinMix;
    private Regularities regularities;

    /// <summary>The belief that this is a copy of. They share each likelihood until this one changes it.</summary>
    private BehaviourBelief? original;

    /// <param name="states">The states.</param>
    /// <param name="regularities">The priors.</param>
    /// <param name="forbidden">
    /// For each reading, whether the behaviour must not start there; null if it may start anywhere.
    /// </param>
    public BehaviourBelief(LatentStates states, Regularities regularities, bool[]? forbidden)
    {
        (this.states, this.regularities, this.forbidden) = (states, regularities, forbidden);
        (mishaps, idle) = (new(states.Count), new bool[states.Live]);
        (likelihoods, evidence, effects) = (new Likelihood[states.Live], new double[states.Live][], new Effect[states.Live]);
    }

    /// <summary>μ.</summary>
    public double MishapRate => mishapRate > 0 ? mishapRate : mishapRate = Vectors.Total(Mishap);

    /// <summary>The chance of a mishap into each state.</summary>
    public double[] Mishap => mishap ??= mishaps.Estimate(regularities.Mishap, regularities.Goal);

    /// <summary>The posterior over kinds: P(kind) ∝ prior(kind) Πₛ Eₛ(kind).</summary>
    public double[] Kinds => kinds ??= InferKinds();

    public bool IsUntried => mishaps.Uses == 0;

    public bool IsForbidden(int state) => forbidden is not null && forbidden[states.ReadingOf(state)];

    /// <summary>Whether more is known about this state than <see cref="Kinds"/> says.</summary>
    public bool IsInformed(int state) =>
        likelihoods[state] is not null || likelihoods[states.ReadingOf(state)] is not null || IsForbidden(state);

    public int[] InformedStates => informed ??= [.. Enumerable.Range(0, states.Live).Where(IsInformed)];

    /// <summary>Whether it was tried in a state and clearly did nothing. This is quicker to tell than <see cref="At"/>.</summary>
    public bool SeemsIdle(int state) => idle[likelihoods[state] is null ? states.ReadingOf(state) : state];

    /// <summary>qₛ(t) ∝ Lₛ(t) Σ P(kind | the other states) P(t | kind).</summary>
    public Effect At(int state) => effects[state] ??= InferEffect(state);

    /// <summary>The short form of <see cref="At"/> for a state that is not informed.</summary>
    public Blend MixAt(int state)
    {
        kinds ??= InferKinds();
        return state < states.Readings ? plainMix : twinMix;
    }

    /// <summary>Takes in what one step says about the effect in one state, or with a negative sign takes it out again.</summary>
    public void Weigh(int state, double[] factor, int sign)
    {
        informed = likelihoods[state] is null ? null : informed;
        Likelihood likelihood = likelihoods[state] = likelihoods[state] is not { } known ? new(factor.Length)
            : known == original?.likelihoods[state] ? known.Copy()
            : known;
        likelihood.Weigh(factor, sign);
        idle[state] = likelihood.Values[state] > 0.9
            && Vectors.Total(likelihood.Values.AsSpan(0, states.Readings)) < 1 + 0.1 * states.Readings;
        evidence[state] = kinds = null;
        Array.Clear(effects);
    }

    /// <summary>Takes in one step's counts, or with a negative sign takes them out again.</summary>
    public void Count(double[] step, int sign)
    {
        mishaps.Add(step, sign);
        (mishap, mishapRate) = (null, 0);
    }

    public void Adopt(Regularities estimated)
    {
        (regularities, kinds, mishap, mishapRate) = (estimated, null, null, 0);
        slipperiness = IsUntried ? null : InferSlipperiness();
        Array.Clear(evidence);
        Array.Clear(effects);
    }

    public BehaviourBelief Copy()
    {
        BehaviourBelief copy = new(states, regularities, forbidden)
        {
            mishaps = mishaps.Copy(),
            slipperiness = slipperiness,
            original = this,
        };
        likelihoods.CopyTo(copy.likelihoods, 0);
        evidence.CopyTo(copy.evidence, 0);
        idle.CopyTo(copy.idle, 0);
        return copy;
    }

    public void AddTo(EffectCensus census)
    {
        if (mishaps.Uses > 0)
        {
            Vectors.AddScaled(census.Kinds, Kinds.AsSpan(0, census.Kinds.Length), 1);
            double influence = Math.Min(1, MostInfluence / mishaps.Uses)
                * (1 - FaultyDiscount * mishaps.ChanceOfBeingFaulty(regularities.Mishap, regularities.Goal));
            (census.Uses, census.Mishaps) = (census.Uses + influence * mishaps.Uses, census.Mishaps + influence * mishaps.Total);
        }
    }

    /// <summary>The likelihood of each target, whether firm or slippery.</summary>
    private void Marginalise(int state, double[] likelihood, Span<double> marginal)
    {
        double slippery = SlipperinessAt(state);
        for (int target = 0; target < marginal.Length; target++)
        {
            marginal[target] = likelihood[target] + slippery * (likelihood[states.Count + target] - likelihood[target]);
        }
    }

    private double[] InferKinds()
    {
        EffectPrior prior = regularities.Effects;
        double[] weights = prior.Weights;
        Span<double> marginal = stackalloc double[states.Count];
        for (int state = 0; state < states.Live; state++)
        {
            if (likelihoods[state]?.Values is { } likelihood)
            {
                if (evidence[state] is not { } factor)
                {
                    Marginalise(state, likelihood, marginal);
                    evidence[state] = factor = prior.Evidence(state, marginal);
                }

                Vectors.Weigh(weights = weights == prior.Weights ? [.. weights] : weights, factor, 1);
            }
        }

        weights = weights == prior.Weights ? weights : Vectors.Normalise(weights);
        (plainMix, twinMix) = (prior.Mix(0, weights), prior.Mix(states.Readings, weights));
        return weights;
    }

    /// <summary>
    /// The chance that an effect is slippery. A behaviour is either so in most states or in hardly any, which lets one state
    /// warn of the others.
    /// </summary>
    private double[] InferSlipperiness()
    {
        const double Most = 0.9, Few = 0.02;
        double odds = (Effect.UsuallySlippery - Few) / (Most - Effect.UsuallySlippery);
        double[] ratios = Vectors.Filled(states.Live, 1);
        for (int state = 0; state < states.Readings; state++)
        {
            if (likelihoods[state]?.Values is { } likelihood)
            {
                double[] prior = regularities.Effects.Destinations[state];
                double firm = Vectors.Dot(prior, likelihood.AsSpan(0, states.Count)) + likelihood[state];
                double slippery = Vectors.Dot(prior, likelihood.AsSpan(states.Count)) + likelihood[state];
                odds *= ratios[state] = (firm + Most * (slippery - firm)) / (firm + Few * (slippery - firm));
            }
        }

        return [.. ratios.Select(own => Most - (Most - Few) / (1 + odds / own))];
    }

    private double SlipperinessAt(int state) => slipperiness?[state] ?? Effect.UsuallySlippery;

    /// <summary>
    /// The prior over targets. In a twin, a behaviour probably has the felt effect that it has in the plain state.
    /// </summary>
    private double[] PriorAt(int state, ReadOnlySpan<double> weights)
    {
        double[] targets = regularities.Effects.Targets(state, weights);
        int plain = states.ReadingOf(state);
        if (plain != state && likelihoods[plain] is not null)
        {
            double[] felt = At(plain).Targets;
            Vectors.Scale(targets, 1 - Likeness * (1 - felt[states.Cut] - states.ChanceOf(plain, felt)));
            for (int reading = 0; reading < states.Readings; reading++)
            {
                targets[state - plain + reading] += reading == plain ? 0 : Likeness * states.ChanceOf(reading, felt);
            }
        }

        return targets;
    }

    private Effect InferEffect(int state)
    {
        if (IsForbidden(state))
        {
            return new(states.Certainly(states.Cut), 0);
        }

        if (likelihoods[state]?.Values is not { } likelihood)
        {
            return new(PriorAt(state, Kinds), SlipperinessAt(state));
        }

        Span<double> others = stackalloc double[Kinds.Length], marginal = stackalloc double[states.Count];
        Kinds.CopyTo(others);
        Vectors.Weigh(others, evidence[state]!, -1);
        Marginalise(state, likelihood, marginal);
        double[] targets = PriorAt(state, others);
        double slippery = 0, moving = 0;
        for (int target = 0; target < targets.Length; target++)
        {
            slippery += target == state ? 0 : targets[target] * SlipperinessAt(state) * likelihood[states.Count + target];
            targets[target] *= marginal[target];
            moving += target == state ? 0 : targets[target];
        }

        return new(Vectors.Normalise(targets), slippery / moving);
    }
}
