using System.Text.Json.Serialization;

namespace Knack.Policies;

/// <summary>Something that must hold for a rule to apply. <see cref="Layout.Compile(Condition)"/> gives it its meaning.</summary>
[JsonConverter(typeof(ConditionConverter))]
internal abstract record Condition
{
    /// <summary>Keys of its stored form that mean nothing. They are written back, since a policy's id depends on them.</summary>
    public IdleKeys? Idle { get; init; }

    /// <summary>The measures that it uses, of this look or an earlier one, from left to right.</summary>
    public virtual IEnumerable<Measured> Measures() => [];

    /// <summary>The sensing actions that it uses, from left to right.</summary>
    public virtual IEnumerable<string> SensingUsed() => Measures().Select(each => each.Sensing);
}

/// <summary>Holds if a sensing action has read one of some states in this look.</summary>
internal sealed record StateIs(string Sensing, IReadOnlyList<string> States) : Condition
{
    /// <summary>Whether it asks about the latest earlier look that read the sensing action. That causes no reading.</summary>
    public bool IsPrevious { get; init; }

    public override IEnumerable<string> SensingUsed() => [Sensing];

    public bool Equals(StateIs? other) =>
        base.Equals(other) && Sensing == other.Sensing && IsPrevious == other.IsPrevious && States.SequenceEqual(other.States);

    public override int GetHashCode() => HashCode.Combine(Sensing, IsPrevious, States.Count);
}

/// <summary>Has a sensing action read in this look, and holds whatever it finds.</summary>
internal sealed record AnyReading(string Sensing) : Condition
{
    public override IEnumerable<string> SensingUsed() => [Sensing];
}

/// <summary>
/// Holds if a value lies between two bounds, both included. With a period the range runs upwards from one to the other, so that
/// 170 to 190 degrees includes −175.
/// </summary>
internal sealed record Between(Expression Value, double? Min, double? Max, double? Period = null) : Condition
{
    public override IEnumerable<Measured> Measures() => Value.Nodes().OfType<Measured>();
}

/// <summary>Holds if a preparatory behaviour was this run's latest move. After a try, no such condition holds.</summary>
/// <param name="Behaviour">The behaviour or skill, or null to ask whether nothing has been moved yet.</param>
internal sealed record LastMoveIs(string? Behaviour) : Condition;
