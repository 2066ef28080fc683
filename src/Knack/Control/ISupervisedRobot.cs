namespace Knack.Control;

/// <summary>A robot that already has its time-outs, beneath whatever must not time out, such as a person's answers.</summary>
internal interface ISupervisedRobot : IRobot
{
    /// <summary>The simulator at the bottom, if there is one.</summary>
    ISimulatedRobot? Simulator { get; }

    /// <summary>A reset whose cause a person may want to know. The robot itself is never told the cause.</summary>
    ValueTask ResetAsync(ResetRequest request, CancellationToken cancellation) =>
        ResetWithArgumentsAsync(request.Skill, request.State, request.Arguments, cancellation);
}
