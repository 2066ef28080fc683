using Knack.Bench.Cells;
using Knack.Bench.Worlds;
using Knack.Learning.Guided;
using Knack.Learning.Guided.Judging;
using static Knack.Learning.Tests.Guided.LinePlay;

namespace Knack.Learning.Tests.Guided;

public class TrimmingTests
{
    /// <summary>Without short cuts, the window stays near the taught place, and most runs push again to get there.</summary>
    [Fact]
    public async Task A_part_that_lies_well_enough_is_not_pushed_again()
    {
        List<double> timesTheExpert = [];
        for (var seed = 1; seed <= 4; seed++)
        {
            Tolerant cell = new(seed);
            var play = await Of(cell);
            var truth = await play.Truth();
            timesTheExpert.Add(truth.Actions / cell.RunExpert(runs: 500, luckSeed: 0).Actions);

            Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
            Assert.InRange(truth.Success, 0.9, 1);
        }

        Assert.InRange(timesTheExpert.Average(), 0.9, 1.15);
    }

    [Fact]
    public async Task A_rollout_that_takes_a_short_cut_is_no_trial()
    {
        var play = await Of(new Tolerant(1));
        var words = ((GuidedLearner)play.Agent.LearnerOf("skill")).Words;
        bool DepartsFromPolicy(Rollout rollout) =>
            !PolicyReplay.Of(rollout, words.Task.StoredPolicy(rollout.Policy.Id), words.Task, _ => false).Agrees;
        bool TriesAtOnce(Rollout rollout) =>
            rollout.Steps is [_, { Kind: StepKind.Sense }, { Kind: StepKind.Basic }, { Kind: StepKind.Check }];

        var shortCuts = play.Rollouts.Where(each => each.BeganOrdinary && TriesAtOnce(each) && DepartsFromPolicy(each)).ToList();

        Assert.Contains(shortCuts, rollout => rollout.Outcome == Outcome.Success);
        Assert.All(shortCuts, rollout => Assert.False(rollout.Policy.Followed));
    }

    [Fact]
    public async Task Written_rules_are_proven_as_they_are_however_narrow()
    {
        Tolerant cell = new(1);
        var world = new CodedScenario(cell).WithSkill(skill => skill with { Rules = new(cell.ExpertRules()) });

        var play = await Of(world);

        Assert.Equal(SkillStatus.WellTrained, play.Report.Status);
        Assert.All(play.Rollouts, rollout => Assert.True(rollout.Policy.Followed));
    }

    /// <summary>It is taught in its middle and works within 20 of that. One push in ten lands further off.</summary>
    private sealed class Tolerant : CodedCell
    {
        private readonly double middle;
        private double place;

        public Tolerant(long seed)
            : base(seed)
        {
            middle = Math.Round(Laws.Uniform(-15, 15));
            WorksIn = Taught;
            AddMeasures("camera", [new("x")], () => [place + Noise(0.3)]);
            AddBehaviour("push", by => place += by + Noise(12), new("by", -120, 120));
        }

        public override string ExpertRules() => $"""
            If x is {middle - 10} to {middle + 10}: basic
            Otherwise: {Opaque("push")}(by = {middle} - x); look again
            """;

        protected override void Scatter() => place = Luck.Uniform(-100, 100);

        protected override void Prepare(string state) => place = middle + Noise(1);

        protected override bool Works() => Math.Abs(place - middle) < 20;

        protected override void Expert(CellRun run)
        {
            while (run.ReadingsLeft > 0 && run.ReadNumbers("camera")["x"] is var x && Math.Abs(x - middle) > 19)
            {
                run.Act("push", Math.Clamp(middle - x, -120, 120));
            }

            run.Try();
        }
    }
}
