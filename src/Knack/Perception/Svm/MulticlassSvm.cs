namespace Knack;

/// <summary>One C-SVM for each pair of classes, and a vote among them.</summary>
internal sealed class MulticlassSvm
{
    private readonly int[] present;
    private readonly int classes;
    private readonly List<(int First, int Second, Hyperplane Plane)> pairs = [];

    /// <param name="gram">The kernel's values between all samples.</param>
    /// <param name="labels">Each sample's class, counted from 0.</param>
    /// <param name="c">The price of a margin violation.</param>
    public MulticlassSvm(float[][] gram, int[] labels, double c)
    {
        ILookup<int, int> members = Enumerable.Range(0, labels.Length).ToLookup(sample => labels[sample]);
        classes = labels.Max() + 1;
        present = [.. members.Select(group => group.Key).Order()];
        foreach (int first in present)
        {
            foreach (int second in present.Where(second => second > first))
            {
                pairs.Add((first, second, Smo.Solve(gram, [.. members[first], .. members[second]], members[first].Count(), c)));
            }
        }
    }

    /// <summary>The decision functions, ordered by first class and then by second.</summary>
    public IEnumerable<Hyperplane> Planes => pairs.Select(pair => pair.Plane);

    /// <summary>The class with most votes; among equals, that whose worst duel was least bad.</summary>
    /// <param name="kernel">The kernel's values between the sample and every training sample.</param>
    public Verdict Decide(ReadOnlySpan<float> kernel)
    {
        double[][] margins = new double[classes][];
        foreach (int label in present)
        {
            margins[label] = new double[classes];
            Array.Fill(margins[label], double.PositiveInfinity);
        }

        foreach ((int first, int second, Hyperplane plane) in pairs)
        {
            margins[first][second] = plane.At(kernel);
            margins[second][first] = -margins[first][second];
        }

        int winner = present.MaxBy(label => (margins[label].Count(margin => margin > 0), margins[label].Min()));
        return new Verdict(winner, Array.FindAll(margins[winner], double.IsFinite));
    }
}

/// <summary>The winning class, and its decision value against each other class.</summary>
internal readonly record struct Verdict(int Label, double[] Margins);
