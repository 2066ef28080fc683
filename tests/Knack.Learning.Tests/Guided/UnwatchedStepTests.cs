using Knack.Learning.Guided.Model;
using static Knack.Learning.Tests.Guided.Notebook;

namespace Knack.Learning.Tests.Guided;

public class UnwatchedStepTests
{
    [Fact]
    public void A_step_that_half_of_the_starts_need_gets_both_rates()
    {
        Notebook notes = new(1);
        for (var attempt = 0; attempt < 80; attempt++)
        {
            var taps = attempt % 2 == 0;
            notes.Add(taps || attempt % 4 == 1, taps ? [.. notes.Look(0), Tapping(), .. notes.Look(0)] : notes.Look(0));
        }

        Situation start = new([0, 0]);

        Assert.InRange(notes.Model.Goal.Chance(start, []), 0.4, 0.6);
        Assert.InRange(notes.Model.Goal.Chance(start.After(Tap, [], [0, 0]), []), 0.9, 1);
    }

    [Fact]
    public void A_step_that_the_taught_situation_does_without_is_not_asked_for_until_a_try_has_missed_it()
    {
        Notebook notes = new(3);
        notes.Add(true, notes.Look(0), prepared: "taught");
        for (var attempt = 0; attempt < 20; attempt++)
        {
            notes.Add(true, [.. notes.Look(0), Tapping(), .. notes.Look(0)]);
        }

        Assert.Equal(0, notes.Model.Goal.ShareNeeding(Tap));
    }

    [Fact]
    public void The_effect_of_a_move_that_is_mostly_unwatched_is_not_put_down_to_the_next_one()
    {
        Notebook notes = new(2);
        for (var attempt = 0; attempt < 120; attempt++)
        {
            var x = notes.Any();
            Step[] between = attempt < 8 ? notes.Look(0) : [];
            notes.Add(false, [.. notes.Look(x), Moving(-x), .. between, Tapping(), .. notes.Look(0)]);
        }

        Assert.True(notes.Model[Push].Acts(0));
        Assert.False(notes.Model[Tap].Acts(0));
    }

    [Fact]
    public void The_state_before_the_last_change_is_remembered_across_moves_that_change_nothing()
    {
        Situation open = new([2]);
        var shut = open.After(0, [], [4]).After(1, [], [4]);

        Assert.False(new StateBefore(0).Holds(open, []));
        Assert.Equal(1 + 2, new StateBefore(0).Progress(shut));
    }
}
