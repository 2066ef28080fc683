using System.Diagnostics;
using Knack.Common;
using Knack.Policies;
using static Knack.Learning.Tests.Rules.Workshop;

namespace Knack.Learning.Tests.Rules;

public class RuleTextTests
{
    private const string Everything = """
        1. If feel reads closed or nothing or 2: lift-lid, centre; look again (or with no reading left: grasp).
        2. If yaw is 170 to 190 and peg_x is at least -0.5: no way is known, so stop.
        3. If peg_x - 1.07 × hole_x is -0.9 to 0.9: turn(degrees = 3 - 0.9 × (yaw + 12) + peg_x), grasp(opening = 0.05).
        4. If the last move was step and sharpness - previous sharpness is at most 0: step(microns = -step's last microns), grasp.
        5. If nothing has been moved yet and lens has been read: step(microns = min(abs(peg_x), 2) / (1 + sqrt(hole_x))), grasp.
        6. If previous feel reads open and peg_x / 2 is 1 to 2 modulo 5: grasp.
        7. If possible: turn(degrees = wrap(previous yaw - yaw, 360)), grasp.
        8. Otherwise: grasp.
        'feel' is repeated until one state leads by 2 readings.
        'camera' is read 3 times and averaged.
        After looking again, 'centre' and 'lift-lid' are not repeated.
        After a miss it starts over, for up to 2 tries. With no reading left it only tries again.
        It takes at most 9 readings.
        """;

    private static readonly Measured Yaw = new("camera", "yaw");

    /// <summary>Names that are words of the language, look like numbers, need quotes, or occur twice.</summary>
    private static readonly SensingAction[] OddSensing =
    [
        new("previous") { Reports = ["no", "state", "a or b", "or", "and", "1", "", "\"\\\n#"] },
        new("the") { Reports = ["reads"] },
        new("reads") { Measures = [new("yaw") { Period = 360 }, new("x"), new("is"), new("reads"), new("unwrapped")] },
        new("it's 2") { Measures = [new("x") { Period = 0.5 }, new("1e"), new("1e5"), new("min"), new("tip-x"), new("ä.b")] },
        new("nothing") { Measures = [new("possible") { Period = 360 }, new("within"), new("previous")] },
    ];

    private static readonly Behaviour[] OddBehaviours =
    [
        new("no") { Parameters = [new("within", -1, 1), new("it's {odd}", 1e-7, 3e-7)] },
        new("s last") { Parameters = [new("last", 0, 5)] },
        new("check"),
        new("and"),
    ];

    [Fact]
    public void What_show_prints_is_read_back_and_printed_again_word_for_word()
    {
        var policy = Parse(Everything);

        Assert.Equal(Everything.Split('\n'), PolicyText.Lines(policy, Names.Basic));
        Assert.Equal(Everything.Replace("or 2:", "or \"2\":").Split('\n'), PolicyText.ExactLines(policy, Names));
    }

    [Fact]
    public void The_short_text_of_a_linear_policy_gives_the_json_of_earlier_releases()
    {
        var policy = Parse("If yaw is -20 to 20: turn(degrees = 3 - 0.9 * (yaw + 12) + peg_x), grasp(opening = 0.1235)");

        var expected = """
            {"rules":[{"when":[{"sensing":"camera","range":{"measure":"yaw","min":-20,"max":20},"period":360}],
            "steps":[{"name":"turn","parameters":{"degrees":{"offset":3,"terms":[
            {"sensing":"camera","measure":"yaw","gain":-0.9,"origin":-12,"period":360},
            {"sensing":"camera","measure":"peg_x","gain":1,"origin":0}],"min":-180,"max":180}}}],
            "basic":{"opening":{"offset":0.123456,"terms":[],"min":0.123456,"max":0.123456}}}],"maxReadings":1,"maxTries":1}
            """;
        Assert.Equal(expected.ReplaceLineEndings(""), policy.Json);
        Assert.False(policy.NeedsFormat3);
    }

    [Fact]
    public void A_periodic_measure_goes_the_short_way_round_unless_the_text_says_otherwise()
    {
        static Expression Subject(string text) => ((Between)Parse($"If {text} is 0 to 1: grasp").Rules[0].When[0]).Value;
        var previous = Yaw with { IsPrevious = true };

        Assert.Equal(new Applied(Function.Abs, new Wrapped(Yaw - 10, 360)), Subject("abs(yaw - 10)"));
        Assert.Equal(new Wrapped(Yaw - previous, 360), Subject("yaw - previous yaw"));
        Assert.Equal(2 * new Wrapped(Yaw, 360), Subject("2 × yaw"));
        Assert.Equal(2 * Yaw, Subject("2 × unwrapped yaw"));
        Assert.Equal(new Wrapped(Yaw - 10, 90), Subject("wrap(yaw - 10, 90)"));
    }

