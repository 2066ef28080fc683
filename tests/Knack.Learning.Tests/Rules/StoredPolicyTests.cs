using System.Text.Json;
using Knack.Common;
using Knack.Policies;
using static Knack.Learning.Tests.Rules.Workshop;

namespace Knack.Learning.Tests.Rules;

public class StoredPolicyTests
{
    [Theory]
    [InlineData("""{"sensing":"a","states":["b"]}""")]
    [InlineData("""{"sensing":"a","states":["b"],"period":2}""")]
    [InlineData("""{"sensing":"a"}""")]
    [InlineData("""{"sensing":"a","range":{"measure":"x"}}""")]
    [InlineData("""{"sensing":"a","states":[],"range":{"measure":"x","min":-0,"max":1E+20},"period":360}""")]
    public void Any_condition_of_format_2_is_written_back_as_it_was(string condition)
    {
        var json = Holding(condition);

        Assert.Equal(json, RulePolicy.Parse(json).Json);
        Assert.False(RulePolicy.Parse(json).NeedsFormat3);
    }

    [Fact]
    public void A_linear_formula_keeps_its_terms_and_gives_the_bits_of_format_2()
    {
        var random = new SeededRandom(1);
        double Number() => random.Next(4) == 0 ? new[] { 0, -0.0, 1, -1 }[random.Next(4)] : 400 * random.NextDouble() - 200;
        Term Term() => new("camera", "yaw", Number(), Number(), random.Next(2) == 0 ? 360 : null);
        for (var trial = 0; trial < 5000; trial++)
        {
            var offset = Number();
            var yaw = Number();
            Term[] terms = [.. Enumerable.Range(0, random.Next(5)).Select(_ => Term())];
            var formula = Formula.Linear(offset, terms, -1e4, 1e4);
            RunMemory memory = new(Workshop.Layout);
            memory.Hear(Camera, [yaw, 0, 0, 0]);

            var call = BoundCall.Step(new("turn", new Dictionary<string, Formula> { ["degrees"] = formula }), Workshop.Layout);

            var sum = terms.Sum(term => term.Gain * Period.Wrap(yaw - term.Origin, term.Period));
            Assert.True(Notation.AreSame(Math.Clamp(offset + sum, -1e4, 1e4), call.Values(memory)[0]));
            Assert.True(formula.TryLinear(out var offsetRead, out var termsRead));
            Assert.Equal(offset, offsetRead);
            Assert.Equal(terms, termsRead);
        }
    }

    /// <summary>Release 1.1.0 requires "sensing" of a condition, and "offset" and "terms" of a formula.</summary>
    [Theory]
    [InlineData("previous feel reads open", """{"previous":"feel","states":["open"]}""")]
    [InlineData("the last move was step", """{"lastMove":"step"}""")]
    [InlineData("nothing has been moved yet", """{"noMoveYet":true}""")]
    [InlineData("previous peg_x is at most 1", """{"value":{"sensing":"camera","measure":"peg_x","previous":true},"max":1}""")]
    [InlineData(
        "2 / -step's last microns is at least 1",
        """{"value":{"op":"divide","left":{"number":2},"right":"""
            + """{"op":"negate","operand":{"behaviour":"step","parameter":"microns"}}},"min":1}""")]
    public void A_condition_of_format_3_lacks_the_key_that_earlier_releases_require(string text, string condition)
    {
        var policy = Parse($"If {text}: grasp");

        Assert.Equal(Holding(condition), policy.Json);
        Assert.True(policy.NeedsFormat3);
    }

    [Theory]
    [InlineData("null")]
    [InlineData("{}")]
    [InlineData("""{"previous":"a"}""")]
    [InlineData("""{"value":{}}""")]
    [InlineData("""{"value":{"op":"tan","operand":{"number":1}}}""")]
    [InlineData("""{"value":{"op":"add","left":{"number":1}}}""")]
    public void A_condition_of_no_known_kind_is_refused(string condition) =>
        Assert.Throws<JsonException>(() => RulePolicy.Parse(Holding(condition)));

    private static string Holding(string condition) =>
        $$"""{"rules":[{"when":[{{condition}}],"steps":[]}],"maxReadings":1,"maxTries":1}""";
}
