using Knack.Haptics;

namespace Knack.Reports;

/// <summary>Says what the turns in a skill's rules and findings are counted from.</summary>
internal static class PoseFindings
{
    public static IEnumerable<string> Of(IEnumerable<Sense> senses) =>
        from sense in senses
        from pose in sense.Poses
        where pose.Taught is not null
        select $"The turns of '{pose.Name}'{SeenFrom(pose)} are degrees from the orientation {pose.Taught}{Origin(sense, pose)}.";

    private static string SeenFrom(PoseMeasure pose) => pose.From is null ? "" : $", as seen from '{pose.From}',";

    private static string Origin(Sense sense, PoseMeasure pose) => sense.Taught.SourceOf(pose) switch
    {
        null => "",
        { IsWorksIn: true } source => $", which '{sense.Action.Name}' read in 'works-in' in rollout {source.Rollout}",
        var source => $", which '{sense.Action.Name}' read first, in rollout {source.Rollout}",
    };
}
