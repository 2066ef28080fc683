using System.Text.Json;
using Knack.Common;
using Knack.Control;
using Knack.Robots;
using Knack.Skills;

namespace Knack.Cli;

/// <summary>The program that started <c>knack attach</c>, as the robot and as the operator.</summary>
internal sealed class CallerRobot : IRobot, IOperator
{
    private readonly MessageWriter writer;
    private readonly RobotRequests requests;
    private readonly Lock gate = new();
    private TaskCompletionSource<JsonElement>? open;
    private long lastId;
    private bool gone;

    public CallerRobot(MessageWriter writer) => (this.writer, requests) = (writer, new(CallAsync, () => Task.FromResult("")));

    public TimeProvider Clock => requests.Clock;

    public ValueTask ResetAsync(string skill, string? state, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(skill, state, SkillArguments.None, cancellation);

    public ValueTask ResetWithArgumentsAsync(
        string skill, string? state, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        requests.ResetAsync(skill, state, arguments, cancellation);

    public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
        requests.SenseAsync(name, cancellation);

    public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation) =>
        requests.BehaveAsync(behaviour, cancellation);

    public async ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) =>
        (await CheckWithScoreAsync(name, cancellation)).Success;

    public ValueTask<CheckResult> CheckWithScoreAsync(string name, CancellationToken cancellation) =>
        CheckWithArgumentsAsync(name, SkillArguments.None, cancellation);

    public ValueTask<CheckResult> CheckWithArgumentsAsync(
        string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
        requests.CheckAsync(name, arguments, cancellation);

    public ValueTask StopAsync(CancellationToken cancellation) => new(writer.SendAsync(null, "stop", _ => { }, default));

    public async ValueTask<string> AskAsync(Question question, CancellationToken cancellation)
    {
        try
        {
            JsonElement result = Replies.Result(await CallAsync("ask", json => WriteQuestion(json, question), cancellation));
            return result.Field("answer")?.AsText() is { } answer && question.Answers.Contains(answer)
                ? answer
                : throw WrongAnswerException.Expected($"{{\"answer\": ...}} with one of {Words.List(question.Answers)}", result);
        }
        catch (WrongAnswerException wrong)
        {
            throw new RobotFaultException($"The operator could not be asked: {wrong.Message}", wrong);
        }
    }

    /// <summary>Hands a reply to the open request. A late or repeated one is dropped.</summary>
    public void Receive(JsonElement reply)
    {
        lock (gate)
        {
            double? id = reply.Field("id")?.AsNumber();
            if (id == lastId)
            {
                open?.TrySetResult(reply);
            }
            else if (!(id < lastId) && reply.Field("id") is { ValueKind: not JsonValueKind.Null })
            {
                Fail($"it replied {reply.Excerpt()} while request {lastId} was open. Answer each request with its \"id\".");
            }
        }
    }

    /// <summary>Ends the open request, if there is one, with a fault.</summary>
    public void Fail(string cause)
    {
        lock (gate)
        {
            open?.TrySetException(WrongAnswerException.NoReply(cause));
        }
    }

    /// <summary>Drops the reply to the open request, which could overtake a cancellation that came before it.</summary>
    public void Abandon()
    {
        lock (gate)
        {
            open = null;
        }
    }

    /// <summary>Fails the open request and all later ones. A reply that has come already still counts.</summary>
    public void Disconnect()
    {
        lock (gate)
        {
            gone = true;
            Fail("the caller has closed the connection.");
        }
    }

    private static void WriteQuestion(Utf8JsonWriter json, Question question)
    {
        json.WriteString("kind", question.Kind.ToString().ToLowerInvariant());
        json.WriteString("text", question.Text);
        json.WritePropertyName("answers");
        JsonSerializer.Serialize(json, question.Answers);
    }

    private Task<JsonElement> CallAsync(string method, Action<Utf8JsonWriter> parameters, CancellationToken cancellation)
    {
        lock (gate)
        {
            open = new(TaskCreationOptions.RunContinuationsAsynchronously);
            if (gone)
            {
                Disconnect();
            }
            else
            {
                _ = writer.SendAsync(++lastId, method, parameters, cancellation);
            }

            return open.Task.WaitAsync(cancellation);
        }
    }
}
