namespace Knack.Robots;

/// <summary>A robot whose connection can be tested without any request that could move it.</summary>
internal interface IProbeable
{
    /// <param name="limit">How long the robot may take to start up and answer.</param>
    /// <param name="cancellation">Gives the test up.</param>
    /// <exception cref="RobotFaultException">It does not answer at all.</exception>
    Task<IReadOnlyList<Finding>> ProbeAsync(TimeSpan limit, CancellationToken cancellation);
}
