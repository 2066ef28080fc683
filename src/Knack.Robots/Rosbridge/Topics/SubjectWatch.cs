using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>
/// Notices when one path leads to different frames or joints from message to message, as a place in a shared topic's list does.
/// </summary>
internal sealed class SubjectWatch
{
    private readonly Dictionary<string, FrameChoice> frames = [];
    private readonly Dictionary<string, string> joints = [];

    /// <exception cref="WrongAnswerException">In an earlier message, the path led to something else.</exception>
    public void RequireSame(Endpoint topic, FieldPath field, JsonElement message)
    {
        string path = field.ToString();
        if (field.FrameIn(message) is { } frame && !frames.TryAdd(path, frame) && frames[path] != frame)
        {
            throw new WrongAnswerException(
                $"in the {topic}, '{path}' is now of the {frames[path]} and now of the {frame}. Choose one with 'frame' and "
                + "'parent', and let the paths start at its transform, as in transform.rotation.");
        }

        if (field.JointIn(message) is { } joint && !joints.TryAdd(path, joint) && joints[path] != joint)
        {
            throw new WrongAnswerException(
                $"the messages of the {topic} hold different joints. Pick them by name, as in position.elbow.");
        }
    }
}
