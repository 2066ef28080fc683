using Knack.Robots.Yaml;

namespace Knack.Robots;

/// <summary>What a person does for the robot, from the project file's <c>operator:</c>.</summary>
internal sealed record OperatorDuties
{
    /// <summary>The value of a skill's <c>success</c> that leaves the verdict to the operator.</summary>
    public const string Verdict = "operator";

    /// <summary>Sets up each fresh situation, named states included.</summary>
    public bool Reset { get; init; }

    /// <summary>Sets up the named states of the haptic database.</summary>
    public bool Prepare { get; init; }

    /// <summary>Puts things right after a failure, before the robot next resets. A self-made start is no reset.</summary>
    public bool Rebuild { get; init; }

    /// <summary>Allows each move before it starts.</summary>
    public bool Confirm { get; init; }

    public static OperatorDuties Read(YamlValue? yaml)
    {
        yaml?.Only("reset", "prepare", "rebuild", "confirm");
        return new() { Reset = Has("reset"), Prepare = Has("prepare"), Rebuild = Has("rebuild"), Confirm = Has("confirm") };

        bool Has(string duty) => yaml?[duty]?.Flag() ?? false;
    }

    /// <summary>Whether a person is asked in every rollout of a skill, even in one without a reset.</summary>
    public bool Attends(Skill skill) => Confirm || skill.Success == Verdict;

    /// <summary>Whether a person may be asked anything at all.</summary>
    public bool Needed(Repertoire repertoire) =>
        Reset || Prepare || Rebuild || Confirm || repertoire.Skills.Any(skill => skill.Success == Verdict);
}
