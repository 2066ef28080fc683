namespace Knack.Testing;

/// <summary>
/// A simulator with a force sensor on /ft. Its time passes only when something is asked of it, so that a recording holds the same
/// messages however busy this computer is.
/// </summary>
internal sealed class StandInSimulator
{
    private const double Step = 0.001;

    private readonly StandInBridge bridge;
    private readonly Lock gate = new();
    private int steps = 10_000;

    /// <summary>Starts rosapi too, which gives the simulator's time as on ROS 1, or else this date, as on ROS 2.</summary>
    public StandInSimulator(StandInBridge bridge, Func<double> date = null)
    {
        this.bridge = bridge;
        bridge.Topics["/ft"] = "geometry_msgs/WrenchStamped";
        bridge.Topics["/clock"] = "rosgraph_msgs/Clock";
        bridge.Subscribed = _ => Feel(0, times: 2);
        bridge.StartRosapi(() =>
        {
            lock (gate)
            {
                var now = Time;
                bridge.Tick(now);
                Feel(0, times: 1);
                return date?.Invoke() ?? now;
            }
        });
    }

    private double Time => StandInBridge.SimulationStart + (steps * Step);

    /// <summary>Lets so many steps pass, each with a message of this force.</summary>
    public void Feel(int force, int times)
    {
        lock (gate)
        {
            for (var time = 0; time < times; time++)
            {
                steps++;
                bridge.PublishWrench("/ft", Time, force);
            }
        }
    }
}
