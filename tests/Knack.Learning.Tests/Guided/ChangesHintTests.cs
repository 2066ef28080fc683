using Knack.Bench.Worlds;
using Knack.Robots;

namespace Knack.Learning.Tests.Guided;

/// <summary>Hints on what a behaviour changes.</summary>
public class ChangesHintTests
{
    [Theory]
    [InlineData("book-100")]
    [InlineData("bar-turn")]
    public async Task The_behaviours_that_are_said_to_act_are_tried_first_and_no_hint_is_called_wrong(string world)
    {
        var scenario = Playground.World(world, seed: 1);
        var hinted = WithHints(scenario, name => ChangedBy(scenario, name) is [_, ..] changed ? changed : null);

        var play = await new Playground(hinted).Play();

        var first = play.Rollouts.SelectMany(rollout => rollout.Steps).First(step => step.Kind == StepKind.Behave);
        Assert.NotEmpty(ChangedBy(scenario, first.Name));
        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);
        Assert.Empty(CalledWrong(play));
    }

    [Fact]
    public async Task Hints_spare_the_search_among_a_hundred_behaviours()
    {
        async Task<int> IdleUses(bool isHinted) => (await Playground.Many(4, seed =>
        {
            var scenario = Playground.World("book-100", seed);
            return new(isHinted ? WithHints(scenario, name => ChangedBy(scenario, name)) : scenario, new() { Seed = seed });
        })).Sum(play => play.Rollouts.SelectMany(rollout => rollout.Steps)
            .Count(step => step.Kind == StepKind.Behave && ChangedBy(play.Scenario, step.Name) is []));

        Assert.InRange(await IdleUses(isHinted: true), 0, await IdleUses(isHinted: false) / 4);
    }

    [Theory]
    [InlineData("quarter-turn-20")]
    [InlineData("bar-turn")]
    public async Task A_hint_that_names_the_wrong_behaviour_is_overcome_and_called_wrong(string world)
    {
        var scenario = Playground.World(world, seed: 1);
        var names = scenario.Repertoire.Behaviours.Select(each => each.Name).ToList();
        var useful = names.First(name => ChangedBy(scenario, name).Count > 0);
        var idle = names.First(name => ChangedBy(scenario, name).Count == 0);
        var changed = Assert.Single(ChangedBy(scenario, useful));
        var hinted = WithHints(scenario, name => name == idle ? [changed] : name == useful ? [] : null);

        var play = await new Playground(hinted).Play();

        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);
        Assert.Equal(2, CalledWrong(play).Count);
        Assert.Contains($"The hint on what '{useful}' changes was wrong: it leaves out '{changed}'.", CalledWrong(play));
        Assert.Contains(CalledWrong(play), finding =>
            finding.StartsWith($"The hint that '{idle}' changes '{changed}' was wrong", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_preparation_that_is_said_to_follow_the_wrong_measure_is_told_the_right_one()
    {
        var scenario = Playground.World("bar-turn", seed: 1);
        var turn = scenario.Repertoire.Behaviours.Single(each => ChangedBy(scenario, each.Name).Count > 0);
        var right = Assert.Single(ChangedBy(scenario, turn.Name));
        var wrong = scenario.Repertoire.Sensing.SelectMany(each => each.Measures).First(each => each.Name != right).Name;
        var hinted = turn with { Parameters = [turn.Parameters[0] with { Follows = wrong }] };
        var behaviours = scenario.Repertoire.Behaviours.Select(each => each == turn ? hinted : each);

        var play = await new Playground(scenario with { Repertoire = scenario.Repertoire with { Behaviours = [.. behaviours] } })
            .Play();

        Assert.EndsWith(
            $"follows '{wrong}' was wrong: it follows '{right}'.", Assert.Single(CalledWrong(play)), StringComparison.Ordinal);
    }

    private static List<string> CalledWrong(Playground play) =>
        [.. play.Learner.Assess().Findings.Where(finding => finding.Contains("was wrong", StringComparison.Ordinal))];

    /// <summary>The measures that a behaviour truly changes or, if it changes a named state, the sensing action.</summary>
    private static List<string> ChangedBy(Scenario scenario, string name)
    {
        WorldBehaviour described = scenario.World.Behaviours.Single(each => each.Name == name);
        return described.Effects.Any(effect => effect.Value.Outcomes[0].Name != effect.Key)
            ? [scenario.Repertoire.Sensing[0].Name]
            : [.. described.Changes.Select(change => change.Measure)];
    }

    private static Scenario WithHints(Scenario scenario, Func<string, List<string>> changes) => scenario with
    {
        Repertoire = scenario.Repertoire with
        {
            Behaviours = [.. scenario.Repertoire.Behaviours.Select(each => each with { Changes = changes(each.Name) })],
        },
    };
}
