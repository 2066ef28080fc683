using static Knack.Learning.Tests.Guided.Notebook;

namespace Knack.Learning.Tests.Guided;

/// <summary>Where the model looks for a region that has had no success.</summary>
public class FirstSuccessTests
{
    [Fact]
    public void Misses_send_the_search_to_the_numbers_that_have_not_been_tried()
    {
        Notebook notes = new(1);
        for (var attempt = 0; attempt < 40; attempt++)
        {
            var (from, to) = (notes.Any(), -Math.Abs(notes.Any()));
            notes.Add(false, [.. notes.Look(from), Moving(to - from), .. notes.Look(to)]);
        }

        double ChanceAt(double x) => notes.Model.Sorts.Unseen(new([x, 0])).Chance(new([x, 0]), []);

        Assert.True(ChanceAt(0.5) > 5 * ChanceAt(-0.5), $"{ChanceAt(0.5)} against {ChanceAt(-0.5)}");
    }

    [Fact]
    public void The_place_where_a_behaviour_puts_a_measure_is_tried_before_others()
    {
        Notebook notes = new(2);
        for (var attempt = 0; attempt < 12; attempt++)
        {
            var from = notes.Any();
            notes.Add(false, [.. notes.Look(from), Tapping(), .. notes.Look(0.6), Moving(0), .. notes.Look(0.6)]);
        }

        double ChanceAt(double x) => notes.Model.Sorts.Unseen(new([x, 0])).ChanceIfPrepared(new([x, 0]), []);

        Assert.True(ChanceAt(0.6) > 2 * ChanceAt(-0.2), $"{ChanceAt(0.6)} against {ChanceAt(-0.2)}");
    }

    [Fact]
    public void Only_a_sort_of_part_without_a_success_is_still_sought()
    {
        Notebook notes = new(3, hasSwitch: true);
        for (var attempt = 0; attempt < 80; attempt++)
        {
            var (x, isOn) = (0.5 + (0.3 * notes.Any()), attempt % 2 == 0);
            notes.Add(isOn && Math.Abs(x - 0.5) < 0.2, [.. notes.Look(x), Switch(isOn)]);
        }

        Assert.Null(notes.Model.Sorts.Unseen(new([1, 0, 0])));
        Assert.NotNull(notes.Model.Sorts.Unseen(new([0, 0, 0])));
    }

    [Fact]
    public void A_measure_that_a_behaviour_only_disturbs_is_not_steered()
    {
        Notebook notes = new(4);
        for (var attempt = 0; attempt < 40; attempt++)
        {
            var (x, y, p) = (notes.Any(), 5 * notes.Any(), notes.Any());
            notes.Add(false, [.. notes.Look(x, y), Moving(p), .. notes.Look(x + p, y), Tapping(), .. notes.Look(x + p, y + 0.2)]);
        }

        Assert.True(notes.Model.IsMoved(1));
        Assert.Equal([0], notes.Model.Steerability.Steered);
    }
}
