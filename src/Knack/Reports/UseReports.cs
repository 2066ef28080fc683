using Knack.Hierarchy;
using Knack.Pins;

namespace Knack.Reports;

/// <summary>How a skill fares in its recorded runs.</summary>
internal static class UseReports
{
    public static UseReport? Of(LearntSkill learnt) => learnt.History.Use.Report(
        learnt.Policy, learnt.Task.Versions, learnt.Status == SkillStatus.WellTrained, $"knack play {learnt.Skill.Name}");

    public static UseReport? Of(Pin pin, SkillHistory history, IReadOnlyList<SensingAction> sensing)
    {
        PinWatch watch = new(pin, sensing);
        history.All.ForEach(watch.Add);
        return watch.Report();
    }
}