    [Fact]
    public void Comments_blank_lines_and_the_numbers_of_rules_change_nothing() => Assert.Equal(
        Parse("1. If feel reads open: grasp.\n2. Otherwise: centre, grasp.").Id,
        Parse("\uFEFF# Mine\r\n\r\n7. If feel reads 'open': grasp # at once\r\n  Otherwise: centre,grasp\r\n").Id);

    [Fact]
    public void Any_policy_keeps_its_id_through_its_exact_text_and_through_its_json()
    {
        var random = new SeededRandom(1);
        for (var trial = 0; trial < 3000; trial++)
        {
            var (policy, names) = RandomPolicy(random);
            var text = string.Join('\n', PolicyText.ExactLines(policy, names));

            Assert.Equal(policy.Json, PolicyText.Parse(text, names, text).Json);
            Assert.Equal(policy.Json, RulePolicy.Parse(policy.Json).Json);
            Assert.NotNull(PolicyText.Lines(policy, names.Basic));
        }
    }

    [Theory]
    [InlineData("When feel reads open: grasp", 1, "a rule that begins with 'If'")]
    [InlineData("If feel reads ajar: grasp", 15, "'ajar' is no state of 'feel'. Use one of: open, closed")]
    [InlineData("If touch reads open: grasp", 4, "'touch' is no sensing action")]
    [InlineData("If feel reads open grasp", 20, "Expected 'and' or ':', but found 'grasp'")]
    [InlineData("If glare is 1 to 2: grasp", 4, "Say which, as in camera.glare")]
    [InlineData("If lens.yaw is 1 to 2: grasp", 9, "'yaw' is no measure of 'lens'")]
    [InlineData("If peg_x-1 is 1 to 2: grasp", 4, "put spaces round the minus")]
    [InlineData("If peg_x = 1: grasp", 10, "a comparison such as '<'")]
    [InlineData("If 1 < peg_x > 0: grasp", 14, "Both signs must point the same way")]
    [InlineData("If 2 < peg_x < 1: grasp", 4, "must run upwards")]
    [InlineData("If yaw is 170 to -170: grasp", 11, "must run upwards")]
    [InlineData("If tan(yaw) is 1 to 2: grasp", 4, "'tan' is no function")]
    [InlineData("If wrap(yaw, 0) is 1 to 2: grasp", 14, "A period must be above 0")]
    [InlineData("If peg_x is at most 1e999: grasp", 21, "too large")]
    [InlineData("If (peg_x is 1 to 2: grasp", 11, "Expected ')'")]
    [InlineData("If feel reads \"open: grasp", 15, "no closing")]
    [InlineData("Always: centre", 9, "last step must be 'grasp'")]
    [InlineData("Always: centre); look again", 15, "Expected ',' or ';', but found ')'")]
    [InlineData("Always: centre grasp", 16, "Expected ',' or ';', but found 'grasp'")]
    [InlineData("Always: push, grasp", 9, "'push' is no behaviour")]
    [InlineData("Always: turn(angle = 1), grasp", 14, "'angle' is no parameter of 'turn'")]
    [InlineData("Always: turn(degrees = 200), grasp", 14, "must be -180 to 180, but is 200")]
    [InlineData("Always: turn(degrees = 1, degrees = 2), grasp", 27, "given twice")]
    [InlineData("Always: turn(degrees = ), grasp", 24, "Expected a number, a measure or a bracket")]
    [InlineData("Always: turn(degrees = centre's last x), grasp", 38, "None is defined")]
    [InlineData("It takes at most 101 readings.", 18, "from 1 to 100")]
    public void A_mistake_is_named_with_its_line_and_column(string line, int column, string cause)
    {
        var error = Assert.Throws<InputException>(() => Parse($"# A comment\n{line}"));

        Assert.StartsWith($"pick.rules:2: Column {column}: ", error.Message);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("If ", "(", 400_000, "at most 40 levels")]
    [InlineData("If ", "abs(", 100_000, "at most 40 levels")]
    [InlineData("If 1", " + 1", 100_000, "at most 200 parts")]
    [InlineData("If 1", " × 1", 100, "at most 40 levels")]
    [InlineData("", "Always: grasp\n", 3000, "at most 2000 rules")]
    [InlineData("", " ", 600_000, "at most 500000 characters")]
    [InlineData("If ", "1", 400_000, "too large")]
    [InlineData("If ", "a-", 200_000, "is no measure")]
    [InlineData("", "\n", 400_000, "There is no rule")]
    public void Text_beyond_a_limit_is_refused_quickly_and_briefly(string start, string repeated, int times, string cause)
    {
        var text = start + string.Concat(Enumerable.Repeat(repeated, times));
        var watch = Stopwatch.StartNew();

        var error = Assert.Throws<InputException>(() => Parse(text));

        Assert.InRange(watch.Elapsed.TotalSeconds, 0, 10);
        Assert.Contains(cause, error.Message);
        Assert.InRange(error.Message.Length, 0, 300);
    }

