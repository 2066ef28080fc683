using Knack.Common;
using Knack.Learning.Guided.Model;

namespace Knack.Learning.Tests.Guided;

public class SpreadTests
{
    private static readonly Scale Line = new(-100, 100, null), Circle = new(-180, 180, 360);

    [Fact]
    public void Three_even_starts_give_a_range_that_is_on_average_as_long_as_the_true_one()
    {
        SeededRandom random = new(0);

        var lengths = Enumerable.Range(0, 2000).Select(_ =>
            Spread.Like([.. Enumerable.Range(0, 3).Select(_ => random.NextDouble())], new("x"), Line, 0, true).Range.Length);

        Assert.InRange(lengths.Average(), 0.97, 1.03);
    }

    [Fact]
    public void No_draw_breaks_the_measures_limits()
    {
        var spread = Spread.Like([1, 5, 9], new("x") { Min = 0, Max = 10 }, Line, 0.01, ventures: true);

        var draws = Draws(spread);

        Assert.InRange(draws.Min(), 0, 0.1);
        Assert.InRange(draws.Max(), 9.9, 10);
    }

    [Fact]
    public void Angles_that_lie_close_together_across_the_wrap_stay_so()
    {
        var spread = Spread.Like([172, 178, -175, -179], new("yaw") { Period = 360 }, Circle, 0.1, ventures: true);

        Assert.All(Draws(spread), angle => Assert.InRange(Math.Abs(Period.Wrap(angle, 360)), 165, 180));
    }

    [Fact]
    public void Angles_that_lie_far_apart_are_taken_to_fill_the_circle()
    {
        var spread = Spread.Like([10, 70, 130], new("yaw") { Period = 360 }, Circle, 0.1, ventures: true);

        Assert.InRange(Draws(spread).Count(angle => Period.Wrap(angle, 360) < 0), 450, 550);
    }

    [Fact]
    public void A_door_that_is_mostly_shut_mostly_starts_shut()
    {
        double[] starts = [.. Enumerable.Repeat(0.0, 14), 20, 35, 50, 70, 80, 95];

        var spread = Spread.Like(starts, new("angle"), Line, 0.1, ventures: false);

        Assert.InRange(Draws(spread).Count(angle => angle == 0), 500, 750);
    }

    private static double[] Draws(Spread spread)
    {
        SeededRandom random = new(1);
        return [.. Enumerable.Range(0, 1000).Select(_ => spread.Draw(random))];
    }
}
