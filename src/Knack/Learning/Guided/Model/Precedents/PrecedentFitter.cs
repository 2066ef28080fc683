using System.Numerics.Tensors;

namespace Knack.Learning.Guided.Model;

/// <summary>
/// Finds what makes a behaviour's uses alike and how their results carry over. Each choice is judged by how well every use is
/// predicted from all the others. A use that none of the others explains counts as a fault.
/// </summary>
internal sealed class PrecedentFitter
{
    private const int MostCues = 3;

    /// <summary>In nats, what results have to gain to count in place of a law or table.</summary>
    private const double CostOfOverruling = 3;

    /// <summary>The chance that a named state is not the one that its precedent leads to.</summary>
    private const double Stray = 0.03;

    /// <summary>The reaches of a cue, and the blurs of a result beside that of noise, as shares of the range.</summary>
    private static readonly double[] Reaches = [0.02, 0.06, 0.2], Blurs = [0, 0.03, 0.1];

    private static readonly Carry NamedResult = new(OfAll: true, IsAbsolute: true, Blur: 0);

    private readonly Use[] uses;
    private readonly Vocabulary words;
    private readonly SensorModel calibration;
    private readonly Law[] laws;
    private readonly Func<Use, int, double> chanceByTable;
    private readonly Occasion[] occasions;
    private readonly Result[][] results;
    private readonly Dictionary<(int Variable, Carry? Carry), double[]> densities = [];

    /// <summary>By use, the density of its results if it was a fault.</summary>
    private readonly double[] ifFault;

    /// <param name="uses">The uses that were carried out and watched.</param>
    /// <param name="words">The task's variables.</param>
    /// <param name="calibration">How the sensing actions err.</param>
    /// <param name="laws">The behaviour's law for each number.</param>
    /// <param name="chanceByTable">Gives the chance that its table gives to a use's result on a named variable.</param>
    public PrecedentFitter(Use[] uses, Vocabulary words, SensorModel calibration, Law[] laws, Func<Use, int, double> chanceByTable)
    {
        this.uses = uses;
        this.words = words;
        this.calibration = calibration;
        this.laws = laws;
        this.chanceByTable = chanceByTable;
        occasions = [.. uses.Select(use => new Occasion(use.Before, use.Parameters, Predict(use)))];
        results = [.. uses.Select(Result[] (_, i) => [.. words.Variables.Select((_, v) => ResultOf(i, v))])];
        ifFault = [.. results.Select(own => words.Named.Where(v => !double.IsNaN(own[v].After))
            .Aggregate(1.0, (density, v) => density * calibration.Starts[v][(int)own[v].After]))];
    }

    private int Count => uses.Length;

    public Precedents Fit(IReadOnlyList<Parameter> declared)
    {
        int exceptions = results.Count(own => own.Any(each => each.Course == Course.Exception));
        int slips = results.Count(own => laws.Any(law => IsSlip(law, own[law.Variable])));
        bool isRough = laws.Any(IsRough);
        if (exceptions + slips < 2 && !isRough)
        {
            return Precedents.None(words.Variables.Length, exceptions);
        }

        (Cue Cue, double[] Values)[] cues = [.. Cue.All(words, calibration.Scales, declared, laws, uses)
            .Select(cue => (cue, occasions.Select(cue.Of).ToArray()))];
        int[] changing = [.. Enumerable.Range(0, words.Variables.Length).Where(v =>
            results.Count(own => own[v].Course != Course.Still && !double.IsNaN(own[v].After)) > 1)];

        // Results gain from carrying over only once the right cue is found, and the reverse, so the search starts both ways.
        Account best = Improve(Start(changing, overrules: false), cues, changing);
        if (isRough || changing.Any(v => v < words.Named.Length))
        {
            Account overruling = Improve(Start(changing, overrules: true), cues, changing);
            best = overruling.Score > best.Score ? overruling : best;
        }

        Precedent[] all = [.. uses.Select((use, i) =>
            new Precedent(use, results[i], [.. best.Likenesses.Select(each => each.Cue.Of(occasions[i]))], best.Sound[i]))];
        return new(all, best.Likenesses, best.Carries) { Faults = Count - best.Sound.Sum() };
    }

    private Law LawOf(int v) => laws[v - words.Named.Length];

    private double[] Predict(Use use) => [.. use.Before.Values.Select((value, v) =>
        v < words.Named.Length ? value : LawOf(v).Predict(use.Before.Values, use.Parameters))];

    private double DeviationOf(int v, in Result result) =>
        double.Hypot(calibration.NoiseOfChange(v), LawOf(v).JitterOf(result.Before, result.Predicted));