    [Fact]
    public void Garbled_text_is_refused_with_a_message_or_gives_a_policy_that_can_be_stored_and_printed()
    {
        string[] scraps = [.. Everything.Split(' '), "(", ")", "\"", "'", "\\", "\\u12", "\n", "\0", "\uD800", "1e308", "-", "."];
        var random = new SeededRandom(2);
        var accepted = 0;
        for (var trial = 0; trial < 20_000; trial++)
        {
            var text = Everything;
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var place = random.Next(text.Length - 8);
                var scrap = random.Next(2) == 0 ? "" : scraps[random.Next(scraps.Length)];
                text = text.Remove(place, random.Next(8)).Insert(place, scrap);
            }

            if (ParseOrRefuse(text) is { } policy)
            {
                accepted++;
                Assert.Equal(policy.Json, RulePolicy.Parse(policy.Json).Json);
                Assert.Equal(policy.Json, Parse(string.Join('\n', PolicyText.ExactLines(policy, Names))).Json);
            }
        }

        Assert.InRange(accepted, 100, 10_000);
    }

    private static RulePolicy ParseOrRefuse(string text)
    {
        try
        {
            return Parse(text);
        }
        catch (InputException error)
        {
            Assert.Matches(@"^pick\.rules:\d+: Column \d+: ", error.Message);
            return null;
        }
    }

    private static (RulePolicy Policy, RuleNames Names) RandomPolicy(Random random)
    {
        var draw = new RandomExpressions(random, OddSensing, OddBehaviours);
        var basic = draw.Any(Behaviour.Void, OddBehaviours[0], new("grasp now"));
        T[] Some<T>(int most, Func<T> make) => [.. Enumerable.Range(0, random.Next(most + 1)).Select(_ => make())];
        Term Term(Measured read) =>
            new(read.Sensing, read.Measure, draw.Number(), draw.Number(), draw.Any<double?>(null, 360, 0.5));
        Expression OneByOne() =>
            Some(3, () => draw.Number() * draw.Measured()).Aggregate<Expression, Expression>(2, (a, b) => a + b);
        Formula AnyFormula(Parameter parameter) => draw.Any(
            draw.Formula(parameter),
            Formula.Constant(draw.Number()),
            new(OneByOne(), parameter.Min, parameter.Max),
            Formula.Linear(draw.Number(), Some(3, () => Term(draw.Measured())), parameter.Min, parameter.Max));
        Dictionary<string, Formula> Formulas(Behaviour behaviour) => random.Next(4) == 0
            ? null
            : behaviour.Parameters.Where(_ => random.Next(4) > 0).ToDictionary(each => each.Name, AnyFormula);
        Rule Rule()
        {
            var steps = Some(3, () => draw.Any([.. OddBehaviours, Behaviour.Void]));
            var when = Some(3, () => random.Next(4) == 0 ? draw.State() : draw.Condition());
            return new(when, [.. steps.Select(each => new Call(each.Name, Formulas(each)))])
            {
                LookAgainAfter = draw.Any<int?>(null, random.Next(steps.Length + 1)),
                Basic = Formulas(basic),
                Declines = random.Next(6) == 0,
            };
        }

        var policy = new RulePolicy(
            Some(3, Rule),
            random.Next(1, 4),
            random.Next(1, 4),
            OddSensing.Where(_ => random.Next(4) == 0).ToDictionary(each => each.Name, _ => random.Next(1, 4)),
            Some(12, () => draw.Any(OddBehaviours).Name));
        SensingProfile ProfileOf(SensingAction action) =>
            new(action.Name, action.Reports ?? ["any"], 1) { Measures = action.Measures };
        return (policy, new(basic, OddBehaviours, [.. OddSensing.Select(ProfileOf)]));
    }
}
