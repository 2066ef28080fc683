namespace Knack.Robots;

/// <summary>A parameter or argument of a described world: a name whose value comes with a request.</summary>
/// <param name="Name">Its name in formulas and regions.</param>
/// <param name="Choices">The names that it may have, or null for a number.</param>
internal sealed record WorldInput(string Name, IReadOnlyList<string>? Choices = null)
{
    public bool Accepts(ArgumentValue value) => Choices?.Contains(value.ToString()) ?? Occasion.NumberIn(value) is not null;
}
