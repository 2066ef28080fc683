using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Reports;

/// <summary>The wording for how a rollout began, which the commands and the dashboard share.</summary>
internal static class StartPhrases
{
    /// <summary>For a table: "reset", "reset (dead end)", "self-made" or "self-made (missed)".</summary>
    public static string Short(Rollout rollout) => rollout.Steps switch
    {
        [{ Cause: { } cause }, ..] => $"reset ({Phrases.Kind(cause)})",
        [{ Kind: StepKind.Reset }, ..] => "reset",
        [{ Kind: StepKind.Start, Result: StepResult.Done }, ..] => "self-made",
        [{ Kind: StepKind.Start } start, ..] => $"self-made ({Trouble(start)})",
        _ => "",
    };

    /// <summary>What kept a self-made start from its aim. Only a start that ended the rollout has a reason.</summary>
    public static string Trouble(Step start) => start is { Result: StepResult.Failed, Reason: null } ? "missed" : "cut short";

    /// <summary>What a reset was needed for or what a self-made start aimed for, or null if that is not known.</summary>
    public static string? Purpose(Step step) => step switch
    {
        { Cause: { } cause } => $"needed {ResetPurpose.Of(cause).Text}",
        { Made.Aims: [_, ..] aims } => $"aimed for {string.Join(", ", aims.Select(Aim))}",
        _ => null,
    };

    private static string Aim(Aim aim)
    {
        string? value = aim.Number is { } number ? PolicyText.Number(number) : aim.State;
        string wanted = $"{aim.Measure ?? aim.Sensing} {value}".TrimEnd();
        return aim.Result switch
        {
            AimResult.Missed => $"{wanted} (missed)",
            AimResult.Kept => $"{wanted} (left as it was)",
            _ => wanted,
        };
    }
}
