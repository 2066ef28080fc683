using Knack.Control;

namespace Knack.Cli.Tests;

public sealed class ProgressLineTests
{
    [Fact]
    public void A_log_gets_whole_lines_at_growing_intervals_of_up_to_a_minute()
    {
        var (clock, log) = (new SimulatedClock(), new StringWriter { NewLine = "\n" });
        var repertoire = new Repertoire { Skills = [new("place", new("drop"), "in-box")] };
        var agent = new Agent(repertoire, options: new() { Clock = clock });

        using (var progress = new ProgressLine(new(TextReader.Null, TextWriter.Null, log), agent))
        {
            for (var second = 1; second <= 220; second++)
            {
                clock.Advance(TimeSpan.FromSeconds(1));
                progress.Report(new("place", 2 * second, new(second, "place", [], (Outcome)(second % 2))) { Resets = second });
            }
        }

        var lines = log.ToString().TrimEnd('\n').Split('\n');
        Assert.Equal(["5,", "10,", "20,", "40,", "80,", "140,", "200,"], lines.Select(line => line.Split(' ')[2]));
        Assert.Equal("place: rollout 40, 80 actions, 40 resets, 10 of the last 20 succeeded (after 40 s)", lines[3]);
    }
}