    private bool IsSlip(Law law, Result result) => result.Course == Course.Still
        && Math.Abs(law.Scale.Wrap(result.Predicted - result.Before)) > Settings.Deviations * DeviationOf(law.Variable, result);

    /// <summary>Whether a law leaves so much open that there may be a pattern in it.</summary>
    private bool IsRough(Law law) => law.Acts && Count > Settings.PriorTrials
        && (law.Jitter > Blurs[1] * law.Scale.Span
            || results.Count(own => own[law.Variable].Course == Course.Exception) > 3 * Settings.FaultRate * Count);

    private Result ResultOf(int i, int v)
    {
        double before = uses[i].Before.Values[v];
        double after = uses[i].After[v];
        Result result = new(before, after, occasions[i].Predicted[v], Course.Lawful);
        if (double.IsNaN(after - before))
        {
            return result with { After = double.NaN };
        }

        if (v < words.Named.Length)
        {
            bool isKnown = chanceByTable(uses[i], v) > 0.5;
            return result with { Course = after == before ? Course.Still : isKnown ? Course.Lawful : Course.Exception };
        }

        Scale scale = calibration.Scales[v];
        double noise = calibration.NoiseOfChange(v);
        double move = scale.Wrap(after - before);
        double miss = scale.Wrap(after - result.Predicted);
        double deviation = DeviationOf(v, result);

        // A small move that the law expected says nothing of slips.
        bool obeys = LawOf(v).Acts && Math.Abs(miss) < Settings.Deviations * deviation
            && Density.Student(miss, deviation) > Settings.FaultRate * Density.Student(move, noise);
        bool stays = Math.Abs(move) <= Settings.Deviations * noise;
        return result with { Course = obeys ? Course.Lawful : stays ? Course.Still : Course.Exception };
    }

    private IEnumerable<Carry?> CarriesOf(int v) => v < words.Named.Length
        ? [null, NamedResult with { EvenIfStill = true }, NamedResult]
        : from ofAll in (bool[])[false, true]
          where !ofAll || LawOf(v).Acts
          from isAbsolute in (bool[])[true, false]
          from blur in Blurs
          select new Carry(ofAll, isAbsolute, blur * calibration.Scales[v].Span);

    private Account Start(int[] changing, bool overrules)
    {
        Carry?[] carries = new Carry?[words.Variables.Length];
        foreach (int v in changing)
        {
            bool isOverruled = overrules && (v < words.Named.Length || IsRough(LawOf(v)));
            carries[v] = v < words.Named.Length
                ? CarriesOf(v).ElementAt(isOverruled ? 1 : 0)
                : new(isOverruled, IsAbsolute: true, Blurs[^1] * calibration.Scales[v].Span);
        }

        double[] everywhere = [.. Enumerable.Range(0, Count * Count).Select(cell => cell / Count == cell % Count ? 0.0 : 1)];
        return new([], everywhere, carries, [.. uses.Select(_ => 1.0)], Score: 0);
    }

    /// <summary>Adds the best cue and then chooses each variable's carry again, while that pays for the choices made.</summary>
    private Account Improve(Account account, (Cue Cue, double[] Values)[] cues, int[] changing)
    {
        double costOfCue = Math.Log(cues.Length * Reaches.Length);
        Account best = Reweighed(WithBestCarries(account, changing, costOfCue), costOfCue);
        while (account.Likenesses.Length < MostCues)
        {
            account = Reweighed(WithBestCarries(WithBestCue(account, cues), changing, costOfCue), costOfCue);
            if (account.Score <= best.Score)
            {
                break;
            }

            best = account;
        }

        return best;
    }

    private Account WithBestCue(Account account, (Cue Cue, double[] Values)[] cues)
    {
        double[] joint = Joint(account.Carries);
        double[] kernel = new double[Count * Count];
        Account best = account with { Score = double.NegativeInfinity };
        foreach ((Cue cue, double[] values) in cues)
        {
            foreach (Likeness likeness in (cue.Scale is null ? Reaches[^1..] : Reaches).Select(reach => new Likeness(cue, reach)))
            {
                for (int i = 0; i < Count; i++)
                {
                    for (int j = 0; j < i; j++)
                    {
                        kernel[i * Count + j] = kernel[j * Count + i] =
                            account.Kernel[i * Count + j] * likeness.Of(values[i], values[j]);
                    }
                }

                double score = LogLikelihood(kernel, joint, account.Sound);
                if (score > best.Score)
                {
                    best = account with { Likenesses = [.. account.Likenesses, likeness], Kernel = [.. kernel], Score = score };
                }
            }
        }

        return best;
    }

