using Knack.Learning.Guided.Model;
using MathNet.Numerics.Statistics;
using static Knack.Learning.Tests.Guided.Notebook;

namespace Knack.Learning.Tests.Guided;

/// <summary>The rollouts come from a known formula, of which the readings show only a part.</summary>
public class HiddenCauseTests
{
    [Fact]
    public void A_sensor_that_saturates_does_not_bend_the_law_or_shrink_the_noise()
    {
        Notebook notes = new(1);
        for (var use = 0; use < 80; use++)
        {
            var (x, p) = (notes.Any(), notes.Any());
            notes.Add(false, [.. notes.Look(x, view: 0.4), Moving(p), .. notes.Look(x + p, view: 0.4)]);
        }

        // Even noise of ±0.01 has a deviation of 0.0058.
        Assert.Equal(0.0058, notes.Model.Calibration.Noise[0], 0.002);
        Assert.Equal(0.3, notes.Results(new([-0.2, 0]), Push, [0.5]).Median(), 0.02);

        // From the edge of the view, a short move back may not even bring the part into it.
        var fromEdge = notes.Results(new([0.4, 0]), Push, [-0.2]);
        Assert.InRange(fromEdge.Count(x => x > 0.39) / 400.0, 0.3, 0.8);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Reading_again_brings_missing_numbers_only_if_they_are_missing_at_random(bool hasCause)
    {
        Notebook notes = new(2, hasSwitch: true);
        for (var start = 0; start < 60; start++)
        {
            var isOn = start % 2 == 0;
            var isMissing = hasCause ? !isOn : start % 3 == 0;
            notes.Add(false, [Switch(isOn), .. isMissing ? [Reading([])] : notes.Look(notes.Any())]);
        }

        Assert.Equal(hasCause ? 0 : 8 / 9.0, ShareSeenInTwoReadings(state: 0), 0.08);
        Assert.Equal(hasCause ? 1 : 8 / 9.0, ShareSeenInTwoReadings(state: 1), 0.08);

        double ShareSeenInTwoReadings(int state) => Enumerable.Range(0, 400).Count(run => Enumerable.Range(0, 2).Any(reading =>
        {
            Luck luck = new();
            luck.Begin(run);
            luck.ForReading(reading);
            var measures = new double[2];
            notes.Model.Worlds.ReadNumbers(new([state, 0, 0]), sensor: 0, luck, measures);
            return double.IsFinite(measures[0]);
        })) / 400.0;
    }

    [Fact]
    public void Backlash_is_told_by_the_direction_of_the_move_before()
    {
        Notebook notes = new(3);
        for (var rollout = 0; rollout < 15; rollout++)
        {
            var (x, last) = (notes.Any(), 0);
            List<Step> steps = [.. notes.Look(x)];
            for (var move = 0; move < 4; move++)
            {
                var p = notes.Any();
                x += p - (0.1 * (Math.Sign(p) - last));
                last = Math.Sign(p);
                steps.AddRange([Moving(p), .. notes.Look(x)]);
            }

            notes.Add(false, [.. steps]);
        }

        Assert.Equal(0.5, notes.Results(After(0.4), Push, [0.5]).Median(), 0.03);
        Assert.Equal(0.3, notes.Results(After(-0.4), Push, [0.5]).Median(), 0.03);

        static Situation After(double p) => new Situation([-p, 0]).After(Push, [p], [0, 0]);
    }

    [Fact]
    public void A_part_of_a_move_that_comes_late_is_told_by_the_previous_reading()
    {
        Notebook notes = new(4);
        for (var use = 0; use < 30; use++)
        {
            var (x, p) = (notes.Any(), notes.Any());
            notes.Add(false, [.. notes.Look(x), Moving(p), .. notes.Look(x + (0.6 * p)), Tapping(), .. notes.Look(x + p)]);
        }

        var pushed = new Situation([0, 0]).After(Push, [0.5], [0.3, 0]);

        Assert.Equal(0.5, notes.Results(pushed, Tap, []).Median(), 0.03);
        Assert.Equal(0.3, notes.Results(new([0.3, 0]), Tap, []).Median(), 0.03);
    }

    [Fact]
    public void A_behaviour_is_not_taken_to_set_a_number_that_was_always_there_already()
    {
        Notebook notes = new(5);
        for (var use = 0; use < 60; use++)
        {
            var x = notes.Any();
            var afterTap = use % 25 == 0 ? notes.Any() : 0;
            notes.Add(false, [.. notes.Look(x), Moving(-x), .. notes.Look(0), Tapping(), .. notes.Look(afterTap)]);
        }

        Assert.False(notes.Model[Tap].LawOf(0).Acts);
    }
}
