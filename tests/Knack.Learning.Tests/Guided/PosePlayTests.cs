using static Knack.Learning.Tests.Guided.LinePlay;

namespace Knack.Learning.Tests.Guided;

/// <summary>Whole plays in which the camera gives poses with either sign.</summary>
public class PosePlayTests
{
    [Theory]
    [InlineData("bar-place-pose", "bar_yaw")]
    [InlineData("peg-hole-pose", "peg_yaw")]
    [InlineData("peg-hole-poses", "hole_yaw")]
    public async Task The_job_is_solved_with_rules_that_speak_of_turns(string world, string turn)
    {
        var play = await Of(Draw(world));

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.InRange((await play.Truth()).Success, play.World.Skill.TargetSuccess, 1);
        Assert.Contains(play.Report.Rules, rule => rule.Contains(turn));
    }
}
