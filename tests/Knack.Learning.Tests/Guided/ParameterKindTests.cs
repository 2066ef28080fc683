using Knack.Bench.Worlds;
using Knack.Common;
using static Knack.Learning.Tests.Guided.LinePlay;

namespace Knack.Learning.Tests.Guided;

public class ParameterKindTests
{
    [Theory]
    [InlineData("stiffness", 150)]
    [InlineData("misplaced", 200)]
    public async Task The_right_setting_is_found_and_proven_soon_in_the_median(string world, int actions)
    {
        var standing = await new Comparison(5) { ToTheEnd = true, TracksSolved = false }
            .RunAsync(WorldKind.All.Single(kind => kind.Name == world), Contender.All[0], Stop);

        Assert.Equal(5, standing.Solved.Count);
        Assert.InRange(standing.EndPercentile(50), 1, actions);
    }

    [Fact]
    public async Task A_wide_range_on_an_even_scale_is_named_when_nothing_has_worked()
    {
        Skill skill = new("skill", new("press") { Parameters = [new("stiffness", 1, 10_000)] }, "seated");
        Agent agent = new(new() { Skills = [skill] });

        await agent.PlayAsync(new DelegateRobot((_, _) => { }, _ => default, _ => true, _ => false), new(), Stop);

        Assert.Contains("try 'scale: log'", agent.Report("skill").Assessment.Diagnosis.Causes[0].Text);
    }

    [Fact]
    public async Task Counts_are_whole_and_choices_go_by_name_in_play_and_in_the_rules()
    {
        var play = await Of(Draw("tapping"));

        var taps = play.Rollouts.SelectMany(rollout => rollout.Steps).Where(step => step.Choices?.ContainsKey("tool") == true);

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.InRange((await play.Truth()).Success, 0.85, 1);
        Assert.InRange(taps.DistinctBy(step => step.Values["count"]).Count(), 3, 6);
        Assert.All(taps, step => Assert.True(step.Values["count"] is 1 or 2 or 3 or 4 or 5 or 6));
        Assert.Matches("tool = (felt|brass|steel).*die = (flat|ring|cone|star)", string.Join(' ', play.Report.Rules));
    }

    [Fact]
    public async Task A_policy_is_not_run_once_its_choices_are_listed_in_another_order()
    {
        Repertoire With(params string[] dies) =>
            new() { Skills = [new("skill", new("stake") { Parameters = [Parameter.OfChoices("die", dies)] }, "staked")] };
        string sent = null;
        DelegateRobot robot = new((_, _) => { }, _ => default, each => (sent = each.Choices["die"]) != "", _ => sent == "cone");
        Agent first = new(With("flat", "ring", "cone"));
        await first.PlayAsync(robot, new(), Stop);

        await new Agent(With("cone", "flat", "ring"), first.Journal).RunAsync(robot, "skill", new(), Stop);

        Assert.Equal(SkillStatus.WellTrained, first.Report("skill").Status);
        Assert.Equal("cone", sent);
    }

    [Theory]
    [InlineData("soft hard", """{"p":"hard"}""")]
    [InlineData("5 10", """{"p":10}""")]
    [InlineData("5 010", """{"p":"010"}""")]
    [InlineData("false true", """{"p":true}""")]
    [InlineData("off 2", """{"p":"2"}""")]
    public void A_choice_is_sent_as_text_unless_all_are_numbers_or_flags(string choices, string args)
    {
        Behaviour behaviour = new("b") { Parameters = [Parameter.OfChoices("p", choices.Split(' '))] };

        Assert.Equal(args, behaviour.With(new Dictionary<string, double> { ["p"] = 1 }).Args.Value.GetRawText());
    }

    /// <summary>Decimal arithmetic is the oracle.</summary>
    [Fact]
    public void Any_number_is_sent_as_the_nearest_step_with_no_stray_digit()
    {
        SeededRandom random = new(1);
        for (var round = 0; round < 2000; round++)
        {
            decimal min = random.Next(-500, 500) / 100m;
            decimal step = random.Next(1, 300) / 1000m;
            decimal max = min + step * random.Next(1, 40) + step * random.Next(2) / 2;
            decimal wanted = min - 1 + (max - min + 2) * (decimal)random.NextDouble();
            decimal steps = Math.Clamp(Math.Round((wanted - min) / step), 0, Math.Floor((max - min) / step));
            Parameter parameter = new("p", (double)min, (double)max) { Step = (double)step };

            Assert.Equal((double)(min + steps * step), parameter.Nearest((double)wanted));
        }
    }

    [Fact]
    public void A_logarithmic_range_is_drawn_as_often_in_each_decade()
    {
        SeededRandom random = new(1);
        Parameter stiffness = new("stiffness", 1, 10_000) { IsLogarithmic = true };

        var decades = Enumerable.Range(0, 4000).CountBy(_ => (int)Math.Log10(stiffness.Draw(random))).ToList();

        Assert.Equal(4, decades.Count);
        Assert.All(decades, decade => Assert.InRange(decade.Value, 900, 1100));
    }
}
