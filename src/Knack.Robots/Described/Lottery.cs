namespace Knack.Robots;

/// <summary><see cref="Chances"/> by index, with shares that sum to 1 and none of them zero.</summary>
internal sealed class Lottery
{
    public Lottery(Chances chances, Func<string, int> index)
    {
        (string Name, double Weight)[] possible = [.. chances.Outcomes.Where(outcome => outcome.Weight > 0)];
        double total = possible.Length > 0
            ? possible.Sum(outcome => outcome.Weight)
            : throw new ArgumentException("At least one outcome needs a chance above zero.", nameof(chances));
        Outcomes = [.. possible.Select(outcome => index(outcome.Name))];
        Shares = [.. possible.Select(outcome => outcome.Weight / total)];
    }

    public int[] Outcomes { get; }

    public double[] Shares { get; }

    public int Draw(Random random)
    {
        int last = Outcomes.Length - 1;
        double left = last == 0 ? 0 : random.NextDouble();
        for (int i = 0; i < last; i++)
        {
            left -= Shares[i];
            if (left < 0)
            {
                return Outcomes[i];
            }
        }

        return Outcomes[last];
    }
}
