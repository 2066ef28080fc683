using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using Knack.Common;
using Knack.Learning.Guided.Revising;
using Knack.Learning.Tests.Rules;
using Knack.Policies;

namespace Knack.Learning.Tests.Guided;

/// <summary>Play that starts from written rules.</summary>
public class WrittenPlayTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<string> ShopCells => [.. ShopWorlds.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(ShopCells))]
    public void The_written_rules_of_a_shop_cell_do_as_well_as_its_expert(string name)
    {
        var cell = Cell(name);
        var expert = cell.Cell.RunExpert(runs: 1000, luckSeed: 0);

        var written = WrittenWorlds.Examine(cell, cell.Cell.ExpertRules(), runs: 1000);

        Assert.Equal(expert.Success, written.Success, 0.025);
        Assert.InRange(written.Actions, 1, 1.1 * expert.Actions);
    }

    [Theory]
    [InlineData("peg-hole")]
    [InlineData("machine-door")]
    [InlineData("variants")]
    public async Task Good_rules_cost_only_their_proof_and_stay_as_they_are(string name)
    {
        var cell = Told(name, rules => rules);

        var agent = await PlayAsync(cell);

        var report = agent.Report("skill");
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.Equal(Written(cell).Id, report.RulePolicy.Id);
        Assert.All(agent.Journal.Rollouts, rollout => Assert.True(rollout.Policy.Followed && !rollout.BeganPrepared));
        Assert.InRange(report.Rollouts, 20, 49);
        Assert.Equal(["The written rules stand as written."], report.Assessment.RuleChanges);
    }

    [Fact]
    public async Task A_wrong_sign_is_turned_round_and_nothing_else_is_touched()
    {
        var cell = Told("dose", rules => rules.Replace("* (50 - grams))", "* (50 + grams))"));

        var report = (await PlayAsync(cell)).Report("skill");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.Equal(Written(Told("dose", rules => rules)).Id, report.RulePolicy.Id);
        Assert.Matches(@"are changed\. As written they succeeded in \d of \d trials", report.Assessment.RuleChanges[0]);
        Assert.StartsWith("Rule 3: 'seconds' was", Assert.Single(report.Assessment.RuleChanges.Skip(1)));
    }

    [Fact]
    public async Task The_steps_of_a_rule_that_never_applies_are_rehearsed_and_one_edit_brings_them_in()
    {
        var cell = Told("machine-door", rules => rules.Replace("at most 2:", "at most -2:"));

        var report = (await PlayAsync(cell)).Report("skill");

        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.InRange(report.Actions, 1, 600);
        Assert.Contains("raises success", Assert.Single(report.Assessment.RuleChanges.Skip(1)));
    }

    [Fact]
    public async Task A_missing_rule_is_added_and_those_that_never_failed_stay()
    {
        var world = Playground.World("book-5", 1);
        var learnt = (await new Playground(world).Play()).Agent;
        var lines = learnt.ExportRules("skill").Split('\n').ToList();
        var missing = lines.FindLast(line => line.Contains("If") && line.Contains(", basic"));
        var told = world.WithSkill(skill => skill with { Rules = new(string.Join('\n', lines.Except([missing]))) });

        var play = await new Playground(told).Play();

        var report = play.Agent.Report("skill");
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.Single(report.Assessment.RuleChanges, change => change.Contains(" is new."));
        var failedFrom = play.Rollouts.Where(each => each is { Policy.Followed: true, Outcome: Outcome.Failure }).ToList();
        var faultless = Written(told).ToTable(_ => world.Repertoire.Sensing[0].Reports).Preparations
            .Where(row => failedFrom.TrueForAll(rollout => rollout.State != row.Key)).ToList();
        Assert.NotEmpty(faultless);
        Assert.All(faultless, row => Assert.Equal(row.Value, report.Policy.Preparations[row.Key]));
    }

    [Fact]
    public async Task Useless_rules_are_given_up_soon_and_play_finds_its_own()
    {
        var world = Playground.World("bar-place", 1).WithSkill(skill => skill with { Rules = new("basic") });

        var play = await new Playground(world).Play();

        Assert.Equal(SkillStatus.WellTrained, play.Learner.Status);
        Assert.InRange(play.Rollouts.Count(rollout => rollout.Policy.Followed && rollout.Policy.Id == Written(world).Id), 2, 6);
        Assert.InRange(await play.RealSuccess(), 0.8, 1);
    }

    [Theory]
    [InlineData("singulate")]
    [InlineData("machine-door")]
    public async Task Open_numbers_are_found_and_the_rules_keep_their_shape(string name)
    {
        var cell = Told(name, RuleMistakes.WithoutNumbers);
        Assert.Throws<InputException>(() => new Agent(cell.Repertoire).ExportRules("skill"));

        var agent = await PlayAsync(cell);

        var report = agent.Report("skill");
        Assert.Equal(SkillStatus.WellTrained, report.Status);
        Assert.True(RuleLikeness.HaveSameNumbers(Written(cell), report.RulePolicy));
        Assert.Contains("was found to be", report.Assessment.RuleChanges[1]);
        Assert.InRange(await new Examiner(cell, agent, Token).SuccessAsync(report.RulePolicy), 0.85, 1);
    }

    [Theory]
    [InlineData("miswritten-thread")]
    [InlineData("outlined-singulate")]
    public async Task Play_is_the_same_if_it_is_resumed_after_every_rollout(string world)
    {
        const int Rollouts = 20;
        var cell = WorldKind.All.Single(kind => kind.Name == world).Draw(1);
        var (unbroken, resumed) = (new MemoryJournal(), new MemoryJournal());

        await new Agent(cell.Repertoire, unbroken).PlayAsync(cell.RobotForPlay(), new() { Rollouts = Rollouts }, Token);
        for (var played = 0; played < Rollouts; played++)
        {
            await new Agent(cell.Repertoire, resumed).PlayAsync(cell.RobotForPlay(), new() { Rollouts = 1 }, Token);
        }

        Assert.Equal(unbroken.Rollouts.Select(each => each.Policy), resumed.Rollouts.Select(each => each.Policy));
        Assert.InRange(unbroken.Rollouts.DistinctBy(each => each.Policy.Id).Count(), 2, Rollouts);
    }

    [Fact]
    public async Task Edited_rules_replace_a_proven_policy_but_not_its_pin_and_an_exported_one_keeps_its_proof()
    {
        var first = await PlayAsync(Told("machine-door", rules => rules));
        var proven = first.Pin("skill").RulePolicy;
        var edited = Told("machine-door", rules => rules.Replace("80", "82"));

        Agent after = new(edited.Repertoire, first.Journal);
        Agent restored = new(Told("machine-door", _ => first.ExportRules("skill")).Repertoire, first.Journal);

        Assert.Equal(Written(edited).Id, after.Report("skill").RulePolicy.Id);
        Assert.Equal(proven.Id, after.ToRun("skill").Policy.Id);
        Assert.Equal(SkillStatus.WellTrained, restored.Report("skill").Status);
    }

    [Fact]
    public async Task A_learnt_policy_is_read_back_from_its_export_and_from_what_show_prints()
    {
        foreach (var world in new[] { "book-5", "bar-place" }.Select(name => Playground.World(name, 2)))
        {
            var agent = (await new Playground(world).Play()).Agent;
            var report = agent.Report("skill");
            RulePolicy Reread(string text) => Written(world.WithSkill(skill => skill with { Rules = new(text) }));

            Assert.Equal(report.RulePolicy.Json, Reread(agent.ExportRules("skill")).Json);
            Assert.Equal(report.Rules, PolicyText.Lines(Reread(string.Join("\n  ", report.Rules)), world.Skill.Basic));
        }
    }

    [Theory]
    [InlineData("variants")]
    [InlineData("pivot")]
    [InlineData("singulate")]
    public async Task Any_rules_that_can_be_read_can_be_played_from_reported_on_and_exported(string name)
    {
        var random = new SeededRandom(1);
        for (var played = 0; played < 3;)
        {
            var cell = Told(name, _ => RandomRules(Cell(name), random));
            if (Record.Exception(() => Written(cell)) is InputException)
            {
                continue;
            }

            // The cell throws if it is sent a value outside a parameter's range.
            Agent agent = new(cell.Repertoire);
            await agent.PlayAsync(cell.RobotForPlay(), new() { Rollouts = 12 }, Token);

            var report = agent.Report("skill");
            Assert.NotEmpty(report.Assessment.RuleChanges);
            Assert.Equal(report.RulePolicy.Id, Written(Told(name, _ => agent.ExportRules("skill"))).Id);
            played++;
        }
    }

    /// <summary>Three rules of nonsense. Half of such policies have some open numbers.</summary>
    private static string RandomRules(Challenge cell, Random random)
    {
        var draw = new RandomExpressions(random, [.. cell.Repertoire.Sensing], [.. cell.Repertoire.Behaviours]);
        Dictionary<string, Formula> Formulas(Behaviour behaviour) => behaviour.Parameters
            .ToDictionary(each => each.Name, each => draw.Formula(each) with { Min = each.Min, Max = each.Max });
        Rule AnyRule(int place)
        {
            var steps = random.GetItems(cell.Repertoire.Behaviours.ToArray(), random.Next(3));
            return new(place == 2 ? [] : [draw.Condition()], [.. steps.Select(each => new Call(each.Name, Formulas(each)))])
            {
                LookAgainAfter = draw.Any<int?>(null, steps.Length),
                Basic = Formulas(cell.Skill.Basic),
            };
        }

        var policy = new RulePolicy([.. Enumerable.Range(0, 3).Select(AnyRule)], cell.Skill.MaxReadings);
        var open = random.Next(2) == 0 ? [] : PolicyNumber.Of(policy).Where(_ => random.Next(2) == 0);
        policy = open.Aggregate(policy, (so, far) => far.With(so, OpenNumber.Value));
        return string.Join('\n', PolicyText.ExactLines(policy, DeclaredNames.Of(cell.Repertoire, cell.Skill)));
    }

    private static CodedScenario Cell(string name) =>
        (CodedScenario)ShopWorlds.All.Single(kind => kind.Name == name).Draw(SeededRandom.Derive(0, 0));

    private static Challenge Told(string name, Func<string, string> change) =>
        WrittenWorlds.WithRules(Cell(name), change(Cell(name).Cell.ExpertRules()));

    private static RulePolicy Written(Challenge cell) => WrittenPolicy.Of(cell.Repertoire, cell.Skill).Policy;

    private static async Task<Agent> PlayAsync(Challenge cell)
    {
        Agent agent = new(cell.Repertoire);
        await agent.PlayAsync(cell.RobotForPlay(), new() { MaxActions = Career.SolvedWithin }, Token);
        return agent;
    }
}
