using System.Text.Json;
using Knack.Common;

namespace Knack.Robots.Rosbridge;

/// <summary>Asks rosapi whether the endpoints exist, and listens to each topic. Nothing of the robot's is called.</summary>
internal sealed class EndpointCheck(BridgeSession session, RosbridgeSettings settings, CancellationToken cancellation)
{
    /// <summary>After the name of a ROS 2 action, the service that, without arguments, cancels all its goals.</summary>
    public const string CancelService = "/_action/cancel_goal";

    public async Task<IReadOnlyList<Finding>> RunAsync()
    {
        List<string>? services = await session.Rosapi.ServicesAsync(cancellation);
        List<Finding> findings = services is null
            ? [Finding.Note("service /rosapi/services", "rosapi does not answer, so the services cannot be looked up.")]
            : [];
        foreach (Endpoint endpoint in settings.Endpoints.Where(each => each.Kind != EndpointKind.Service || services is not null))
        {
            try
            {
                findings.Add(endpoint.Kind switch
                {
                    EndpointKind.Service when endpoint.Name.EndsWith(CancelService, StringComparison.Ordinal) =>
                        await LookUpCancelAsync(endpoint),
                    EndpointKind.Service => LookUp(endpoint, services!, "ROS has no such service."),
                    EndpointKind.Action => await LookUpActionAsync(endpoint),
                    EndpointKind.Publish => await LookUpSubscribersAsync(endpoint),
                    _ => await ListenAsync(endpoint),
                });
            }
            catch (WrongAnswerException wrong) when (!wrong.Unanswered)
            {
                findings.Add(Finding.Problem($"{endpoint}", wrong.Message));
            }
        }

        foreach (TransformPlan plan in settings.Sensing.Values.Select(plan => plan.Transforms).OfType<TransformPlan>())
        {
            findings.AddRange(await LookUpFramesAsync(plan));
        }

        findings.AddRange(ArgumentPlaces.Unheard(settings));
        if (settings.Stops.Count == 0)
        {
            findings.Add(Finding.Note("stop", "No 'stop' is named, so a time-out or Ctrl-C can halt only an action."));
        }

        return findings;
    }

    private static Finding LookUp(Endpoint endpoint, List<string> known, string otherwise) => known.Contains(endpoint.Name)
        ? Finding.Ok($"{endpoint}", "exists")
        : Finding.Problem($"{endpoint}", known.Count == 0 ? otherwise : $"{otherwise} {Spelling.Suggest(endpoint.Name, known)}");

    /// <summary>A frame may rightly be missing while its part is out of sight, so that is only a note.</summary>
    private async Task<List<Finding>> LookUpFramesAsync(TransformPlan plan)
    {
        try
        {
            Dictionary<string, TransformAnswer> answers =
                await session.Transforms.ReadAsync(plan, settings.Repertoire.Timeout, cancellation);
            return
            [
                .. from pose in plan.Frames
                   let frames = $"{new FrameChoice(pose.Value, plan.Parent)}"
                   let lack = answers[pose.Key].Lack
                   select lack is not null ? Finding.Note(frames, lack) : Finding.Ok(frames, "is being published"),
            ];
        }
        catch (WrongAnswerException wrong) when (!wrong.Unanswered)
        {
            return [Finding.Problem($"{plan.Topic}", wrong.Message)];
        }
    }

    /// <summary>rosapi hides an action's own services, so the action is looked up.</summary>
    private async Task<Finding> LookUpCancelAsync(Endpoint service)
    {
        if (await session.Rosapi.VersionAsync(cancellation) == 1)
        {
            return Finding.Problem($"{service}", "Only the actions of ROS 2 have such a service.");
        }

        return await session.Rosapi.ActionsAsync(cancellation) is { } actions
            ? LookUp(service, [.. actions.Select(action => action + CancelService)], "ROS has no such action.")
            : Finding.Note($"{service}", "Only a call can show that it exists.");
    }

