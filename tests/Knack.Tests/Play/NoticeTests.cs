using Knack.Play;
using Knack.Rollouts;

namespace Knack.Tests.Play;

public sealed class NoticeTests
{
    private static readonly Skill Undoing = BookRobot.Grasping with { Undo = Behaviour.Void };

    private readonly List<PlayNotice> told = [];

    [Fact]
    public void A_notice_is_given_only_when_the_need_or_its_cause_changes()
    {
        var feed = new NoticeFeed(new() { Notice = told.Add });
        ResetCause?[] starts = [ResetCause.Survey, ResetCause.Survey, null, null, ResetCause.DeadEnd, null, ResetCause.DeadEnd];

        foreach (var (place, cause) in starts.Index())
        {
            if (cause is null)
            {
                feed.BeforeOwnStarts(Undoing, resetsToCome: place, later: []);
            }
            else
            {
                feed.BeforeReset(Undoing, ResetPurpose.Of(cause));
            }
        }

        Assert.Equal([ResetCause.Survey, null, ResetCause.DeadEnd, null, ResetCause.DeadEnd], told.Select(each => each.Cause));
        Assert.Equal((NoticeKind.MayLeave, 2), (told[1].Kind, told[1].ResetsToCome));
        Assert.Contains("at least 2 more resets", told[1].Text);
    }

    [Fact]
    public void Whoever_may_leave_hears_of_the_skills_that_will_call_them_back()
    {
        new NoticeFeed(new() { Notice = told.Add }).BeforeOwnStarts(Undoing, 0, [Undoing with { Name = "placing" }]);

        Assert.EndsWith("own starts. After that, 'placing' will need resets too.", Assert.Single(told).Text);
    }

    [Fact]
    public void Whoever_judges_or_confirms_is_not_told_to_leave()
    {
        new NoticeFeed(new() { Notice = told.Add, IsAttended = _ => true }).BeforeOwnStarts(Undoing, 3, []);

        Assert.Empty(told);
    }

    [Fact]
    public void Each_cause_has_words_of_its_own()
    {
        var causes = Enum.GetValues<ResetCause>();

        Assert.Equal(causes.Length, causes.Select(cause => ResetPurpose.Of(cause).Text).Distinct().Count());
    }

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 0)]
    public async Task Only_a_skill_with_an_undoing_announces_a_reset_and_before_the_request(bool undoes, int notices)
    {
        var robot = new BookRobot();
        var agent = new Agent(BookRobot.Repertoire with { Skills = [undoes ? Undoing : BookRobot.Grasping] });
        var requestsBefore = new List<int>();
        var options = new PlayOptions { Rollouts = 1, Notice = _ => requestsBefore.Add(robot.Log.Count) };

        await agent.PlayAsync(robot, options, TestContext.Current.CancellationToken);

        Assert.Equal(Enumerable.Repeat(0, notices), requestsBefore);
    }
}
