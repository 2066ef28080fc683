namespace Knack.Guided;

/// <summary>
/// What is believed of one behaviour. From each live state s it reaches its <see cref="Effect"/>'s target, unless it slips or
/// has a mishap: P(t | s) = (1 − μ) [(1 − slipₛ) qₛ(t) + slipₛ · 1(t = s)] + mishap(t), with μ = Σ mishap(t).
/// </summary>
internal sealed class BehaviourBelief
{
    /// <summary>
    /// The most uses that one behaviour contributes to the usual mishap rate, so that a faulty one does not discredit the rest.
    /// </summary>
    private const double MostInfluence = 15;

    private readonly LatentStates states;
    private readonly bool[]? forbidden;

    /// <summary>For each state, the likelihood of each target as a firm effect, and then as a slippery one.</summary>
    private readonly double[]?[] likelihoods;
    private readonly double[]?[] evidence;
    private readonly Effect?[] effects;
    private double[]? mishap, kinds;
    private MishapCounts mishaps;
    private double mishapRate;
    private Blend plainMix, twinMix;
    private Regularities regularities;

    /// <param name="states">The states.</param>
    /// <param name="regularities">The priors.</param>
    /// <param name="forbidden">
    /// For each reading, whether the behaviour must not start there; null if it may start anywhere.
    /// </param>
    public BehaviourBelief(LatentStates states, Regularities regularities, bool[]? forbidden)
    {
        (this.states, this.regularities, this.forbidden) = (states, regularities, forbidden);
        (likelihoods, evidence, effects) = (new double[states.Live][], new double[states.Live][], new Effect[states.Live]);
    }

    /// <summary>μ.</summary>
    public double MishapRate => mishapRate > 0 ? mishapRate : mishapRate = Vectors.Total(Mishap);

    /// <summary>The chance of a mishap into each state.</summary>
    public double[] Mishap => mishap ??= mishaps.Uses == 0 ? regularities.Mishap : mishaps.Estimate(states, regularities.Mishap);

    /// <summary>The posterior over kinds: P(kind) ∝ prior(kind) Πₛ Eₛ(kind).</summary>
    public double[] Kinds => kinds ??= InferKinds();

    public bool IsUntried => mishaps.Uses == 0;

    public bool IsForbidden(int state) => forbidden is not null && forbidden[states.ReadingOf(state)];

    /// <summary>Whether more is known about this state than <see cref="Kinds"/> says.</summary>
    public bool IsInformed(int state) => likelihoods[state] is not null || IsForbidden(state);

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
        Vectors.Weigh(likelihoods[state] ??= Vectors.Filled(factor.Length, 1), factor, sign);
        evidence[state] = kinds = null;
        Array.Clear(effects);
    }

    /// <summary>Takes in one step's counts, or with a negative sign takes them out again.</summary>
    public void Count(MishapCounts step, int sign) => (mishaps, mishap, mishapRate) = (mishaps.Plus(step, sign), null, 0);

    public void Adopt(Regularities estimated)
    {
        (regularities, kinds, mishap, mishapRate) = (estimated, null, null, 0);
        Array.Clear(evidence);
        Array.Clear(effects);
    }

    public BehaviourBelief Copy()
    {
        BehaviourBelief copy = new(states, regularities, forbidden) { mishaps = mishaps };
        for (int state = 0; state < states.Live; state++)
        {
            (copy.likelihoods[state], copy.evidence[state]) = ((double[]?)likelihoods[state]?.Clone(), evidence[state]);
        }

        return copy;
    }

    public void AddTo(EffectCensus census)
    {
        if (mishaps.Uses > 0)
        {
            Vectors.AddScaled(census.Kinds, Kinds.AsSpan(0, census.Kinds.Length), 1);
            census.Mishaps = census.Mishaps.Plus(mishaps, Math.Min(1, MostInfluence / mishaps.Uses));
        }
    }

    /// <summary>The likelihood of each target, whether firm or slippery.</summary>
    private void Marginalise(double[] likelihood, Span<double> marginal)
    {
        for (int target = 0; target < marginal.Length; target++)
        {
            marginal[target] = likelihood[target] + Effect.UsuallySlippery
                * (likelihood[states.Count + target] - likelihood[target]);
        }
    }

    private double[] InferKinds()
    {
        EffectPrior prior = regularities.Effects;
        double[] weights = prior.Weights;
        Span<double> marginal = stackalloc double[states.Count];
        for (int state = 0; state < states.Live; state++)
        {
            if (likelihoods[state] is { } likelihood)
            {
                if (evidence[state] is not { } factor)
                {
                    Marginalise(likelihood, marginal);
                    evidence[state] = factor = prior.Evidence(state, marginal);
                }

                Vectors.Weigh(weights = weights == prior.Weights ? [.. weights] : weights, factor, 1);
            }
        }

        weights = weights == prior.Weights ? weights : Vectors.Normalise(weights);
        (plainMix, twinMix) = (prior.Mix(0, weights), prior.Mix(states.Readings, weights));
        return weights;
    }

    private Effect InferEffect(int state)
    {
        if (IsForbidden(state))
        {
            return new(states.Certainly(states.Cut), 0);
        }

        if (likelihoods[state] is not { } likelihood)
        {
            return new(regularities.Effects.Targets(state, Kinds), Effect.UsuallySlippery);
        }

        Span<double> others = stackalloc double[Kinds.Length], marginal = stackalloc double[states.Count];
        Kinds.CopyTo(others);
        Vectors.Weigh(others, evidence[state]!, -1);
        Marginalise(likelihood, marginal);
        double[] targets = regularities.Effects.Targets(state, others);
        double slippery = 0, moving = 0;
        for (int target = 0; target < targets.Length; target++)
        {
            slippery += target == state ? 0 : targets[target] * Effect.UsuallySlippery * likelihood[states.Count + target];
            targets[target] *= marginal[target];
            moving += target == state ? 0 : targets[target];
        }

        return new(Vectors.Normalise(targets), slippery / moving);
    }
}
