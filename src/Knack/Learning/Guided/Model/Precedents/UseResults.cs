using System.Numerics.Tensors;
using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>What each use of a behaviour did beside its laws, and how likely that is if it repeats another use.</summary>
internal sealed class UseResults
{
    /// <summary>The chance that a named state is not the one that its precedent leads to.</summary>
    private const double Stray = 0.03;

    /// <summary>A table expects a result to which it gives more than this chance.</summary>
    private const double Expected = 0.5;

    private readonly Use[] uses;
    private readonly Vocabulary words;
    private readonly SensorModel calibration;
    private readonly Law[] laws;
    private readonly Func<Use, int, double> chanceByTable;
    private readonly Result[][] results;
    private readonly Dictionary<(int Variable, Carry? Carry), double[]> densities = [];

    /// <summary>By use, the density of its results if it was a fault.</summary>
    private readonly double[] ifFault;

    /// <param name="uses">The uses that were carried out and watched.</param>
    /// <param name="words">The task's variables.</param>
    /// <param name="calibration">How the sensing actions err.</param>
    /// <param name="laws">The behaviour's law for each number.</param>
    /// <param name="chanceByTable">Gives the chance that its table gives to a use's result on a named variable.</param>
    public UseResults(Use[] uses, Vocabulary words, SensorModel calibration, Law[] laws, Func<Use, int, double> chanceByTable)
    {
        this.uses = uses;
        this.words = words;
        this.calibration = calibration;
        this.laws = laws;
        this.chanceByTable = chanceByTable;
        Occasions = [.. uses.Select(use => new Occasion(use.Before, use.Parameters, Predict(use)))];
        results = [.. uses.Select(Result[] (_, i) => [.. words.Variables.Select((_, v) => ResultOf(i, v))])];
        ifFault = [.. results.Select(DensityIfFault)];
    }

    public int Count => uses.Length;

    public Occasion[] Occasions { get; }

    /// <summary>Each call of <see cref="Joint"/> overwrites it, since an array of this size is dear to collect.</summary>
    private double[] Scratch => field ??= new double[Count * Count];

    /// <summary>By variable, what a use did.</summary>
    public Result[] this[int use] => results[use];

    /// <summary>The number of uses that did something unlawful to a variable.</summary>
    public int Exceptions => results.Count(own => own.Any(each => each.Course == Course.Exception));

    /// <summary>The number of uses that left a number where it was, although its law should have moved it.</summary>
    public int Slips => results.Count(own => laws.Any(law => IsSlip(law, own[law.Variable])));

    public int ExceptionsOn(int v) => results.Count(own => own[v].Course == Course.Exception);

    public int ChangesOf(int v) => results.Count(own => own[v].Course != Course.Still && !double.IsNaN(own[v].After));

    public bool IsNamed(int v) => v < words.Named.Length;

    public Law LawOf(int v) => laws[v - words.Named.Length];

    /// <summary>Σᵢ ln P(use i | the others). The diagonal of the densities holds those by the laws alone.</summary>
    public double LogLikelihood(double[] kernel, double[] joint, double[] sound, double[]? nowSound = null)
    {
        double sum = 0;
        Span<double> weights = stackalloc double[Count];
        for (int i = 0; i < Count; i++)
        {
            TensorPrimitives.Multiply<double>(kernel.AsSpan(i * Count, Count), sound, weights);
            weights[i] = Precedents.LawWeight;
            double weighted = Sums.OfProducts(weights, joint.AsSpan(i * Count, Count));
            double density = weighted / Sums.Of(weights);
            double explained = (1 - Settings.FaultRate) * density;
            double total = explained + Settings.FaultRate * ifFault[i];
            sum += Math.Log(total);
            nowSound?[i] = explained / total;
        }

        return sum;
    }

    /// <summary>At [i, j], the density of use i's results if it repeats use j, with each number's range as its unit.</summary>
    public double[] Joint(Carry?[] carries)
    {
        double[] joint = Scratch;
        Densities(0, carries[0]).CopyTo(joint, 0);
        for (int v = 1; v < carries.Length; v++)
        {
            TensorPrimitives.Multiply<double>(joint, Densities(v, carries[v]), joint);
        }

        return joint;
    }

