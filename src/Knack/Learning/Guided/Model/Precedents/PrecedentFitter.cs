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

    /// <summary>In nats, what results that replace a law get back for each of its coefficients.</summary>
    private const double CostOfCoefficient = 2;

    /// <summary>In nats, what a cue on earlier steps costs beyond any other, since few behaviours depend on one.</summary>
    private const double CostOfHistory = 1;

    /// <summary>Exceptions may follow a pattern if they are so many times as common as faults.</summary>
    private const double RoughExceptions = 3;

    /// <summary>The reaches of a cue, and the blurs of a result beside that of noise, as shares of the range.</summary>
    private static readonly double[] Reaches = [0.02, 0.06, 0.2], Blurs = [0, 0.03, 0.1];

    private static readonly Carry NamedResult = new(OfAll: true, IsAbsolute: true, Blur: 0) { IsNamed = true };
    private static readonly Carry NamedState = NamedResult with { EvenIfStill = true };

    private readonly Use[] uses;
    private readonly Vocabulary words;
    private readonly SensorModel calibration;
    private readonly Law[] laws;
    private readonly UseResults results;

    /// <param name="uses">The uses that were carried out and watched.</param>
    /// <param name="words">The task's variables.</param>
    /// <param name="calibration">How the sensing actions err.</param>
    /// <param name="laws">The behaviour's law for each number.</param>
    /// <param name="chanceByTable">Gives the chance that its table gives to a use's result on a named variable.</param>
    public PrecedentFitter(
        Use[] uses, Vocabulary words, SensorModel calibration, Law[] laws, Func<Use, int, double> chanceByTable)
    {
        this.uses = uses;
        this.words = words;
        this.calibration = calibration;
        this.laws = laws;
        results = new(uses, words, calibration, laws, chanceByTable);
    }

    private int Count => uses.Length;

    public Precedents Fit(int action)
    {
        int exceptions = results.Exceptions;
        bool isRough = laws.Any(IsRough);
        if (exceptions + results.Slips < 2 && !isRough)
        {
            return Precedents.None(words.Variables.Length, exceptions);
        }

        CueValues[] cues = [.. Cue.All(words, calibration.Scales, action, laws, uses).Select(ValuesOf)];
        int[] changing = [.. Enumerable.Range(0, words.Variables.Length).Where(v => results.ChangesOf(v) > 1 && IsReadWell(v))];

        // Results gain from carrying over only once the right cue is found, and the reverse, so the search starts both ways.
        Account best = Improve(Start(changing, overrules: false), cues, changing);
        if (isRough || changing.Any(results.IsNamed))
        {
            Account overruling = Improve(Start(changing, overrules: true), cues, changing);
            best = overruling.Score > best.Score ? overruling : best;
        }

        if (words.Numbers.Length == 0 && Array.TrueForAll(best.Carries, carry => carry is null))
        {
            return Precedents.None(words.Variables.Length, exceptions);
        }

        Precedent[] all = [.. Enumerable.Range(0, Count).Select(i => PrecedentOf(i, best))];
        return new(all, best.Likenesses, best.Carries) { Faults = Count - best.Sound.Sum() };
    }

    private CueValues ValuesOf(Cue cue) => new(cue, [.. results.Occasions.Select(cue.Of)]);

    private Precedent PrecedentOf(int i, Account account)
    {
        double[] cues = [.. account.Likenesses.Select(each => each.Cue.Of(results.Occasions[i]))];
        return new(uses[i], results[i], cues, account.Sound[i]);
    }

    /// <summary>A table weighs each reading by its errors. A precedent takes it as it is, and would repeat misreadings.</summary>
    private bool IsReadWell(int v) => words.Variables[v].Sensors.Max(calibration.Accuracy) >= Settings.Sure;

    /// <summary>Whether a law leaves so much open that there may be a pattern in it.</summary>
    private bool IsRough(Law law)
    {
        if (!law.Acts || Count <= Settings.PriorTrials)
        {
            return false;
        }

        bool scatters = law.Jitter > Blurs[1] * law.Scale.Span;
        return scatters || results.ExceptionsOn(law.Variable) > RoughExceptions * Settings.FaultRate * Count;
    }

    private IEnumerable<Carry?> CarriesOf(int v) => results.IsNamed(v)
        ? [null, NamedState, NamedResult]
        : from ofAll in (bool[])[false, true]
          where !ofAll || results.LawOf(v).Acts
          from isAbsolute in (bool[])[true, false]
          from blur in Blurs
          select new Carry(ofAll, isAbsolute, blur * calibration.Scales[v].Span);

    /// <summary>The account without cues, in which all uses are alike and none is a fault.</summary>
    private Account Start(int[] changing, bool overrules)
    {
        Carry?[] carries = new Carry?[words.Variables.Length];
        foreach (int v in changing)
        {
            carries[v] = FirstCarry(v, overrules);
        }

        double[] kernel = new double[Count * Count];
        Array.Fill(kernel, 1);
        for (int i = 0; i < Count; i++)
        {
            // A use is no precedent for itself.
            kernel[i * Count + i] = 0;
        }

        return new([], kernel, carries, [.. Enumerable.Repeat(1.0, Count)], Score: 0);
    }

    private Carry? FirstCarry(int v, bool overrules)
    {
        if (results.IsNamed(v))
        {
            return overrules ? NamedState : null;
        }

        bool ofAll = overrules && IsRough(results.LawOf(v));
        return new(ofAll, IsAbsolute: true, Blurs[^1] * calibration.Scales[v].Span);
    }

    /// <summary>Adds the best cue and then chooses each variable's carry again, while that pays for the choices made.</summary>
    private Account Improve(Account account, CueValues[] cues, int[] changing)
    {
        double costOfCue = Math.Log(cues.Length * Reaches.Length);
        Account best = Reweighed(WithBestCarries(account, changing, costOfCue), costOfCue);
        while (account.Likenesses.Length < MostCues)
        {
            account = WithBestCue(account, cues);
            account = WithBestCarries(account, changing, costOfCue);
            account = Reweighed(account, costOfCue);
            if (account.Score <= best.Score)
            {
                break;
            }

            best = account;
        }

        return best;
    }

    private Account WithBestCue(Account account, CueValues[] cues)
    {
        double[] joint = results.Joint(account.Carries);
        double[] kernel = new double[Count * Count];
        Account best = account with { Score = double.NegativeInfinity };
        foreach ((Cue cue, double[] values) in cues)
        {
            // The values of a cue without a range are only the same or different, so one reach will do.
            double[] reaches = cue.Scale is null ? Reaches[^1..] : Reaches;
            foreach (double reach in reaches)
            {
                Likeness likeness = new(cue, reach);
                Narrow(account.Kernel, likeness, values, kernel);
                double score = results.LogLikelihood(kernel, joint, account.Sound);
                if (score > best.Score)
                {
                    best = account with { Likenesses = [.. account.Likenesses, likeness], Kernel = [.. kernel], Score = score };
                }
            }
        }

        return best;
    }

    /// <summary>Multiplies a kernel by how alike each two uses are in one more cue.</summary>
    private void Narrow(double[] kernel, Likeness likeness, double[] values, double[] narrowed)
    {
        kernel.CopyTo(narrowed, 0);
        for (int i = 0; i < Count; i++)
        {
            likeness.Narrow(values[i], values, narrowed.AsSpan(i * Count, Count));
        }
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
        results.LogLikelihood(account.Kernel, results.Joint(account.Carries), account.Sound, sound);
        account = account with { Sound = sound };
        return account with { Score = Score(account, costOfCue) };
    }

    private double Score(Account account, double costOfCue)
    {
        double logLikelihood = results.LogLikelihood(account.Kernel, results.Joint(account.Carries), account.Sound);
        double ofCues = account.Likenesses.Sum(each => costOfCue + (each.Cue.History is null ? 0 : CostOfHistory));
        double ofCarries = account.Carries.Select(CostOf).Sum();
        return logLikelihood - ofCues - ofCarries;
    }

    /// <summary>
    /// A law has been fitted to the very uses that it is judged on, so results that replace it get its coefficients back.
    /// </summary>
    private double CostOf(Carry? carry, int v) => carry switch
    {
        { OfAll: true, IsAbsolute: true } when !results.IsNamed(v) =>
            CostOfOverruling - CostOfCoefficient * results.LawOf(v).Features.Length,
        { EvenIfStill: true } => 2 * CostOfOverruling,
        { OfAll: true } => CostOfOverruling,
        _ => 0,
    };

    /// <summary>A cue, and its value in each use.</summary>
    private sealed record CueValues(Cue Cue, double[] Values);

    /// <summary>One way to explain the uses.</summary>
    /// <param name="Likenesses">Its cues.</param>
    /// <param name="Kernel">At [i, j], how alike they make two uses.</param>
    /// <param name="Carries">By variable, how results carry over.</param>
    /// <param name="Sound">By use, the chance that it was no fault.</param>
    /// <param name="Score">The log likelihood, less the cost of the choices.</param>
    private sealed record Account(Likeness[] Likenesses, double[] Kernel, Carry?[] Carries, double[] Sound, double Score);
}
