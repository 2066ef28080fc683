namespace Knack.Guided;

/// <summary>
/// What is believed of one behaviour. From each live state s it has one unknown target, with posterior qₛ(t). It reaches that
/// target unless it slips and stays, or has a mishap:
/// P(t | s) = (1 − μ) [(1 − slip) qₛ(t) + slip · 1(t = s)] + mishap(t), with μ = Σ mishap(t).
/// </summary>
internal sealed class BehaviourBelief
{
    /// <summary>The rates at which a behaviour may slip.</summary>
    public static readonly double[] SlipLevels = [0.005, 0.2, 0.5];

    private static readonly double MishapStrength = Knob.Of("mishapS", 25);

    private readonly LatentStates states;
    private readonly bool[]? forbidden;
    private readonly double[]?[] likelihoods, evidence, targets;
    private double[]? mishapCounts, mishap, kinds;
    private double[] slipLikelihood = [1, 1, 1];
    private double uses;
    private Blend plainMix, twinMix;
    private Regularities regularities;

    /// <param name="states">The states.</param>
    /// <param name="regularities">The priors.</param>
    /// <param name="forbidden">For each reading, whether the behaviour must not start there; null if it may start anywhere.</param>
    public BehaviourBelief(LatentStates states, Regularities regularities, bool[]? forbidden)
    {
        (this.states, this.regularities, this.forbidden) = (states, regularities, forbidden);
        (likelihoods, evidence, targets) = (new double[states.Live][], new double[states.Live][], new double[states.Live][]);
        EstimateFaults();
    }

    public double Slip { get; private set; }

    public double MishapRate { get; private set; }

    public double[] Mishap => mishap ?? regularities.Mishap;

    /// <summary>The posterior over kinds: P(kind) ∝ prior(kind) Πₛ Eₛ(kind).</summary>
    public double[] Kinds => kinds ??= InferKinds();

    public bool IsForbidden(int state) => forbidden is not null && forbidden[states.ReadingOf(state)];

    /// <summary>Whether <see cref="Targets"/> says more about this state than <see cref="Kinds"/> does.</summary>
    public bool IsInformed(int state) => likelihoods[state] is not null || IsForbidden(state);

    /// <summary>The short form of <see cref="Targets"/> for a state that is not informed.</summary>
    public Blend MixAt(int state)
    {
        kinds ??= InferKinds();
        return state < states.Readings ? plainMix : twinMix;
    }

    /// <summary>qₛ(t) ∝ Lₛ(t) Σ P(kind | the other states) P(t | kind). The caller must not change it.</summary>
    public double[] Targets(int state) => targets[state] ??= InferTargets(state);

    /// <summary>Takes in what one step says about the target from one state, or with a negative sign takes it out again.</summary>
    public void Weigh(int state, double[] factor, int sign)
    {
        Vectors.Weigh(likelihoods[state] ??= Vectors.Filled(states.Count, 1), factor, sign);
        evidence[state] = kinds = null;
        Array.Clear(targets);
    }

    /// <summary>Takes in one step's evidence on slips and mishaps, or with a negative sign takes it out again.</summary>
    public void Count(double[]? slips, double[] mishaps, int sign)
    {
        uses += sign;
        if (slips is not null)
        {
            Vectors.Weigh(slipLikelihood, slips, sign);
        }

        Vectors.AddScaled(mishapCounts ??= new double[states.Count], mishaps, sign);
        EstimateFaults();
    }

    public BehaviourBelief Adopt(Regularities estimated)
    {
        (regularities, kinds) = (estimated, null);
        Array.Clear(evidence);
        Array.Clear(targets);
        EstimateFaults();
        return this;
    }

    public BehaviourBelief Copy()
    {
        BehaviourBelief copy = new(states, regularities, forbidden) { uses = uses, slipLikelihood = [.. slipLikelihood] };
        copy.mishapCounts = (double[]?)mishapCounts?.Clone();
        copy.EstimateFaults();
        for (int state = 0; state < states.Live; state++)
        {
            (copy.likelihoods[state], copy.evidence[state]) = ((double[]?)likelihoods[state]?.Clone(), evidence[state]);
        }

        return copy;
    }

    public void AddTo(EffectCensus census)
    {
        if (mishapCounts is null)
        {
            return;
        }

        Vectors.AddScaled(census.Kinds, Kinds.AsSpan(0, EffectPrior.Kinds), 1);
        census.Kinds[^1] += Vectors.Total(Kinds.AsSpan(EffectPrior.Kinds));
        (census.Uses, census.Mishaps) = (census.Uses + uses, census.Mishaps + Vectors.Total(mishapCounts));
        for (int level = 0; level < SlipLevels.Length; level++)
        {
            census.Slips[level] += SlipChance(level);
        }

        for (int state = 0; state < states.Readings; state++)
        {
            if (likelihoods[state] is not null && !IsForbidden(state))
            {
                double[] q = Targets(state);
                census.Unmoved += states.ChanceOf(state, q);
                census.Flips += states.ChanceOf(state, q) - q[state];
                for (int target = 0; target < q.Length; target++)
                {
                    bool felt = target == states.Cut || states.ReadingOf(target) != state;
                    census.Destinations[target / states.Readings] += felt ? q[target] : 0;
                }
            }
        }
    }

    private double SlipChance(int level) =>
        regularities.Slips[level] * slipLikelihood[level] / Vectors.Dot(regularities.Slips, slipLikelihood);

    private void EstimateFaults()
    {
        Slip = 0;
        for (int level = 0; level < SlipLevels.Length; level++)
        {
            Slip += SlipLevels[level] * SlipChance(level);
        }

        MishapRate = regularities.MishapRate;
        if (mishapCounts is not null)
        {
            mishap ??= new double[states.Count];
            for (int target = 0; target < mishap.Length; target++)
            {
                mishap[target] = (MishapStrength * regularities.Mishap[target] + mishapCounts[target]) / (MishapStrength + uses);
            }

            MishapRate = Vectors.Total(mishap);
        }
    }

    private double[] InferKinds()
    {
        EffectPrior prior = regularities.Effects;
        double[] weights = prior.Weights;
        for (int state = 0; state < states.Live; state++)
        {
            if (likelihoods[state] is { } likelihood)
            {
                if (evidence[state] is not { } factor)
                {
                    prior.Evidence(state, likelihood, evidence[state] = factor = new double[weights.Length]);
                }

                Vectors.Weigh(weights = weights == prior.Weights ? [.. weights] : weights, factor, 1);
            }
        }

        weights = weights == prior.Weights ? weights : Vectors.Normalise(weights);
        (plainMix, twinMix) = (prior.Mix(0, weights), prior.Mix(states.Readings, weights));
        return weights;
    }

    private double[] InferTargets(int state)
    {
        if (IsForbidden(state))
        {
            return states.Certainly(states.Cut);
        }

        if (likelihoods[state] is not { } likelihood)
        {
            return regularities.Effects.Targets(state, Kinds);
        }

        double[] others = [.. Kinds];
        Vectors.Weigh(others, evidence[state]!, -1);
        double[] q = regularities.Effects.Targets(state, others);
        for (int target = 0; target < q.Length; target++)
        {
            q[target] *= likelihood[target];
        }

        return Vectors.Normalise(q);
    }
}
