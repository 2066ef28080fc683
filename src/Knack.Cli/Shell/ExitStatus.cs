namespace Knack.Cli;

internal enum ExitStatus
{
    Done = 0,

    /// <summary>The skill failed or is stuck, or a check found a problem.</summary>
    Failed = 1,
    BadInput = 2,
    RobotFault = 3,
    InternalFault = 70,
    Interrupted = 130,
}
