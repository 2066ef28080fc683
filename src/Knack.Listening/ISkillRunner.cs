namespace Knack.Listening;

/// <summary>Carries out what a dialogue has settled.</summary>
internal interface ISkillRunner
{
    /// <summary>Performs a skill and says how it went, in a sentence too.</summary>
    Task<(Outcome Outcome, string Account)> RunAsync(
        string skill, IReadOnlyList<string> assignments, CancellationToken cancellation);

    /// <summary>What is wrong with the arguments that were given as NAME=VALUE, or null if the skill can take them.</summary>
    string? Objection(string skill, IReadOnlyList<string> assignments);

    /// <summary>What <see cref="RunAsync"/> would do, in a few words.</summary>
    string Plan(string skill);

    /// <summary>Tells the robot to halt, if it has been started.</summary>
    Task HaltAsync();
}
