using Knack.Common;
using Knack.Learning.Guided;
using Knack.Robots;

namespace Knack.Learning.Tests.Guided;

public class ReplayTests
{
    [Theory]
    [InlineData("tower", 50)]
    [InlineData("decoy", 20)]
    [InlineData("book-5", 530)]
    [InlineData("bar-turn", 9)]
    [InlineData("bar-place", 17)]
    public async Task Resuming_from_the_stored_rollouts_changes_no_choice(string world, int half)
    {
        var unbroken = await Playground.Of(world, 1).Play(2 * half);
        var first = await Playground.Of(world, 1).Play(half);
        var resumed = await new Playground(first.Scenario, new() { Seed = 1 }, first.Agent.Journal).Play(half);

        Assert.Equal(unbroken.Transcript(), resumed.Transcript());
    }

    [Fact]
    public async Task Reading_the_reports_changes_no_choice()
    {
        var (unread, read) = (await Playground.Of("sparse", 2).Play(80), Playground.Of("sparse", 2));
        var robot = new DescribedRobot(read.Scenario.World);
        for (var i = 0; i < 80; i++)
        {
            await read.Agent.RolloutAsync(robot, "skill", TestContext.Current.CancellationToken);
            _ = (read.Learner.Status, read.Learner.Policy, read.Learner.Assess(), ((IInspectable)read.Learner).Inspect());
        }

        Assert.Equal(unread.Transcript(), read.Transcript());
    }

    [Fact]
    public async Task It_takes_over_what_the_papers_learner_has_played()
    {
        var scenario = Playground.World("book-5", 4);
        var paper = await new Playground(scenario, new() { Learner = Learners.Paper }).Play(120);
        var guided = await new Playground(scenario, new() { Learner = Learners.Guided }, paper.Agent.Journal).Play(1);

        Assert.IsType<GuidedLearner>(guided.Learner);
        Assert.Equal(1, guided.Solved, 6);
    }

    [Fact]
    public void Any_rollouts_at_all_leave_a_policy_that_names_only_what_the_task_has()
    {
        string[] behaviours = ["a", "b", "gone"], sensing = ["feel", "look", "gone"], states = ["x", "y", "gone"];
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new SeededRandom(seed);
            var learner = new GuidedLearner(new(
                new("skill", new("basic"), "done") { Forbidden = [new("b", ["x"])] },
                [new("a"), new("b")],
                [new("feel", ["x", "y"], 0.7) { Confusion = [[7, 3], [3, 7]] }, new("look", ["x"], 1), SensingProfile.None],
                [("b", "x")]));
            for (var i = 0; i < 2 * seed; i++)
            {
                learner.Learn(
                    new(i, "skill", [.. Enumerable.Range(0, random.Next(7)).Select(_ => AnyStep())], (Outcome)random.Next(2)));
            }

            Assert.All(learner.Policy.Preparations.Values.SelectMany(route => route), name =>
                Assert.Contains(name, behaviours[..2]));
            Assert.NotEqual("b", learner.Policy.Preparations.GetValueOrDefault("x") is [var first, ..] ? first : null);
            var success = learner.Assess().Success;
            Assert.True(success is { Low: >= 0, High: <= 1 } && success.Low <= success.High && success.Mean is >= 0 and < 1);
            Assert.All(learner.Inspect().Choices, edge => Assert.InRange(edge.Probability, 0, 1));

            Step AnyStep() => random.Next(2) == 0
                ? new(StepKind.Sense, sensing[random.Next(3)])
                {
                    Reading = new(states[random.Next(3)]),
                    Purpose = (StepPurpose)random.Next(3)
                }
                : new(StepKind.Behave, behaviours[random.Next(3)])
                {
                    Purpose = (StepPurpose)random.Next(2),
                    Result = (StepResult)random.Next(3)
                };
        }
    }
}
