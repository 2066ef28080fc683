using Knack.Learning.Guided.Model;
using MathNet.Numerics.Statistics;
using static Knack.Learning.Tests.Guided.Notebook;

namespace Knack.Learning.Tests.Guided;

/// <summary>The rollouts come from a known formula, and the drawn worlds have to answer as that formula does.</summary>
public class DrawnWorldTests
{
    private static readonly Dictionary<string, Func<double, double, double, double>> Laws = new()
    {
        ["stop"] = (x, _, p) => Math.Min(0.5, x + p),
        ["product"] = (x, y, p) => x + (0.8 * y * p),
        ["square"] = (x, _, p) => x + (0.6 * p * p),
        ["one way"] = (x, _, p) => x + (p > 0 ? p : 0.4 * p),
        ["wrap"] = (x, _, p) => Common.Period.Wrap(x + (1.5 * p), 2),
    };

    [Theory]
    [InlineData("stop")]
    [InlineData("product")]
    [InlineData("square")]
    [InlineData("one way")]
    [InlineData("wrap")]
    public void A_law_that_bends_or_jumps_is_drawn_as_it_is(string name)
    {
        var (law, notes) = (Laws[name], new Notebook(1));
        for (var use = 0; use < 60; use++)
        {
            var (x, y, p) = (name == "stop" ? notes.Any() - 0.5 : notes.Any(), notes.Any(), notes.Any());
            notes.Add(false, [.. notes.Look(x, y), Moving(p), .. notes.Look(law(x, y, p), y)]);
        }

        var errors = Enumerable.Range(0, 30).Select(_ => (X: notes.Any() / 2, Y: notes.Any(), P: notes.Any()))
            .Select(at => Math.Abs(notes.Results(new([at.X, at.Y]), Push, [at.P]).Median() - law(at.X, at.Y, at.P)));
        Assert.InRange(errors.Percentile(85), 0, 0.05);
    }

    [Fact]
    public void Two_outcomes_of_one_move_come_as_often_as_they_did_and_nothing_between_them()
    {
        Notebook notes = new(2);
        for (var use = 0; use < 60; use++)
        {
            var x = notes.Any();
            notes.Add(false, [.. notes.Look(x), Tapping(), .. notes.Look(x + (use % 3 == 0 ? -0.5 : 0.3))]);
        }

        var results = notes.Results(new([0, 0]), Tap, []);

        Assert.Equal(1 / 3.0, results.Count(x => Math.Abs(x + 0.5) < 0.1) / 400.0, 0.07);
        Assert.Equal(2 / 3.0, results.Count(x => Math.Abs(x - 0.3) < 0.1) / 400.0, 0.07);
    }

    [Fact]
    public void A_move_that_needs_an_unfelt_step_just_before_it_works_only_after_that()
    {
        Notebook notes = new(3);
        for (var use = 0; use < 30; use++)
        {
            var (x, isTapped) = (notes.Any(), use % 5 == 0);
            Step[] tap = isTapped ? [Tapping(), .. notes.Look(x)] : [];
            notes.Add(false, [.. notes.Look(x), .. tap, Moving(0.5), .. notes.Look(isTapped ? x + 0.5 : x)]);
        }

        Situation start = new([0, 0]);

        Assert.Equal(0, notes.Results(start, Push, [0.5]).Median(), 0.05);
        Assert.Equal(0.5, notes.Results(start.After(Tap, [], start.Values), Push, [0.5]).Median(), 0.05);
    }

    [Fact]
    public void A_named_state_follows_the_number_that_it_depends_on()
    {
        Notebook notes = new(4, hasSwitch: true);
        for (var use = 0; use < 60; use++)
        {
            var (x, p) = (notes.Any(), notes.Any());
            notes.Add(false, [.. notes.Look(x), Switch(x > 0.2), Moving(p), .. notes.Look(x + p), Switch(x + p > 0.2)]);
        }

        Assert.InRange(notes.Results(new([0, -0.3, 0]), Push, [0.9]).Average(), 0.85, 1);
        Assert.InRange(notes.Results(new([0, -0.9, 0]), Push, [0.7]).Average(), 0, 0.15);
        Assert.InRange(notes.Results(new([1, 0.5, 0]), Push, [-0.7]).Average(), 0, 0.15);
    }

    [Fact]
    public void A_law_from_few_uses_differs_more_between_worlds_than_one_from_many()
    {
        Assert.InRange(SpreadAfter(uses: 5) / SpreadAfter(uses: 60), 2, 20);

        static double SpreadAfter(int uses)
        {
            Notebook notes = new(5);
            for (var use = 0; use < uses; use++)
            {
                var (x, p) = (notes.Any(), notes.Any());
                notes.Add(false, [.. notes.Look(x), Moving(p), .. notes.Look(x + (p * (1 + (0.1 * notes.Any()))))]);
            }

            var law = notes.Model[Push].LawOf(0);
            return law.Drawn.Select(coefficients => law.Predict(new([0, 0]), [1], coefficients)).StandardDeviation();
        }
    }

    [Fact]
    public void Starts_keep_what_goes_together_and_what_piles_up()
    {
        Notebook notes = new(6);
        for (var start = 0; start < 50; start++)
        {
            var x = start % 2 == 0 ? 0 : notes.Any();
            notes.Add(false, notes.Look(x, -x));
        }

        var starts = notes.Model.Worlds.Starts(400, notes.Random).Select(start => start.Situation.Values).ToList();

        Assert.Equal(0.5, starts.Count(start => Math.Abs(start[0]) < 0.02) / 400.0, 0.08);
        Assert.All(starts, start => Assert.Equal(-start[0], start[1], 0.2));
    }

    [Fact]
    public void A_fault_of_one_in_25_comes_in_about_every_25th_run_at_each_move()
    {
        Luck luck = new();
        Assert.All(Enumerable.Range(0, 10), move => Assert.InRange(
            Enumerable.Range(0, 400).Count(run =>
            {
                luck.Begin(run);
                luck.ForMove(move);
                return luck.Event < 0.04;
            }),
            13,
            19));
    }
}