    private double[] Predict(Use use)
    {
        double[] before = use.Before.Values;
        return [.. before.Select((value, v) => IsNamed(v) ? value : LawOf(v).Predict(use.Before, use.Parameters))];
    }

    private double DeviationOf(int v, in Result result) =>
        double.Hypot(calibration.NoiseOfChange(v), LawOf(v).JitterOf(result.Before, result.Predicted));

    private bool IsSlip(Law law, Result result)
    {
        double expectedMove = Math.Abs(law.Scale.Wrap(result.Predicted - result.Before));
        return result.Course == Course.Still && expectedMove > Settings.Deviations * DeviationOf(law.Variable, result);
    }

    private Result ResultOf(int i, int v)
    {
        double before = uses[i].Before.Values[v];
        double after = uses[i].After[v];
        Result result = new(before, after, Occasions[i].Predicted[v], Course.Lawful);
        if (double.IsNaN(after - before) || uses[i].Assumed.Contains(v))
        {
            return result with { After = double.NaN };
        }

        return result with { Course = IsNamed(v) ? CourseOfState(i, v, result) : CourseOfNumber(v, result) };
    }

    private Course CourseOfState(int i, int v, in Result result)
    {
        bool isExpected = chanceByTable(uses[i], v) > Expected;
        if (result.After == result.Before)
        {
            return Course.Still;
        }

        return isExpected ? Course.Lawful : Course.Exception;
    }

    private Course CourseOfNumber(int v, in Result result)
    {
        Scale scale = calibration.Scales[v];
        double noise = calibration.NoiseOfChange(v);
        double move = scale.Wrap(result.After - result.Before);
        double miss = scale.Wrap(result.After - result.Predicted);
        double deviation = DeviationOf(v, result);

        // A small move that the law expected says nothing of slips.
        bool obeys = LawOf(v).Acts
            && Math.Abs(miss) < Settings.Deviations * deviation
            && Density.Student(miss, deviation) > Settings.FaultRate * Density.Student(move, noise);
        if (obeys)
        {
            return Course.Lawful;
        }

        return Math.Abs(move) <= Settings.Deviations * noise ? Course.Still : Course.Exception;
    }

    /// <summary>A fault leaves the named states as a reset would, and each number anywhere in its range.</summary>
    private double DensityIfFault(Result[] own)
    {
        double density = 1;
        foreach (int v in words.Named.Where(v => !double.IsNaN(own[v].After)))
        {
            density *= calibration.Starts[v][(int)own[v].After];
        }

        return density;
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
                Result own = results[i][v];
                bool defers = i == j || carry is null || carry.Defers(results[j][v], own.Before) || double.IsNaN(own.After);
                matrix[i * Count + j] = defers ? lawful : RepeatedDensity(v, results[i][v], carry!, results[j][v]);
            }
        }

        densities[(v, carry)] = matrix;
        return matrix;
    }

    private double LawfulDensity(int i, int v)
    {
        Result result = results[i][v];
        if (double.IsNaN(result.After))
        {
            return 1;
        }

        Scale scale = calibration.Scales[v];
        return IsNamed(v)
            ? AllowingForMisreadings(chanceByTable(uses[i], v), v, result)
            : scale.Span * Density.Student(scale.Wrap(result.After - result.Predicted), DeviationOf(v, result));
    }

    /// <summary>A table and a precedent get the same allowance, or the one with more would win by misreadings alone.</summary>
    private double AllowingForMisreadings(double chance, int v, in Result result) =>
        double.Lerp(chance, calibration.Starts[v][(int)result.After], Stray);

    private double RepeatedDensity(int v, in Result result, Carry carry, in Result precedent)
    {
        (double centre, double blur) = carry.Repeat(precedent, result.Before, result.Predicted);
        if (IsNamed(v))
        {
            return AllowingForMisreadings(result.After == centre ? 1 : 0, v, result);
        }

        Scale scale = calibration.Scales[v];
        double noise = calibration.NoiseOfChange(v);
        return scale.Span * Density.Student(scale.Wrap(result.After - centre), Math.Sqrt(noise * noise + blur * blur));
    }
}
