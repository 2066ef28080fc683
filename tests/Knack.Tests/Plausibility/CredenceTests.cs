using Knack.Common;
using Knack.Plausibility;

namespace Knack.Tests.Plausibility;

/// <summary>A drawer that begins shut, at 0 give or take a millimetre, and one far number or another.</summary>
public class CredenceTests
{
    private readonly SeededRandom random = new(0);
    private MeasureRecord record = new(new("x"));

    [Fact]
    public void A_far_effect_is_believed_once_it_was_read_twice_and_the_next_start_is_ordinary()
    {
        Shut(10);
        Add([Near(0)], [Near(0.3), Near(0.3)]);
        Assert.False(record.Norm.Accepts(0.3));

        Shut(1);
        Assert.True(record.Norm.Accepts(0.3));
    }

    [Fact]
    public void A_far_start_is_believed_once_it_has_come_three_separate_times()
    {
        for (var time = 0; time < 3; time++)
        {
            Shut(10);
            Assert.False(record.Norm.Accepts(0.3));
            Add([Near(0.3), Near(0.3)]);
            Add([Near(0.3), Near(0.3)]);
        }

        Shut(1);
        Assert.True(record.Norm.Accepts(0.3));
    }

    [Fact]
    public void A_far_start_among_the_first_is_believed_at_once()
    {
        Shut(5);
        Add([Near(0.3), Near(0.3)]);

        Assert.True(record.Norm.Accepts(0.3));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_very_same_far_number_from_a_noisy_sensor_is_a_code_unless_the_limits_allow_it(bool hasLimits)
    {
        record = new(hasLimits ? new("x") { Min = -1, Max = 10 } : new("x"));
        for (var time = 0; time < 8; time++)
        {
            Shut(10);
            Add([9.999, 9.999]);
        }

        Assert.Equal(hasLimits, record.Norm.Accepts(9.999));
    }

    [Fact]
    public void An_exact_number_at_which_the_part_often_rests_is_no_code()
    {
        for (var time = 0; time < 8; time++)
        {
            Shut(2);
            Add([0.5, 0.5]);
        }

        Assert.True(record.Norm.Accepts(0.5));
    }

    [Fact]
    public void A_number_that_the_next_reading_denies_is_never_believed()
    {
        for (var time = 0; time < 20; time++)
        {
            Shut(3);
            Add([Near(5), Near(0)]);
        }

        Assert.False(record.Norm.Accepts(5));
    }

    [Fact]
    public void An_angle_may_be_given_from_another_zero_but_not_many_turns_away()
    {
        record = new(new("x") { Period = 360 });
        Enumerable.Range(0, 30).ToList().ForEach(_ => Add([360 * random.NextDouble() - 180]));

        Assert.True(record.Norm.Accepts(350));
        Assert.False(record.Norm.Accepts(9999));
    }

    [Theory]
    [InlineData("even")]
    [InlineData("exponential")]
    [InlineData("log-normal")]
    [InlineData("mostly zero")]
    [InlineData("counts")]
    public void True_numbers_are_believed_however_they_are_spread(string spread)
    {
        double Draw() => spread switch
        {
            "even" => random.NextDouble(),
            "exponential" => -Math.Log(1 - random.NextDouble()),
            "log-normal" => Math.Exp(MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)),
            "mostly zero" => random.NextDouble() < 0.8 ? 0 : 100 * random.NextDouble(),
            _ => random.Next(5),
        };
        var doubted = 0;
        for (var robot = 0; robot < 20; robot++)
        {
            record = new(new("x"));
            var values = Enumerable.Range(0, 60).Select(_ => Draw()).ToList();
            values.ForEach(value => Add([Near(value), Near(value)]));
            doubted += values.Count(value => !record.Norm.Accepts(value));
        }

        // The far tail of a skewed spread has not yet come three times. That may cost one start in 100.
        Assert.InRange(doubted, 0, 12);
    }

    private double Near(double value) => value + 0.002 * (random.NextDouble() - 0.5);

    private void Shut(int rollouts) => Enumerable.Range(0, rollouts).ToList().ForEach(_ => Add([Near(0), Near(0)]));

    private void Add(params double[][] looks)
    {
        static Step Read(double x) =>
            new(StepKind.Sense, "camera") { Reading = new("any") { Measures = new Dictionary<string, double> { ["x"] = x } } };
        var steps = looks.SelectMany(look => look.Select(Read).Append(new(StepKind.Behave, "pull")));
        record.Add(new(0, "skill", [new(StepKind.Reset, "skill"), .. steps], Outcome.Failure), "camera");
    }
}