    private Account WithBestCarries(Account account, int[] changing, double costOfCue)
    {
        foreach (int v in changing)
        {
            Account current = account;
            account = CarriesOf(v)
                .Select(carry => current with { Carries = [.. current.Carries[..v], carry, .. current.Carries[(v + 1)..]] })
                .MaxBy(each => Score(each, costOfCue))!;
        }

        return account;
    }

    /// <summary>One step of expectation maximisation on which uses were faults.</summary>
    private Account Reweighed(Account account, double costOfCue)
    {
        double[] sound = new double[Count];
        LogLikelihood(account.Kernel, Joint(account.Carries), account.Sound, sound);
        account = account with { Sound = sound };
        return account with { Score = Score(account, costOfCue) };
    }

    private double Score(Account account, double costOfCue) =>
        LogLikelihood(account.Kernel, Joint(account.Carries), account.Sound)
        - account.Likenesses.Sum(each => costOfCue + (each.Cue.History is null ? 0 : 1))
        - account.Carries.Index().Sum(each => CostOf(each.Item, each.Index));

    /// <summary>
    /// A law has been fitted to the very uses that it is judged on, so results that replace it get its coefficients back.
    /// </summary>
    private double CostOf(Carry? carry, int v) => carry switch
    {
        { OfAll: true, IsAbsolute: true } when v >= words.Named.Length => CostOfOverruling - 2 * LawOf(v).Features.Length,
        { OfAll: true } => CostOfOverruling,
        _ => 0,
    };

    /// <summary>Σᵢ ln P(use i | the others). The diagonal of the densities holds those by the laws alone.</summary>
    private double LogLikelihood(double[] kernel, double[] joint, double[] sound, double[]? nowSound = null)
    {
        double sum = 0;
        Span<double> weights = stackalloc double[Count];
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.Multiply<double>(kernel.AsSpan(i * Count, Count), sound, weights);
            weights[i] = Precedents.LawWeight;
            double density = TensorPrimitives.Dot<double>(weights, joint.AsSpan(i * Count, Count))
                / TensorPrimitives.Sum<double>(weights);
            double explained = (1 - Settings.FaultRate) * density;
            double total = explained + Settings.FaultRate * ifFault[i];
            sum += Math.Log(total);
            nowSound?[i] = explained / total;
        }

        return sum;
    }

    /// <summary>At [i, j], the density of use i's results if it repeats use j, with each number's range as its unit.</summary>
    private double[] Joint(Carry?[] carries)
    {
        double[] joint = [.. Densities(0, carries[0])];
        for (int v = 1; v < carries.Length; v++)
        {
            TensorPrimitives.Multiply<double>(joint, Densities(v, carries[v]), joint);
        }

        return joint;
    }

    private double[] Densities(int v, Carry? carry)
    {
        if (densities.TryGetValue((v, carry), out double[]? known))
        {
            return known;
        }

        double[] matrix = new double[Count * Count];
        for (int i = 0; i < Count; i++)
        {
            double lawful = LawfulDensity(i, v);
            for (int j = 0; j < Count; j++)
            {
                bool defers = i == j || carry is null || carry.Defers(results[j][v]) || double.IsNaN(results[i][v].After);
                matrix[i * Count + j] = defers ? lawful : RepeatedDensity(v, results[i][v], carry!, results[j][v]);
            }
        }

        return densities[(v, carry)] = matrix;
    }

    private double LawfulDensity(int i, int v)
    {
        Result result = results[i][v];
        if (double.IsNaN(result.After))
        {
            return 1;
        }

        Scale scale = calibration.Scales[v];
        return v < words.Named.Length
            ? chanceByTable(uses[i], v)
            : scale.Span * Density.Student(scale.Wrap(result.After - result.Predicted), DeviationOf(v, result));
    }

    private double RepeatedDensity(int v, in Result result, Carry carry, in Result precedent)
    {
        (double centre, double blur) = carry.Repeat(precedent, result.Before, result.Predicted);
        if (v < words.Named.Length)
        {
            return result.After == centre ? 1 - Stray : Stray * calibration.Starts[v][(int)result.After];
        }

        Scale scale = calibration.Scales[v];
        double noise = calibration.NoiseOfChange(v);
        return scale.Span * Density.Student(scale.Wrap(result.After - centre), Math.Sqrt(noise * noise + blur * blur));
    }

    /// <summary>One way to explain the uses.</summary>
    /// <param name="Likenesses">Its cues.</param>
    /// <param name="Kernel">At [i, j], how alike they make two uses.</param>
    /// <param name="Carries">By variable, how results carry over.</param>
    /// <param name="Sound">By use, the chance that it was no fault.</param>
    /// <param name="Score">The log likelihood, less the cost of the choices.</param>
    private sealed record Account(Likeness[] Likenesses, double[] Kernel, Carry?[] Carries, double[] Sound, double Score);
}
