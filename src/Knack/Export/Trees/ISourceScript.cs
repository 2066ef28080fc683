using Knack.Policies;

namespace Knack.Export;

/// <summary>What a tree's scripts know of a sensing action or an argument. States are numbered from 1.</summary>
internal interface ISourceScript
{
    /// <summary>The number of its state. A source of numbers has only one.</summary>
    string State { get; }

    string Mean(string measure);

    /// <summary>The test of whether the policy has a state, or a number for the measure.</summary>
    string Has(string? measure);

    string Holds(StateIs state);

    /// <summary>The test of whether an entry has the number of one of these states.</summary>
    string IsAmong(string entry, IEnumerable<string> states);
}
