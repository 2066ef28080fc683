using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Where a reply says how much robot time its request took.</summary>
internal sealed record SecondsField(FieldPath Field)
{
    /// <summary>The seconds, from a number or a ROS duration. Null if there are none this time.</summary>
    /// <exception cref="WrongAnswerException">The reply has no such field.</exception>
    public double? Read(Response response)
    {
        // The result of an aborted goal may never have been filled in.
        if (response.Aborted)
        {
            return null;
        }

        return Field.Find(response.Values) switch
        {
            { ValueKind: JsonValueKind.Number or JsonValueKind.Null } number => number.AsNumber(),
            { } duration when RosTime.IsTime(duration) => RosTime.Of(duration) / 1e9,
            _ => throw Field.Missing(response.Source, "number or duration for 'seconds'", response.Values),
        };
    }
}
