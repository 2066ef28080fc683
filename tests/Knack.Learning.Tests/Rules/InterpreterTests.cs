using Knack.Policies;
using static Knack.Learning.Tests.Rules.Workshop;

namespace Knack.Learning.Tests.Rules;

public class InterpreterTests
{
    private const string Look = "look again (or with no reading left: grasp)";

    private const string Focusing = $"""
        If sharpness is at least 9: grasp
        If sharpness - previous sharpness is at most 0: step(microns = -0.5 × step's last microns); {Look}
        If the last move was step: step(microns = step's last microns); {Look}
        Otherwise: step(microns = 8); {Look}
        It takes at most 9 readings.
        """;

    [Fact]
    public void A_rule_that_needs_an_earlier_look_or_move_is_passed_over_until_there_is_one() => Assert.Equal(
        "lens, step 8, lens, step 8, lens, step -4, lens, try", Run(Focusing, 3, 5, 4, 9));

    [Fact]
    public void A_previous_reading_causes_no_reading() =>
        Assert.Equal("try", Run("If previous sharpness is any number: centre, grasp\nOtherwise: grasp"));

    [Fact]
    public void The_previous_reading_is_the_mean_of_the_latest_look_that_read_it_even_in_an_earlier_try() => Assert.Equal(
        "lens, lens, centre, try, step 3, try, step 3, try",
        Run(
            """
            If nothing has been moved yet and lens has been read: centre, grasp
            If the last move was centre: no way is known, so stop
            Otherwise: step(microns = previous sharpness), grasp
            'lens' is read 2 times and averaged.
            After a miss it starts over, for up to 3 tries.
            It takes at most 9 readings.
            """,
            2, 4));

    [Theory]
    [InlineData("1 / sharpness", 0)]
    [InlineData("min(1 / sharpness, 2)", 0)]
    [InlineData("1 / exp(sharpness)", 1000)]
    [InlineData("sqrt(sharpness)", -1)]
    [InlineData("sign(log(sharpness))", 0)]
    [InlineData("1e308 × sharpness", 10)]
    public void A_rule_whose_arithmetic_is_not_finite_does_not_apply(string value, double sharpness)
    {
        Assert.Equal("lens, try", Run($"If possible: step(microns = {value}), grasp\nOtherwise: grasp", sharpness));
        Assert.Equal("lens, NoWay", Run($"If {value} is any number: grasp", sharpness));
    }

    [Fact]
    public void A_missing_measure_is_read_again_while_readings_are_left()
    {
        const string text = "If abs(sharpness) is at least 1: grasp\nOtherwise: centre, grasp\nIt takes at most 2 readings.";

        Assert.Equal("lens, lens, try", Run(text, double.NaN, 2));
        Assert.Equal("lens, lens, NotMeasured", Run(text, double.NaN, double.NaN));
    }

    [Fact]
    public void A_copy_of_the_memory_at_the_end_of_a_look_goes_on_under_another_policy_or_a_given_rule()
    {
        RunMemory memory = new(Workshop.Layout);
        List<RunMemory> copies = [];
        var heard = new Queue<double>([3, 5, 9]);
        foreach (var instruction in new Interpreter(Bind(Focusing), memory).Instructions())
        {
            if (instruction.Kind == InstructionKind.Sense)
            {
                memory.Hear(Lens, [heard.Dequeue(), 0]);
            }

            copies.AddRange(instruction.EndsLook ? [memory.Copy()] : []);
        }

        var other = Bind("Always: turn(degrees = sharpness - previous sharpness), grasp");
        var given = Bind("If feel reads open: step(microns = peg_x), grasp").Rules[0];
        var second = copies[1];
        Assert.Equal((2, 1, 0), (second.ReadingsUsed, second.BehavioursUsed, second.TriesUsed));
        Assert.Equal("turn 2, try", Run(other, second.Copy(), null));
        Assert.Equal("Undefined", Run(other, second.Copy(), given));
        second.Hear(Camera, [0, 7, 0, 0]);
        Assert.False(given.Applies(second));
        Assert.Equal("step 7, try", Run(other, second, given));
    }

    [Fact]
    public void Votes_go_to_the_commonest_state_and_the_latest_among_equals()
    {
        RunMemory memory = new(Workshop.Layout);
        List<string> standing = [];
        foreach (var state in (string[])["open", "closed", "closed", "2", "closed", "open", "open"])
        {
            memory.Hear(Feel, state);
            standing.Add($"{memory.StateOf(Feel)} {memory.LeadOf(Feel)}");
        }

        Assert.Equal(["open 1", "closed 0", "closed 1", "closed 1", "closed 2", "closed 1", "open 0"], standing);
    }

    [Fact]
    public void A_policy_knows_every_measure_that_its_expressions_use()
    {
        var policy = Parse("If abs(peg_x - hole_x) is at most 1: step(microns = max(0, previous sharpness)), grasp");

        Assert.Equal(["camera", "lens"], policy.Sensing);
        Assert.True(policy.Reads("camera", "hole_x") && policy.Reads("lens", "sharpness"));
        Assert.False(policy.Reads("camera", "yaw"));
    }

    [Theory]
    [InlineData("feel reads open", true)]
    [InlineData("previous feel reads open", false)]
    [InlineData("nothing has been moved yet", false)]
    [InlineData("1 + 1 is 1 to 2", false)]
    public void Only_a_policy_of_present_states_passes_for_a_table(string condition, bool sensesOnce) =>
        Assert.Equal(sensesOnce, Parse($"If {condition}: grasp").SensesOnce);

    private static string Run(string text, params double[] sharpness) => Run(Bind(text), new(Workshop.Layout), null, sharpness);

    /// <summary>Every try misses.</summary>
    private static string Run(BoundPolicy policy, RunMemory memory, BoundRule first, params double[] sharpness)
    {
        var interpreter = new Interpreter(policy, memory);
        var heard = new Queue<double>(sharpness);
        List<string> story = [];
        foreach (var instruction in interpreter.Instructions(first))
        {
            story.Add(instruction.Kind switch
            {
                InstructionKind.Sense => Names.Sensing[instruction.Sensor].Name,
                InstructionKind.Prepare => $"{instruction.Call.Name} {string.Join(' ', instruction.Values)}".Trim(),
                InstructionKind.Try => "try",
                _ => $"{interpreter.WhyDeclined}",
            });
            if (instruction.Kind == InstructionKind.Sense)
            {
                memory.Hear(Lens, [heard.Dequeue(), 0]);
            }
        }

        return string.Join(", ", story);
    }
}
