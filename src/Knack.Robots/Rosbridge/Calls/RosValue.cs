using System.Text.Json.Nodes;

namespace Knack.Robots.Rosbridge;

/// <summary>Writes the value of a parameter or argument in the form that its field takes.</summary>
internal static class RosValue
{
    /// <summary>
    /// A choice goes as it is listed, and a count as a whole number, which the bridge takes for a float field too. Any other
    /// number keeps its point.
    /// </summary>
    public static JsonNode Of(Parameter declared, double value)
    {
        if (declared.Choices is not null)
        {
            return declared.ToJson(value);
        }

        bool isCount = declared.Step is { } step && double.IsInteger(step) && double.IsInteger(declared.Min);
        return isCount ? (long)value : TrajectoryMessage.Float(value);
    }
}
