using System.Text.Json;

namespace Knack.Robots.Rosbridge;

/// <summary>Asks rosapi whether the services exist, and listens to each topic. Nothing of the robot's is called.</summary>
internal sealed class Survey(BridgeSocket socket, RosbridgeSettings settings)
{
    public async Task<IReadOnlyList<Finding>> RunAsync(CancellationToken cancellation)
    {
        List<string>? services = await ServicesAsync(cancellation);
        List<Finding> findings = services is null
            ? [Finding.Note("service /rosapi/services", "rosapi does not answer, so the services cannot be looked up.")]
            : [];
        foreach (Endpoint endpoint in settings.Endpoints)
        {
            if (endpoint.Kind == EndpointKind.Topic)
            {
                findings.Add(await ListenAsync(endpoint, cancellation));
            }
            else if (services is not null)
            {
                findings.Add(LookUp(endpoint, services));
            }
        }

        if (settings.Stop is null)
        {
            findings.Add(Finding.Note("stop", "No 'stop' service is named, so a time-out or Ctrl-C cannot halt a service call."));
        }

        return findings;
    }

    private static Finding LookUp(Endpoint endpoint, List<string> services) => endpoint.Kind switch
    {
        EndpointKind.Service when services.Contains(endpoint.Name) => Finding.Ok($"{endpoint}", "exists"),
        EndpointKind.Service =>
            Finding.Problem($"{endpoint}", $"ROS has no such service. {Spelling.Suggest(endpoint.Name, services)}"),
        _ when services.Contains("/rosapi/get_ros_version") =>
            Finding.Note($"{endpoint}", "Only a goal can show that it exists."),
        _ => Finding.Problem($"{endpoint}", "This looks like a ROS 1 bridge, which ignores goals. Offer it as a service."),
    };

    private async Task<List<string>?> ServicesAsync(CancellationToken cancellation)
    {
        try
        {
            BridgeCall call = new(socket, new(EndpointKind.Service, "/rosapi/services"));
            return (await call.SendAsync([], settings.Patience, cancellation)).Values.Field("services")
                is { ValueKind: JsonValueKind.Array } names
                ? [.. names.EnumerateArray().Select(name => name.AsText()).OfType<string>().Where(name => name.Length < 300)]
                : null;
        }
        catch (WrongAnswerException) when (socket.IsOpen)
        {
            return null;
        }
    }

    private async Task<Finding> ListenAsync(Endpoint topic, CancellationToken cancellation)
    {
        try
        {
            JsonElement message = await new TopicRecorder(socket, settings.Patience, null).NextAsync(topic, cancellation);
            foreach (RecordedTopic recorded in settings.Sensing.Values.SelectMany(plan => plan.Topics))
            {
                if (recorded.Topic.Name == topic.Name)
                {
                    TopicTape tape = new(recorded, () => 0);
                    tape.Add(message);
                    await tape.Reaching(1);
                }
            }

            return Finding.Ok($"{topic}", "is being published");
        }
        catch (WrongAnswerException wrong) when (!wrong.Unanswered)
        {
            return Finding.Problem($"{topic}", wrong.Message);
        }
    }
}
