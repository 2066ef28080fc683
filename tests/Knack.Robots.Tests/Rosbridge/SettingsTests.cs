using Knack.Common;
using static Knack.Robots.Tests.Rosbridge.Cell;

namespace Knack.Robots.Tests.Rosbridge;

public sealed class SettingsTests
{
    [Theory]
    [InlineData("url: http://robot:9090", "ws://HOST:9090")]
    [InlineData("ulr: ws://robot:9090", "Did you mean 'url'?")]
    [InlineData("reset:", "'reset' is missing")]
    [InlineData("reset: {args: {a: 1}}", "exactly one of")]
    [InlineData("reset: {service: /reset, states: {spin: /a}}", "Did you mean 'spine'?")]
    [InlineData("stop: [/stop, {topic: /halt, type: a/B}]", "Unknown key 'topic'")]
    [InlineData("ros: 3", "from 1 to 2")]
    [InlineData("behaviours: {push: {publish: /push, type: a/B}}", "give its 'duration'")]
    [InlineData("behaviours: {push: {publish: /push, type: a/B, duration: 1, field: ok}}", "takes no 'field'")]
    [InlineData("behaviours: {push: {service: /push, duration: 1}}", "takes no 'duration'")]
    [InlineData("checks: {held: {service: /held, settle: 1}}", "takes no 'settle'")]
    [InlineData("checks: {held: {service: /held, frame: bar}}", "takes no 'frame'")]
    [InlineData("checks: {held: {topic: /tf, type: a/B, parent: world}}", "needs a 'frame'")]
    [InlineData("checks: {held: {topic: /tf, type: a/B, frame: bar, max-rate: 10}}", "may drop every message of a frame")]
    [InlineData("checks: {held: {topic: /held, type: a/B, max-rate: 0}}", "from 1 to 1000")]
    [InlineData("behaviours: {}", "Nothing says what 'push' is in ROS")]
    [InlineData("behaviours: {puhs: /push}", "Did you mean 'push'?")]
    [InlineData("behaviours: {push: /arm/rotate-90}", "not a full ROS name")]
    [InlineData("behaviours: {push: {action: /push}}", "'type' is missing")]
    [InlineData("behaviours: {push: {action: /push, type: Push}}", "not a ROS type")]
    [InlineData("behaviours: {push: {action: /push, service: /push}}", "exactly one of")]
    [InlineData("behaviours: {push: {service: /push, args: [1]}}", "Expected keys with values")]
    [InlineData("checks: {held: {topic: /held, type: a/B, args: {a: 1}}}", "takes no 'args'")]
    [InlineData("sensing: {slide: /slide, lid: /lid}", "'record' is missing")]
    [InlineData("sensing: {slide: {record: {topic: /a, type: a/B, fields: x}}, lid: /lid}", "or a 'duration'")]
    [InlineData("sensing: {slide: {duration: 1, record: {topic: /a, type: a/B, fields: [x, x]}}, lid: /lid}", "Two channels")]
    [InlineData("sensing: {slide: {duration: 1, record: []}, lid: /lid}", "at least one topic")]
    public void A_mistake_is_reported_with_its_line_and_a_remedy(string line, string words)
    {
        var error = Assert.Throws<InputException>(() => Settings(line));

        Assert.Equal(("knack.yaml", 1), (error.File, error.Line));
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void Mutated_settings_are_read_or_refused_as_bad_input()
    {
        string[] lines =
        [
            "url: ws://robot:9090", "stop: {service: /stop}", "motions: {action: /move, joints: {a: b}, lead-in: 1}",
            "stop: [/stop, {publish: /halt, type: a/B}]", "checks: {held: {topic: /held, type: a/B, settle: 1}}",
            "behaviours: {push: {publish: /push, type: a/B, args: {data: [$name]}, duration: 2}}",
            "reset: {service: /reset, args: {s: $state}, states: {head: /head}, skills: {grasp: {action: /r, type: a/B}}}",
            Sensing(
                "{service: /s, record: [{topic: /ft, type: a/msg/B, fields: {fx: a.b}, max-gap: 2}]}",
                "{topic: /l, type: a/B}"),
        ];
        var random = new SeededRandom(1);

        var refused = Enumerable.Range(0, Fuzz.Rounds(2000)).Count(_ =>
        {
            var error = Record.Exception(() => Settings(Mutation.Of(lines[random.Next(lines.Length)], random)));
            Assert.True(error is null or InputException, error?.ToString());
            return error is not null;
        });

        Assert.InRange(refused, 1, Fuzz.Rounds(2000) - 1);
    }
}
