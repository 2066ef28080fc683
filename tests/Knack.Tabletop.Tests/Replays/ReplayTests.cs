using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;
using Knack.Common;
using Knack.Control;

namespace Knack.Tabletop.Tests;

public sealed class ReplayTests : IDisposable
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly Cell cell = new();

    public void Dispose() => cell.Dispose();

    [Fact]
    public async Task A_replay_is_small_and_holds_the_poses_and_steps_since_the_reset()
    {
        await cell.DoAsync("flip");
        await cell.ResetAsync("book-grasping", "tail", 1);
        long start = cell.Robot.Clock.GetTimestamp();
        await cell.DoAsync("slide rotate-90 lift-book");
        await cell.CheckAsync("book-held");

        Replay replay = ReplayFormat.Read(cell.Replay());

        Assert.InRange(cell.Replay().Length, 1, 5000);
        Assert.Equal(["slide", "rotate-90", "lift-book", "book-held: yes"], replay.Captions.Select(caption => caption.Text));
        Assert.Equal(10 * cell.Robot.Clock.GetElapsedTime(start).TotalSeconds, replay.Frames.Count, tolerance: 2);
        Assert.All(cell.Robot.Scene.Cuboids.Zip(replay.Frames[^1]), pair =>
        {
            Assert.Equal(pair.First.Material, pair.Second.Material);
            Assert.InRange(Vector3.Distance(pair.First.Centre, pair.Second.Centre), 0, 0.0003);
            Assert.InRange(Turn.Between(pair.First.Orientation, pair.Second.Orientation), 0, 0.3);
        });
    }

    [Fact]
    public async Task A_rollout_without_a_reset_gets_a_replay_of_its_own_that_begins_where_the_last_ended()
    {
        await cell.DoAsync("rotate-90 rotate-90");
        Replay last = ReplayFormat.Read(cell.Replay());

        ((ISimulatedRobot)cell.Robot).Reseed(2);
        await cell.DoAsync("weigh");

        Replay replay = ReplayFormat.Read(cell.Replay());
        Assert.Equal([new Caption(0, "weigh")], replay.Captions);
        Assert.Equal(last.Frames[^1], replay.Frames[0]);
        Assert.InRange(replay.Frames.Count, 4, 6);
    }

    [Fact]
    public void Version_one_stays_readable()
    {
        // Two frames of one box, 5 cm wide, that rises from the origin by 1 cm. The changes are zigzag varints.
        byte[] counts = [2, 1, 1], caption = [1, 2, .. "up"u8], centre = [0, 0, 0, 0, 0, 80], side = [144, 3, 0];
        byte[] plain = [.. counts, .. caption, 6, .. centre, .. side, .. side, .. side, 0, 0, 0, 0, 0, 0, 208, 15, 0];

        Replay replay = ReplayFormat.Read(Pack(plain));

        Assert.Equal([new Caption(1, "up")], replay.Captions);
        Assert.Equal(new Cuboid(Material.Box, new(0, 0, 0.01f), new(0.05f)), replay.Frames[1].Single());
    }

    [Fact]
    public void A_later_version_asks_for_an_update() =>
        Assert.Matches("Update Knack", Assert.Throws<InputException>(() => ReplaySvg.Render([2, 0])).Message);

    [Fact]
    public async Task The_drawing_is_self_contained_and_its_animations_obey_SMIL()
    {
        await cell.ResetAsync("box-placement", "closed", 1);
        await cell.DoAsync("poke flip drop-in-box");

        XElement svg = XElement.Parse(ReplaySvg.Render(cell.Replay()));

        Assert.Subset(
            new HashSet<string>(["svg", "title", "rect", "g", "polygon", "text", "tspan", "animate"]),
            svg.Descendants().Select(element => element.Name.LocalName).ToHashSet());
        Assert.Single(svg.Descendants(Svg + "animate").Select(animation => (string)animation.Attribute("dur")).Distinct());
        Assert.All(svg.Descendants(Svg + "animate"), animation =>
        {
            string[] keyTimes = ((string)animation.Attribute("keyTimes")).Split(';');
            double[] times = [.. keyTimes.Select(time => double.Parse(time, CultureInfo.InvariantCulture))];
            Assert.Equal(times.Length, ((string)animation.Attribute("values")).Split(';').Length);
            Assert.Equal(times.Order(), times);
            Assert.Equal(0, times[0]);
            Assert.True(times[^1] == 1 || (string)animation.Attribute("calcMode") == "discrete");
        });
    }

    [Fact]
    public void A_box_that_comes_round_another_is_painted_behind_it_and_then_in_front()
    {
        Cuboid still = new(Material.Box, Vector3.Zero, new(0.05f));
        Vector3 near = 0.1f * View.Towards;
        Cuboid[][] frames = [[still, still with { Centre = -near }], [still, still with { Centre = near }]];

        List<Sprite> sprites = Sprite.Cut(frames);

        Assert.Equal([1, 0], sprites.Where(sprite => sprite.First == 0).Select(sprite => sprite.Cuboid));
        Assert.Equal([0, 1], sprites.Where(sprite => sprite.End == 2).Select(sprite => sprite.Cuboid));
    }

    [Fact]
    public async Task A_behaviours_name_stays_text()
    {
        await cell.DoAsync(Cell.Motion("z", [0, 0.2], [1, 0.3]) with { Name = "<script>a|b=›\0\ud800</script>" });

        XElement svg = XElement.Parse(ReplaySvg.Render(cell.Replay()));

        Assert.Equal("<script>a|b=›\uFFFD\uFFFD</script>", svg.Descendants(Svg + "text").Single().Value);
    }

    [Fact]
    public async Task Damaged_bytes_are_drawn_or_refused_as_input()
    {
        await cell.ResetAsync("simple-placement", "grasped", 1);
        await cell.DoAsync("weigh");
        byte[] stored = cell.Replay(), buffer = new byte[1 << 16];
        Assert.True(BrotliDecoder.TryDecompress(stored.AsSpan(1), buffer, out int length));
        var random = new SeededRandom(1);
        int refused = 0;
        for (int round = 0; round < 400; round++)
        {
            byte[] damaged = round % 4 == 0 ? Mutate(stored) : Pack(Mutate(buffer[..length]));
            Exception error = Record.Exception(() => XElement.Parse(ReplaySvg.Render(damaged)));
            Assert.True(error is null or InputException, $"Round {round}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 399);
        Assert.Throws<InputException>(() => ReplaySvg.Render([]));
        Assert.Throws<InputException>(() => ReplaySvg.Render(Pack(new byte[20 << 20])));

        byte[] Mutate(byte[] bytes)
        {
            byte[] copy = bytes[..(random.Next(5) == 0 ? random.Next(1, bytes.Length) : bytes.Length)];
            copy[random.Next(random.Next(2) == 0 ? Math.Min(16, copy.Length) : copy.Length)] = (byte)random.Next(256);
            return copy;
        }
    }

    private static byte[] Pack(byte[] plain)
    {
        byte[] packed = new byte[BrotliEncoder.GetMaxCompressedLength(plain.Length)];
        BrotliEncoder.TryCompress(plain, packed, out int length, quality: 1, window: 18);
        return [1, .. packed[..length]];
    }
}
