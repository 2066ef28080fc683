using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using static Knack.Learning.Tests.Guided.LinePlay;

namespace Knack.Learning.Tests.Guided;

/// <summary>Whole plays of skills with arguments.</summary>
public class ArgumentPlayTests
{
    /// <summary>Single robots can be weaker at an end of the range, as docs/benchmarks/line.md says.</summary>
    [Theory]
    [InlineData("slot")]
    [InlineData("slot-metres")]
    public async Task A_slide_is_learnt_within_600_actions_and_most_robots_reach_both_ends_of_the_range(string world)
    {
        List<double> atWorstEnd = [];
        for (var seed = 1; seed <= 3; seed++)
        {
            var play = await Of(Draw(world, seed));
            atWorstEnd.Add(Math.Min(await play.SuccessWith("slot", 0), await play.SuccessWith("slot", 200)));

            Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
            Assert.InRange(play.Report.Actions, 1, 600);
            Assert.InRange((await play.Truth()).Success, 0.85, 1);
        }

        Assert.InRange(atWorstEnd.Order().ElementAt(1), 0.85, 1);
    }

    [Fact]
    public async Task The_taught_situation_gets_the_taught_value_and_other_rollouts_cover_the_range()
    {
        var play = await Of(Draw("slot-metres"), new() { Rollouts = 25 });

        var slots = play.Rollouts.ToLookup(rollout => rollout.BeganPrepared, rollout => rollout.Arguments["slot"].Number);

        Assert.Equal([100], slots[true].Distinct());
        Assert.InRange(slots[false].Min(), 0, 50);
        Assert.InRange(slots[false].Max(), 150, 200);
    }

    [Fact]
    public async Task Each_choice_is_a_start_of_its_own_and_rules_name_it()
    {
        var play = await Of(Draw("chutes"));

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.Contains(play.Report.Rules, rule => rule.Contains("bin is scrap") && rule.Contains("way = "));
        foreach (var bin in new[] { "good", "rework", "scrap" })
        {
            Assert.Contains(play.Report.Assessment.States, start => start.State.StartsWith(bin, StringComparison.Ordinal));
            Assert.InRange(await play.SuccessWith("bin", bin), 0.82, 1);
        }
    }

    [Fact]
    public async Task An_argument_costs_no_reading_and_a_count_is_drawn_whole()
    {
        var play = await Of(Draw("tray"));

        Assert.Equal(2, (await play.Truth()).Actions);
        Assert.InRange((await play.Truth()).Success, 0.85, 1);
        Assert.Equal([1, 2, 3, 4, 5, 6, 7, 8], play.Rollouts.Select(each => each.Arguments["pocket"].Number).Distinct().Order());
    }

    [Fact]
    public async Task Play_that_makes_its_own_starts_draws_the_arguments_too()
    {
        var play = await Of(ResetFreeWorlds.WithUndo(WorldKind.All.Single(kind => kind.Name == "slot-metres"), 1));

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.InRange(play.Report.Assessment.Origins.MadeTrials, 10, int.MaxValue);
        Assert.InRange((await play.Truth()).Success, 0.85, 1);
    }

    [Fact]
    public async Task Another_range_has_to_be_proven_anew()
    {
        var tray = Draw("tray");
        var first = await Of(tray.WithSkill(skill => skill with { Arguments = [new("pocket", 1, 4) { Step = 1 }] }));

        Agent wider = new(tray.Repertoire, first.Agent.Journal, new() { Seed = 1 });

        Assert.Equal(SkillStatus.WellTrained, first.Report.Status);
        Assert.Equal(SkillStatus.Learning, wider.Report("skill").Status);
        Assert.Contains(wider.Report("skill").Warnings, warning => warning.Contains("arguments"));
    }

    [Fact]
    public async Task A_wrong_argument_is_refused_before_any_request()
    {
        var requests = 0;
        DelegateRobot robot = new((_, _) => requests++, _ => new("any"), _ => requests++ >= 0, _ => requests++ >= 0);
        Skill skill = new("skill", new("reach"), "done")
        {
            Arguments = [new("pocket", 1, 8) { Step = 1 }],
            Rules = new("Always: reach"),
        };
        Agent agent = new(new() { Skills = [skill] });
        async Task<string> Refusal(Dictionary<string, ArgumentValue> given) => (await Assert.ThrowsAsync<InputException>(
            () => agent.RunAsync(robot, "skill", new() { Reset = true, Arguments = given }, Stop))).Message;

        Assert.Contains("must be 1 to 8 in steps of 1, and was not given", await Refusal([]));
        Assert.Contains("but is 9", await Refusal(Given("pocket", 9)));
        Assert.Contains("but is 2.5", await Refusal(Given("pocket", 2.5)));
        Assert.Contains("but is NaN", await Refusal(Given("pocket", double.NaN)));
        Assert.Contains("but is 'two'", await Refusal(Given("pocket", "two")));
        Assert.Contains("'pocket'", await Refusal(Given("poket", 2)));
        Assert.Equal(0, requests);
    }

    [Fact]
    public async Task A_calling_skill_chooses_the_arguments_as_it_would_parameters()
    {
        Rail rail = new();
        Skill move = new("move", Behaviour.Void, "at-slot")
        {
            Arguments = [new("slot", 0, 200)],
            Behaviours = ["slide"],
            Rules = new("Always: slide(distance = slot - x), check"),
        };
        Skill press = new("press", new("punch"), "punched") { Behaviours = ["move"], WorksIn = "taught", MaxReadings = 2 };
        Repertoire repertoire = new()
        {
            Behaviours = [new("slide") { Parameters = [new("distance", -250, 250)] }],
            Sensing = [new("camera") { Measures = [new("x") { Min = -50, Max = 250 }] }],
            Skills = [move, press],
        };
        Agent agent = new(repertoire, options: new() { Seed = 1 });

        await agent.PlayAsync(rail, new() { MaxActions = 1000 }, Stop);
        var run = await agent.RunAsync(rail, "press", new() { Reset = true }, Stop);

        Assert.Equal(SkillStatus.WellTrained, agent.Report("press").Status);
        Assert.Equal(Outcome.Success, run.Outcome);
        Assert.InRange(run.Steps.Last(step => step.Name == "move").Values["slot"], Rail.Punch - 8, Rail.Punch + 8);
    }

    private sealed class Rail : IRobot
    {
        public const double Punch = 140;

        private readonly Random luck = new(1);
        private double place;

        public TimeProvider Clock { get; } = new Control.SimulatedClock();

        public ValueTask ResetAsync(string skill, string state, CancellationToken cancellation)
        {
            place = state is null ? luck.Uniform(0, 200) : luck.Gauss(Punch, 1);
            return ValueTask.CompletedTask;
        }

        public ValueTask<Sensation> SenseAsync(string name, CancellationToken cancellation) =>
            new(new Sensation(new Dictionary<string, double?> { ["x"] = luck.Gauss(place, 0.5) }));

        public ValueTask<BehaviourResult> BehaveAsync(Behaviour behaviour, CancellationToken cancellation)
        {
            place += behaviour.Values.GetValueOrDefault("distance");
            return new(BehaviourResult.Done);
        }

        public ValueTask<bool> CheckAsync(string name, CancellationToken cancellation) => new(Math.Abs(place - Punch) < 8);

        public async ValueTask<CheckResult> CheckWithArgumentsAsync(
            string name, IReadOnlyDictionary<string, ArgumentValue> arguments, CancellationToken cancellation) =>
            new(name == "at-slot" ? Math.Abs(place - arguments["slot"].Number) < 4 : await CheckAsync(name, cancellation));
    }
}
