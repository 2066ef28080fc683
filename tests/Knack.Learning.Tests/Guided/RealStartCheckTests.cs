using Knack.Common;
using Knack.Learning.Guided.Judging;
using Knack.Policies;
using Knack.Rollouts;

namespace Knack.Learning.Tests.Guided;

/// <summary>The judge on made-up trials, some from self-made starts, with a target of 85%.</summary>
public class RealStartCheckTests
{
    private const int Plays = 1000;

    private static readonly Aim Reached = new("look", AimResult.Reached) { State = "x" };

    [Fact]
    public void Any_number_of_self_made_trials_proves_nothing_until_seven_real_ones_agree()
    {
        Record record = new();
        record.Add(300, made: true, success: true);
        Assert.True(record.Judge.AwaitsRealTrials);

        record.Add(6, made: false, success: true);
        Assert.False(record.Judge.IsProven);

        record.Add(1, made: false, success: true);
        Assert.True(record.Judge.IsProven);
        Assert.Equal(new(7, 7, 300, 300), record.Judge.Check.Origins with { Gaps = new StartOrigins(0, 0, 0, 0).Gaps });
    }

    [Theory]
    [InlineData(0.57, 0, 0.05)]
    [InlineData(0.75, 0.2, 0.35)]
    [InlineData(0.96, 0.97, 1)]
    public void A_hidden_difference_gets_past_as_seldom_as_the_manual_says(double realRate, double least, double most)
    {
        var passed = Enumerable.Range(0, Plays).Count(seed =>
        {
            var (record, random) = (new Record(), new SeededRandom(seed));
            record.Add(20, made: true, success: true);
            for (var i = 0; i < 150 && record.Judge is { IsProven: false, Check.Disagrees: false }; i++)
            {
                var made = !record.Judge.AwaitsRealTrials;
                record.Add(1, made, success: made || random.NextDouble() < realRate);
            }

            return record.Judge.IsProven;
        });

        Assert.InRange((double)passed / Plays, least, most);
    }

    [Fact]
    public void A_policy_that_fails_with_every_fifth_part_seldom_passes_however_many_trials_each_part_gets()
    {
        var passed = Enumerable.Range(0, Plays / 4).Count(seed =>
        {
            var (record, random) = (new Record(), new SeededRandom(seed));
            for (var part = 0; part < 40 && !record.Judge.IsProven; part++)
            {
                var works = random.NextDouble() < 0.8;
                record.Add(1, made: false, works);
                record.Add(works ? 5 : 1, made: true, works, Reached with { Result = AimResult.Kept });
            }

            return record.Judge.IsProven;
        });

        Assert.InRange(passed, 1, Plays / 4 / 20);
    }

    [Fact]
    public void Where_the_two_disagree_the_figure_is_that_of_the_real_trials()
    {
        Record record = new();
        record.Add(200, made: true, success: true);
        record.Add(4, made: false, success: false);

        Assert.True(record.Judge.Check.Disagrees);
        Assert.True(record.Judge.IsRefuted);
        Assert.InRange(record.Judge.Figure.High, 0, 0.7);
    }

    [Fact]
    public void The_failed_checks_of_an_earlier_policy_count_against_a_new_one_and_its_passed_ones_do_not_count_for_it()
    {
        int LeftAfter(bool success)
        {
            Record record = new();
            record.Add(2, made: false, success, policy: "earlier");
            record.Add(30, made: true, success: true);
            return record.Judge.Check.RealTrialsLeft;
        }

        Assert.Equal(7, LeftAfter(success: true));
        Assert.InRange(LeftAfter(success: false), 12, 14);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    public void A_start_counts_against_the_proof_once_it_has_been_missed_twice(int missesInRow, bool isProven)
    {
        Record record = new();
        for (var i = 0; i < 20; i++)
        {
            record.Add(3, made: true, success: true);
            record.Add(missesInRow, made: true, success: true, Reached with { Result = AimResult.Missed });
        }

        record.Add(7, made: false, success: true);

        Assert.Equal(isProven, record.Judge.IsProven);
        Assert.Equal(!isProven, record.Judge.AwaitsRealTrials);
    }

    private sealed class Record
    {
        private static readonly RulePolicy Policy = new([new([new StateIs("look", ["x"])], [])]);

        private long count;

        public Judge Judge { get; } = new(
            new(
                new("skill", new("basic"), "done") { TargetSuccess = 0.85, Undo = Behaviour.Void },
                [new("turn")],
                [new("look", ["x"], 1), SensingProfile.None]),
            Policy);

        public void Add(int times, bool made, bool success, Aim aim = null, string policy = null)
        {
            var isMissed = aim?.Result == AimResult.Missed;
            var first = made
                ? new Step(StepKind.Start, "skill") { Made = new([aim ?? Reached]), Result = isMissed ? StepResult.Failed : 0 }
                : new Step(StepKind.Reset, "skill") { Cause = ResetCause.Check };
            Step[] turn = policy is null ? [] : [new(StepKind.Behave, "turn")];
            Step[] steps =
            [
                first with { Policy = new(policy ?? Policy.Id, Followed: !isMissed) },
                new(StepKind.Sense, "look") { Reading = new("x") },
                .. turn,
                new(StepKind.Basic, "basic"),
                new(StepKind.Check, "done"),
            ];
            for (var i = 0; i < times; i++)
            {
                Judge.Add(new(++count, "skill", steps, success ? Outcome.Success : Outcome.Failure));
            }
        }
    }
}
