namespace Knack.Learning.Guided.Evaluating;

/// <summary>What a run of a policy comes to on average.</summary>
/// <param name="Success">The chance of success.</param>
/// <param name="Misses">The tries that miss. A run that is lost on the way counts as one.</param>
/// <param name="Cost">The typical actions that it takes.</param>
/// <param name="Declines">The chance that it finds no way.</param>
internal readonly record struct Outlook(double Success, double Misses, double Cost, double Declines)
{
    /// <summary>
    /// A success at the first try is worth 1 and a lone miss 0. To stop without either is as good as a try with the least chance
    /// that is worth taking.
    /// </summary>
    public double Value => Success + Settings.WorthTrying * (1 - Success - Misses) - Settings.ActionCost * Cost;

    public static Outlook operator +(Outlook a, Outlook b) =>
        new(a.Success + b.Success, a.Misses + b.Misses, a.Cost + b.Cost, a.Declines + b.Declines);

    public static Outlook operator *(double weight, Outlook a) =>
        new(weight * a.Success, weight * a.Misses, weight * a.Cost, weight * a.Declines);
}