    /// <summary>Connects to a topic or ROS 1 action, and compares every stop that goes there with its type.</summary>
    private async Task ConnectAsync(Endpoint endpoint)
    {
        await session.PrepareAsync(endpoint, cancellation);
        foreach (Endpoint stop in settings.Stops.Where(stop => stop.Name == endpoint.Name))
        {
            BridgeCall call = await session.PrepareAsync(stop, cancellation);
            call.RequireFit(stop.Request());
        }
    }

    private async Task<Finding> LookUpActionAsync(Endpoint action)
    {
        int? version = await session.Rosapi.VersionAsync(cancellation);
        List<string>? known = await session.Rosapi.ActionsAsync(cancellation);
        if (version == 1 && known?.Contains(action.Name) != false)
        {
            await ConnectAsync(action);
            return Finding.Ok($"{action}", "its server is running");
        }

        return known is not null
            ? LookUp(action, known, version == 1
                ? "ROS has no such action."
                : "ROS has no such action, or the bridge is older than 2.0.0 and ignores goals.")
            : Finding.Note($"{action}", "Only a goal can show that it exists." + (version is null
                ? " Without rosapi it is taken for a ROS 2 action; on ROS 1, add 'ros: 1'."
                : ""));
    }

    private async Task<Finding> LookUpSubscribersAsync(Endpoint topic)
    {
        await ConnectAsync(topic);
        if (settings.Stops.Contains(topic) && StopSender.Weakness(topic, session.Rosapi.KnownVersion) is { } weakness)
        {
            return Finding.Note($"{topic}", weakness);
        }

        return await session.Publishers.ListenersAsync(topic, cancellation) is { } nodes
            ? Finding.Ok($"{topic}", $"is heard by {LenientJson.Shorten(string.Join(", ", nodes), 200)}")
            : Finding.Note($"{topic}", "Without rosapi, nothing shows whether anybody subscribes to it.");
    }

    /// <summary>Reads one message, and looks in it for every field that the project file takes from this topic.</summary>
    private async Task<Finding> ListenAsync(Endpoint topic)
    {
        bool IsThis(Endpoint? endpoint) =>
            endpoint is { Kind: EndpointKind.Topic } && endpoint.Name == topic.Name && endpoint.Frame == topic.Frame;
        List<SensingPlan> plans = [.. settings.Sensing.Values.Where(plan => IsThis(plan.Endpoint))];
        List<MeasureField> measures = [.. plans.SelectMany(plan => plan.Measures ?? [])];
        TopicAnswer answer = await ReadAsync(topic, measures);
        JsonElement message = answer.Message;
        foreach (Endpoint check in settings.Checks.Values.Where(IsThis))
        {
            new Response(check, message).AsCheck();
        }

        foreach (SensingPlan plan in plans)
        {
            if (plan.Measures?.All(measure => measure.Field.IsOfOtherJoints(message)) == true)
            {
                message = (await ReadAsync(topic, plan.Measures)).Message;
            }

            new Response(plan.Endpoint!, message).AsSensation(plan.Measures);
        }

        List<RecordedTopic> uses = [.. settings.Sensing.Values.SelectMany(plan => plan.Topics).Where(use => IsThis(use.Topic))];
        foreach (RecordedTopic recorded in uses)
        {
            TopicSamples samples = new(recorded, () => 0);
            samples.Add(message);
            await samples.Reaching(0);
        }

        if (measures.Count > 0 && !answer.IsCurrent && answer.Age > settings.Patience.TotalSeconds)
        {
            return Finding.Note(
                $"{topic}", $"Its newest measurement is {answer.Age:0} s old. Play needs a new one after each move.");
        }

        return uses.Count > 0 && RosTime.Of(RosTime.Stamp(message)) == 0
            ? Finding.Note($"{topic}", "It has no stamps, so nothing shows when a busy bridge cuts off the end of a recording.")
            : Finding.Ok($"{topic}", "is being published");
    }

    private Task<TopicAnswer> ReadAsync(Endpoint topic, IReadOnlyList<MeasureField> measures) =>
        session.Reader.ReadAsync(topic, measures, settings.Repertoire.Timeout, cancellation);
}
