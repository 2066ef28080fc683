using System.Text.RegularExpressions;
using Knack.Common;
using Knack.Policies;

namespace Knack.Learning.Tests.Rules;

/// <summary>Rules as a person writes them, read against a repertoire.</summary>
public class WrittenRulesTests
{
    private const string Loose = """
        # As one might type it.
          if feel is closed: lift-lid, look again
        2) If -20 < yaw <= 20 and x > y and count >= ?: centre, grasp(force = ? within 1 to 2)
        If x < .5: turn(degrees = ? * (yaw - ?)); look again (or with no reading left: centre, grasp)
        If abs(x - ?) is ? to ? and count is above 0: turn, grasp(force = ? + 2 * sqrt(x))
        else: stop
        camera is read 2 times and averaged
        A miss ends the run.
        """;

    private static readonly Skill Pick = new("pick", new("grasp") { Parameters = [new("force", 0, 10) { Taught = 4 }] }, "held")
    {
        MaxReadings = 5,
        MaxTries = 2,
        Forbidden = [new("smash")],
        Behaviours = ["turn", "centre", "lift-lid", "smash"],
    };

    private static readonly Repertoire Cell = new()
    {
        Behaviours =
            [new("turn") { Parameters = [new("degrees", -90, 90)] }, new("centre"), new("lift-lid"), new("smash"), new("wave")],
        Sensing =
        [
            new("feel") { Reports = ["open", "closed"] },
            new("camera") { Measures = [new("yaw") { Period = 360 }, new("x"), new("y"), new("count")] },
            new("poke"),
        ],
    };

    [Theory]
    [InlineData("centre, grasp", "Always: centre, grasp(force = 4)")]
    [InlineData("void, turn, grasp()", "Always: turn(degrees = 0), grasp(force = 4)")]
    [InlineData("if feel is open: stop", "If feel reads open: no way is known, so stop")]
    [InlineData("If x >= 1: grasp", "If x is at least 1: grasp")]
    [InlineData("If 1 ≥ x: grasp", "If x is at most 1: grasp")]
    [InlineData("If 170 <= yaw <= 190: grasp", "If yaw is 170 to 190: grasp")]
    [InlineData("If x <= 2*y: grasp", "If x - 2 × y is at most 0: grasp")]
    [InlineData("If yaw >= previous yaw: grasp", "If yaw - previous yaw is at least 0: grasp")]
    [InlineData("If x>.5: grasp", "If x is above 0.5: grasp")]
    [InlineData("centre, look again", "Always: centre; look again (or with no reading left: grasp)")]
    [InlineData("turn(degrees = –turn’s last degrees), “centre”, grasp", "turn(degrees = -turn's last degrees), centre, grasp")]
    [InlineData("If x >= 1: grasp\relse: centre, grasp", "If x >= 1: grasp\nOtherwise: centre, grasp")]
    public void What_an_engineer_would_type_means_the_same_as_the_printed_form(string typed, string printed) =>
        Assert.Equal(Read(printed).Policy.Json, Read(typed).Policy.Json);

    [Theory]
    [InlineData("count > 0", 0, false)]
    [InlineData("count > 0", 1, true)]
    [InlineData("count < 2", 2, false)]
    [InlineData("count <= 2", 2, true)]
    [InlineData("1 < count <= 2", 1, false)]
    [InlineData("1 < count <= 2", 2, true)]
    public void A_strict_comparison_leaves_out_its_bound_and_is_printed_so(string condition, double count, bool holds)
    {
        var written = Read($"If {condition}: grasp");
        var reading = new Reading("any") { Measures = new Dictionary<string, double> { ["count"] = count } };

        Assert.Equal(holds, written.Policy.Match(_ => reading).Rule is not null);
        Assert.Equal(written.Policy.Json, Read(string.Join('\n', PolicyText.Lines(written.Policy, written.Names))).Policy.Json);
    }

    [Theory]
    [InlineData("If feel reads open: grasp\ncentre; look again", 5, 2)]
    [InlineData("If feel reads open: grasp\nA miss ends the run.", 1, 1)]
    [InlineData("If x > 0: grasp\nIt takes at most 1 reading.", 1, 2)]
    public void Without_notes_a_policy_has_the_limits_of_its_skill(string text, int readings, int tries)
    {
        var written = Read(text);
        var reread = Read(string.Join('\n', PolicyText.ExactLines(written.Policy, written.Names)));

        Assert.Equal((readings, tries), (written.Policy.MaxReadings, written.Policy.MaxTries));
        Assert.Equal(written.Policy.Json, reread.Policy.Json);
    }

