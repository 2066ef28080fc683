using Knack.Monitoring;
using Knack.Pins;

namespace Knack.Reports;

/// <summary>The watch over a pin. Later play is no part of it, since that changes nothing that the pin does.</summary>
internal sealed class PinWatch(Pin pin, IReadOnlyList<SensingAction> sensing)
{
    private readonly UseWatch watch = new(sensing, _ => pin.Skills[0].Policy);

    /// <summary>Takes in the journal's next rollout, of whichever skill.</summary>
    public void Add(Rollout rollout)
    {
        bool isAfterPin = rollout.Id > pin.Rollout;
        if (rollout.Skill == pin.Skills[0].Name && rollout.IsRun == isAfterPin)
        {
            watch.Add(rollout);
        }
    }

    /// <returns>Null if no run was recorded.</returns>
    public UseReport? Report()
    {
        PinnedSkill top = pin.Skills[0];
        return watch.Report(
            top.Policy, PinBinder.VersionsOf(top), isProven: false, $"knack play {top.Name}, then knack pin {top.Name}");
    }
}
