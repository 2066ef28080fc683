using System.Globalization;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Knack.Perception;

namespace Knack.Haptics;

/// <summary>Text that changes whenever a part may come to act differently. It is empty for a part that has only a name.</summary>
internal static class Fingerprints
{
    public static string Of(Behaviour behaviour) =>
        behaviour.Args?.GetRawText() + (behaviour.Trajectory is { } path ? $" {Of(path.Values)}" : "")
        + string.Concat(behaviour.Parameters.Select(Of).Order(StringComparer.Ordinal));

    /// <summary>The values that it may have. Its scale and hints change nothing that the robot gets.</summary>
    public static string Of(Parameter parameter) =>
        FormattableString.Invariant($" {parameter.Name} {parameter.Min} {parameter.Max}")
        + (parameter.Step is { } step ? FormattableString.Invariant($" by {step}") : "")
        + string.Concat(parameter.Choices?.Select(choice => $"\n{choice}") ?? []);

    /// <summary>The arguments that play draws. A policy that was proven for others has to be proven anew.</summary>
    public static string OfArguments(Skill skill) => string.Concat(
        skill.Arguments.Select(each => Of(each) + (each.IsLogarithmic ? " log" : "")).Order(StringComparer.Ordinal));

    /// <summary>
    /// How poses become numbers, or recordings states. A recording is known by its state, length and last row. Another taught
    /// orientation shows in the numbers themselves, so declaring the one that play has found changes nothing.
    /// </summary>
    public static string Of(SensingAction action, IEnumerable<LabelledRecording> recordings) =>
        !action.Records ? string.Join('\n', action.Poses.Select(pose => pose.Shape).Order(StringComparer.Ordinal)) : string.Join(
        '\n',
        [
            NameOf(action.Classifier ?? Recipes.Default),
            .. action.Channels?.Order(StringComparer.Ordinal) ?? Enumerable.Empty<string>(),
            .. recordings.Select(each =>
                $"{each.State} {each.Recording.Length} {Of(each.Recording.Row(each.Recording.Length - 1))}"),
        ]);

    /// <summary>Where a behaviour must not start. A policy that was proven without that rule has to be proven anew.</summary>
    public static string Of(IEnumerable<Prohibition> rules) => string.Concat(rules.SelectMany(rule => (rule.States ?? [])
        .Concat(rule.Ranges.Select(
            range => string.Create(CultureInfo.InvariantCulture, $"{range.Measure} {range.Min} {range.Max}"))))
        .Order(StringComparer.Ordinal).Select(text => $" !{text}"));

    public static string NameOf(IClassifierRecipe recipe) =>
        Recipes.Names.FirstOrDefault(name => Recipes.Named(name).Equals(recipe)) ?? recipe.GetType().Name;

    /// <summary>In single precision, so that another processor's last bits do not pass for a change.</summary>
    private static string Of(ReadOnlySpan<double> values) => Convert.ToHexString(
        SHA256.HashData(MemoryMarshal.AsBytes<float>([.. values.ToArray().Select(value => (float)value)])))[..16];
}
