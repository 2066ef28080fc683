using Knack.Bench.Worlds;
using static Knack.Bench.Worlds.StandardWorlds;

namespace Knack.Learning.Tests.Guided;

public class DiagnosisTests
{
    private static readonly Dictionary<CauseKind, Action<WorldBuilder>> Worlds = new()
    {
        [CauseKind.MoreReadings] = world => world.States(4).Slippery(Turn(1), 0.6).IdleUpTo(3).Sensing(),
        [CauseKind.UnreliableSensing] = world => Book(world, 5).Sensing(misread: 0.4),
        [CauseKind.BasicBehaviourIsCeiling] = world => Book(world, 5).Sensing().Goal(pose => pose == 0, 0.6),
        [CauseKind.NeedsBehaviour] = world => world.States(3).Behaviour(FurtherWorlds.Only(1, 0), 1).IdleUpTo(2).Sensing(),
        [CauseKind.StateBehavesLikeTwo] = world => world.Starts(2, 2, 2).Behaviour(FurtherWorlds.Only(1, 0), 1).IdleUpTo(2)
            .Sensing(state => Math.Min(state, 1)),
    };

    [Theory]
    [InlineData(CauseKind.MoreReadings)]
    [InlineData(CauseKind.UnreliableSensing)]
    [InlineData(CauseKind.BasicBehaviourIsCeiling)]
    [InlineData(CauseKind.NeedsBehaviour)]
    [InlineData(CauseKind.StateBehavesLikeTwo)]
    public async Task The_real_cause_is_named_first(CauseKind cause)
    {
        var all = await Playground.Many(Fuzz.Rounds(3), seed => Playground.Of(Worlds[cause], seed));

        var named = all.Select(play => play.Learner.Assess().Diagnosis?.Causes[0].Kind).ToList();
        Assert.True(named.Count(kind => kind == cause) >= 0.8 * all.Length, string.Join(", ", named));
    }

    /// <summary>In both cells the basic behaviour misses about four times in ten where it works best.</summary>
    [Theory]
    [InlineData("faulty-8", CauseKind.StateBehavesLikeTwo)]
    [InlineData("faulty-11", CauseKind.BasicBehaviourIsCeiling)]
    public async Task A_hidden_state_is_told_from_a_weak_basic_behaviour(string cell, CauseKind cause)
    {
        var scenario = WorldKind.All.Single(kind => kind.Name == cell).Draw(Common.SeededRandom.Derive(0, 0));
        Agent agent = new(scenario.Repertoire);

        await agent.PlayAsync(scenario.RobotForPlay(), cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(cause, agent.Report("skill").Assessment.Diagnosis.Causes[0].Kind);
    }

    /// <summary>The two robots differ only in the taught situation. Elsewhere both miss half the time.</summary>
    [Theory]
    [InlineData(true, CauseKind.StateBehavesLikeTwo)]
    [InlineData(false, CauseKind.BasicBehaviourIsCeiling)]
    public async Task The_taught_situation_is_the_evidence_where_no_reading_differs(bool isSureThere, CauseKind cause)
    {
        var (random, willWork) = (new Common.SeededRandom(1), false);
        DelegateRobot robot = new(
            (_, state) => willWork = (isSureThere && state is not null) || random.Next(2) == 0,
            _ => new("any"),
            _ => true,
            _ => willWork);
        Skill skill = new("skill", new("seat"), "done") { WorksIn = "taught" };
        Agent agent = new(new() { Behaviours = [new("tap")], Skills = [skill] });

        await agent.PlayAsync(robot, cancellation: TestContext.Current.CancellationToken);

        var first = agent.Report("skill").Assessment.Diagnosis.Causes[0];
        Assert.Equal(cause, first.Kind);
        Assert.Contains("tries in 'taught'", first.Text);
    }

    [Fact]
    public async Task The_cure_for_a_turn_that_slips_works()
    {
        var stuck = await Playground.Of(Worlds[CauseKind.MoreReadings], 0).Play();
        var cured = stuck.Scenario.WithSkill(skill => skill with { MaxReadings = 10 });

        var play = await new Playground(cured, journal: stuck.Agent.Journal).Play();

        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);
        Assert.InRange(await play.RealSuccess(), 0.85, 1);
    }

    [Fact]
    public async Task Play_that_is_cut_off_on_its_way_to_a_proof_says_so_and_play_that_has_just_begun_says_nothing()
    {
        var sure = Playground.World(world => Book(world, 5).Sensing().Goal(pose => pose == 0, 1), 0)
            .WithSkill(skill => skill with { TargetSuccess = 0.9 });
        var play = await new Playground(sure).Play(rollouts: 10);
        Assert.Null(play.Learner.Assess().Diagnosis);

        await play.Play(rollouts: 30);

        Assert.Equal(SkillStatus.Learning, play.Learner.Status);
        Assert.Equal([CauseKind.ProofUnfinished], play.Learner.Assess().Diagnosis.Causes.Select(cause => cause.Kind));
    }

    [Theory]
    [InlineData(false, CauseKind.Unknown, "'works-in'")]
    [InlineData(true, CauseKind.ParametersNotFound, "'parameters'")]
    public async Task A_skill_that_has_never_worked_is_not_said_to_lack_a_behaviour(bool hasParameter, CauseKind kind, string key)
    {
        Behaviour press = new("press") { Parameters = hasParameter ? [new("force", 0, 100)] : [] };
        Agent agent = new(new() { Behaviours = [new("tap")], Skills = [new("skill", press, "done")] });
        DelegateRobot robot = new((_, _) => { }, _ => new("any"), _ => true, _ => false);

        await agent.PlayAsync(robot, new() { Rollouts = 60 }, TestContext.Current.CancellationToken);

        var cause = Assert.Single(agent.Report("skill").Assessment.Diagnosis.Causes);
        Assert.Equal(kind, cause.Kind);
        Assert.Contains(key, cause.Text);
    }

    [Fact]
    public async Task A_move_whose_result_follows_no_law_is_named_with_its_measure()
    {
        var (random, height, isSeated) = (new Common.SeededRandom(1), 0.0, false);
        DelegateRobot robot = new(
            (_, state) => (height, isSeated) = (state is null ? random.NextDouble() : 0.5, false),
            _ => new(new Dictionary<string, double?> { ["height"] = height + (0.002 * random.NextDouble()) }),
            move =>
            {
                height = move.Name == "back" ? random.NextDouble() : height;
                isSeated = move.Name == "seat" && Math.Abs(height - 0.5) < 0.02;
                return true;
            },
            _ => isSeated);
        Agent agent = new(new()
        {
            Behaviours = [new("back")],
            Sensing = [new("gauge") { Measures = [new("height")] }],
            Skills = [new("skill", new("seat"), "done") { WorksIn = "taught", MaxReadings = 4 }],
        });

        await agent.PlayAsync(robot, new() { Rollouts = 60 }, TestContext.Current.CancellationToken);

        var cause = agent.Report("skill").Assessment.Diagnosis.Causes[0];
        Assert.Equal(CauseKind.UnpredictableEffect, cause.Kind);
        Assert.StartsWith("I could not predict what 'back' does to height.", cause.Text);
    }
}