    [Theory]
    [InlineData("smash, grasp", 1, "'smash' is forbidden for this skill")]
    [InlineData("wave, grasp", 1, "not among this skill's 'behaviours'")]
    [InlineData("Always: pick, grasp", 9, "cannot call itself")]
    [InlineData("If poke reads hard: grasp", 4, "This skill cannot use 'poke'")]
    [InlineData("It takes at most 6 readings.", 18, "'max-readings' is 5")]
    [InlineData("'camera' is read 6 times and averaged.", 18, "'max-readings' is 5")]
    [InlineData("After a miss it starts over, for up to 3 tries.", 40, "'max-tries' is 2")]
    [InlineData("turn(degrees = 120), grasp", 6, "must be -90 to 90, but is 120")]
    [InlineData("turn(degrees = x within 0 to 100), grasp", 6, "its limits go beyond that")]
    [InlineData("turn(degrees = x within ? to 9), grasp", 25, "Expected a number")]
    [InlineData("centr, grasp", 1, "Did you mean 'centre'?")]
    [InlineData("centre", 1, "Add ', grasp' or '; look again'")]
    public void What_the_skill_does_not_allow_is_refused_with_its_place(string line, int column, string cause)
    {
        var error = Assert.Throws<InputException>(() => Read($"# A comment\n{line}"));

        Assert.StartsWith($"pick.rules:2: Column {column}: ", error.Message);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("centre; look again", "allows one reading")]
    [InlineData("If feel reads open and x > 0: grasp", "reads 'feel' and 'camera'")]
    public void A_rule_that_needs_more_readings_than_the_skill_has_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Read(text, Pick with { MaxReadings = 1 })).Cause);

    [Fact]
    public void A_rule_longer_than_a_run_is_refused() => Assert.Contains(
        "at most 30 behaviours",
        Assert.Throws<InputException>(() => Read(string.Concat(Enumerable.Repeat("centre, ", 30)) + "grasp")).Cause);

    [Fact]
    public void States_that_are_yet_to_be_recorded_can_be_named_but_discovered_ones_cannot()
    {
        const string Text = "If poke reads hard: grasp";

        Assert.Equal(["poke"], Read(Text, Pick with { States = ["hard", "soft"] }).Policy.Sensing);
        var error = Assert.Throws<InputException>(() => Read(Text, Pick with { DiscoversStates = true }));
        Assert.Contains("discovered in play", error.Cause);
    }

    [Fact]
    public void Each_question_mark_is_one_open_number_and_such_rules_cannot_be_stored()
    {
        var written = Read(Loose);

        Assert.Equal(Loose.Count(letter => letter == '?'), written.Numbers.Count(number => number.IsOpen));
        Assert.Throws<ArgumentException>(() => written.Policy.Json);
    }

    [Fact]
    public void Comments_and_layout_do_not_change_the_fingerprint_but_a_number_does()
    {
        var digest = Read("If x > ?: grasp").Digest;

        Assert.Equal(digest, Read("# Mine\n  1. If x is above ?: grasp(force = 4).\n").Digest);
        Assert.NotEqual(digest, Read("If x > ?: grasp(force = 5)").Digest);
    }

    [Fact]
    public void The_rounded_text_keeps_what_the_parser_could_not_guess()
    {
        var written = Read("If unwrapped yaw > 200: turn(degrees = 2 * wrap(x - 1, 5) within -9 to 9), grasp");

        var shown = string.Join('\n', PolicyText.Lines(written.Policy, written.Names).Select(line => $"  {line}"));

        Assert.Equal(written.Policy.Json, Read(shown).Policy.Json);
    }

    [Fact]
    public void Garbled_rules_are_refused_with_their_place_or_keep_the_limits_and_their_meaning_when_printed()
    {
        string[] scraps =
            [.. Regex.Split(Loose, @"\s+"), "?", "-?", "<", ">=", "(", ")", "’", "\r", "0", "1e308", "smash", "200"];
        var random = new SeededRandom(3);
        var accepted = 0;
        for (var trial = 0; trial < 20_000; trial++)
        {
            var text = Loose;
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                var place = random.Next(text.Length - 6);
                text = text.Remove(place, random.Next(6)).Insert(place, scraps[random.Next(scraps.Length)]);
            }

            if (ReadOrRefuse(text) is { } written)
            {
                accepted++;
                AssertSound(written);
            }
        }

        Assert.InRange(accepted, 500, 10_000);
    }

    private static void AssertSound(WrittenPolicy written)
    {
        var (policy, printed) = (written.Policy, PolicyText.ExactLines(written.Policy, written.Names));
        Assert.Equal(printed, PolicyText.ExactLines(Read(string.Join('\n', printed)).Policy, written.Names));
        Assert.True(policy.MaxReadings <= Pick.MaxReadings && policy.MaxTries <= Pick.MaxTries);
        Assert.DoesNotContain("smash", policy.Preparing);
        Assert.DoesNotContain(policy.Rules.SelectMany(rule => rule.Formulas()), formula => formula.Min < -90 || formula.Max > 90);
    }

    private static WrittenPolicy ReadOrRefuse(string text)
    {
        try
        {
            return Read(text);
        }
        catch (InputException error)
        {
            Assert.Matches(@"^pick\.rules:\d+: Column \d+: ", error.Message);
            return null;
        }
    }

    private static WrittenPolicy Read(string text, Skill skill = null)
    {
        skill = (skill ?? Pick) with { Rules = new(text, "pick.rules") };
        return WrittenPolicy.Of(Cell with { Skills = [skill] }, skill);
    }
}
