using Knack.Common;

namespace Knack.Learning.Guided.Model;

/// <summary>One earlier use of a behaviour.</summary>
/// <param name="Use">The use.</param>
/// <param name="Results">By variable, what it did.</param>
/// <param name="Cues">Its value in each cue that counts.</param>
/// <param name="Weight">The chance that it was no fault.</param>
internal sealed record Precedent(Use Use, Result[] Results, double[] Cues, double Weight)
{
    public bool IsStill { get; } = Array.TrueForAll(Results, each => each.Course == Course.Still || double.IsNaN(each.After));
}

/// <summary>
/// What a behaviour does beyond its laws: it slips, meets a stop, jumps, or has several outcomes. The next use takes the course
/// of an earlier one, drawn by how alike their occasions are. This is a kernel estimate of P(outcome | occasion).
/// </summary>
/// <param name="All">The earlier uses.</param>
/// <param name="Likenesses">What makes occasions alike. With none, any precedent is as likely as any other.</param>
/// <param name="Carries">By variable, how a result carries over, or null where the law or table decides alone.</param>
internal sealed record Precedents(Precedent[] All, Likeness[] Likenesses, Carry?[] Carries)
{
    /// <summary>The weight of the laws themselves, beside precedents that weigh 1 on the very same occasion.</summary>
    public const double LawWeight = 0.1;

    /// <summary>Changes of up to this weight may be faults that passed for sound uses.</summary>
    private const double MostFaultyChanges = 1.5;

    /// <summary>The expected number of uses that were faults.</summary>
    public double Faults { get; init; }

    /// <summary>The variables and parameters on which the course depends.</summary>
    public IEnumerable<int> Dimensions => Likenesses.SelectMany(each => each.Cue.Dimensions);

    public IEnumerable<OnHistory> Histories => Likenesses.Select(each => each.Cue.History).OfType<OnHistory>();

    /// <summary>Those of the precedents, and then that of the laws.</summary>
    private double[] Weights => field ??= [.. All.Select(precedent => precedent.Weight), LawWeight];

    /// <summary>By cue and precedent.</summary>
    private double[][] CueValues => field ??= [.. Likenesses.Select(double[] (_, k) => [.. All.Select(each => each.Cues[k])])];

    /// <summary>By precedent, the number of its course. Within a course, only the size of a move differs.</summary>
    private int[] CourseOf => field ??= NumberCourses();

    /// <summary>For a behaviour that has always obeyed its laws, but for some faults.</summary>
    public static Precedents None(int variables, int faults) => new([], [], new Carry?[variables]) { Faults = faults };

    /// <summary>Whether they change a variable more often than faults would.</summary>
    public bool Move(int v) => Carries[v] is not null
        && All.Where(each => each.Results[v].Course != Course.Still && !double.IsNaN(each.Results[v].After))
            .Sum(each => each.Weight) > MostFaultyChanges + (Likenesses.Length == 0 ? Settings.FaultRate * All.Length : 0);

    /// <summary>The precedent at a share of the total weight, or null if that falls to the laws.</summary>
    public Precedent? Draw(in Occasion occasion, double share)
    {
        if (All.Length == 0)
        {
            return null;
        }

        Span<double> weights = stackalloc double[All.Length + 1];
        Weigh(occasion, weights);
        int index = Draws.IndexAt(weights, share);
        return index < All.Length ? All[index] : null;
    }

    /// <summary>
    /// The courses that a use may take, each with its share and its nearest precedent, or with null for the laws' own. The
    /// likeliest in which something moves comes first.
    /// </summary>
    public List<(Precedent? Precedent, double Share)> Courses(in Occasion occasion)
    {
        Span<double> weights = stackalloc double[All.Length + 1];
        Weigh(occasion, weights);
        double total = Sums.Of(weights);
        List<(Precedent? Precedent, double Share)> courses = [(null, LawWeight / total)];
        Span<double> nearest = stackalloc double[All.Length + 1];
        for (int j = 0; j < All.Length; j++)
        {
            int course = CourseOf[j];
            if (course == courses.Count)
            {
                courses.Add((All[j], 0));
            }

            bool isNearest = course > 0 && weights[j] > nearest[course];
            nearest[course] = isNearest ? weights[j] : nearest[course];
            courses[course] = (isNearest ? All[j] : courses[course].Precedent, courses[course].Share + weights[j] / total);
        }

        int first = 0;
        for (int course = 1; course < courses.Count; course++)
        {
            bool leads = courses[course].Share > courses[first].Share && !courses[course].Precedent!.IsStill;
            first = leads ? course : first;
        }

        (courses[0], courses[first]) = (courses[first], courses[0]);
        return courses;
    }

    /// <summary>The laws' course is 0, and the others are numbered as they come up.</summary>
    private int[] NumberCourses()
    {
        List<string> names = [""];
        int NumberOf(Precedent precedent)
        {
            string name = NameOfCourse(precedent);
            names.AddRange(names.Contains(name) ? [] : [name]);
            return names.IndexOf(name);
        }

        return [.. All.Select(NumberOf)];
    }

    /// <summary>It lists the states that a precedent sets, and the numbers on which it overrules the law.</summary>
    private string NameOfCourse(Precedent precedent)
    {
        List<string> parts = precedent.IsStill ? ["still"] : [];
        foreach ((int v, Result result) in precedent.Results.Index())
        {
            if (Carries[v] is not { } carry || carry.Defers(result, result.Before))
            {
                continue;
            }

            if (carry.IsNamed)
            {
                parts.Add(carry.EvenIfStill ? $"{v} to {result.After}" : $"{v} from {result.Before} to {result.After}");
            }
            else if (result.Course != Course.Still)
            {
                parts.Add($"{v}");
            }
        }

        return string.Join(' ', parts);
    }

    private void Weigh(in Occasion occasion, Span<double> weights)
    {
        Weights.CopyTo(weights);
        for (int k = 0; k < Likenesses.Length; k++)
        {
            Likenesses[k].Narrow(Likenesses[k].Cue.Of(occasion), CueValues[k], weights);
        }
    }
}
