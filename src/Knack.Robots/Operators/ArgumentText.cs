namespace Knack.Robots;

/// <summary>The values of arguments and parameters, for people.</summary>
internal static class ArgumentText
{
    /// <summary>Such as "slot = 123.457, tool = soft".</summary>
    public static string Of(IReadOnlyDictionary<string, ArgumentValue> values) =>
        string.Join(", ", values.Select(each => $"{each.Key} = {Of(each.Value)}"));

    /// <summary>What follows the name of a skill or request, such as " with slot = 120", or nothing if there are none.</summary>
    public static string With(IReadOnlyDictionary<string, ArgumentValue> values) =>
        values.Count == 0 ? "" : $" with {Of(values)}";

    /// <summary>A whole number may name something, so it keeps every digit.</summary>
    private static string Of(ArgumentValue value) => value.Choice is not null || double.IsInteger(value.Number)
        ? value.ToString()
        : FormattableString.Invariant($"{value.Number:G6}");
}
