using System.Text.Json.Nodes;
using Knack.Projects;
using Knack.Tabletop;

namespace Knack.Cli.Tests;

/// <summary>What a release stored opens, whole. The folders beside this file were made by releases, and never change.</summary>
public sealed class ReleasedStoreTests : IDisposable
{
    private static readonly string Stores = Path.Combine(Outside.Repository, "tests", "Knack.Cli.Tests", "Stores");

    private readonly TempFolder folder = new();

    public static TheoryData<string> Formats => [.. Directory.GetDirectories(Stores).Select(Path.GetFileName)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_format_has_a_store() => Assert.All(
        Storage.Schema.Migrations.Index(), script => Assert.True(Directory.Exists($"{Stores}/format-{script.Index + 1}")));

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Commands_give_the_history_policies_and_motions_that_the_release_gave(string format)
    {
        Copy(format);
        foreach (var line in File.ReadLines(folder["expected.jsonl"]))
        {
            var released = JsonNode.Parse(line);
            var command = (string)released["command"];
            var result = await folder.KnackAsync([.. command.Split(' '), "--json"]);
            AssertKept(released["json"], JsonNode.Parse(result.Exits(0).Out), command);
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_stored_recording_is_classified_as_it_was_in_play(string format)
    {
        using var project = Project.Load(Copy(format));
        var sense = project.Agent.Hierarchy.Settled(project.Repertoire.SkillNamed("felt-grasping")).Executable.Sense("slide");
        static IEnumerable<Step> All(IReadOnlyList<Step> steps) => steps.SelectMany(step => All(step.Inner).Append(step));
        static string Gist(Reading reading) => reading.Familiar ? reading.State : "unfamiliar";

        var readings = (
            from rollout in project.Store.Rollouts
            from step in All(rollout.Steps)
            where step.RecordingIndex is not null
            let recording = project.Store.RecordingsOf(rollout.Id)[step.RecordingIndex.Value]
            select (Then: Gist(step.Reading), Now: Gist(sense.Read(new(recording))))).ToList();

        Assert.Equal(5, readings.Select(each => each.Then).Distinct().Count());
        Assert.All(readings, each => Assert.Equal(each.Then, each.Now));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Each_stored_policy_is_read_and_written_back_with_its_id(string format)
    {
        using var project = Project.Load(Copy(format));

        var notes = project.Store.Rollouts.Select(rollout => rollout.Policy).Where(note => note?.Json is not null).ToList();

        Assert.Equal(format != "format-1", notes.Count > 0);
        Assert.All(notes, note => Assert.Equal(note.Id, Policies.RulePolicy.Parse(note.Json).Id));
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void Recordings_that_were_collected_before_resets_were_counted_have_one_each(string format)
    {
        using var project = Project.Load(Copy(format));

        var collected = project.Store.Haptics.Count(entry => entry is { Skill: "felt-grasping", Imported: false });
        var played = project.Store.Rollouts.Count(rollout => rollout is { Skill: "felt-grasping", WasReset: true });

        Assert.NotEqual(0, collected);
        Assert.Equal(collected + played, project.Agent.Report("felt-grasping").Resets);
    }

    [Fact]
    public void Format_1_keeps_its_inventions_imports_and_replays()
    {
        using var project = Project.Load(Copy("format-1"));

        var invention = project.Store.Find(58).Invention;
        Assert.Equal(("look", "head", 0.175), (invention.Sensing, invention.State, Math.Round(invention.Curiosity, 3)));
        Assert.Equal(["turn", "turn", "turn"], invention.Behaviours);
        var collected = project.Store.Haptics[1];
        Assert.Equal(["force", "drehmoment ä"], collected.Recording.Value.Channels);
        Assert.Equal([0.1, 1.45, -0.16], (double[])[collected.Recording.Value.Time[1], .. collected.Recording.Value.Row(1)]);
        Assert.Equal("imp/head/own.csv", Assert.Single(project.Store.Haptics, entry => entry.Imported).Recording.Value.Source);
        var replay = ReplayFormat.Read(project.Store.ReplayOf(1));
        Assert.Equal(project.Store.Find(1).Duration.TotalSeconds, (double)replay.Frames.Count / Replay.FramesPerSecond, 0.5);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Play_goes_on_after_the_last_rollout(string format)
    {
        using var project = Project.Load(Copy(format));
        var before = project.Store.Rollouts.Count;
        var robot = new DelegateRobot((_, _) => { }, _ => new("spine"), _ => true, _ => true);

        await project.Agent.PlayAsync(
            robot, new() { Skills = ["seen-grasping"], Rollouts = 2 }, TestContext.Current.CancellationToken);

        using var reopened = Project.Load(folder.Path);
        Assert.Equal(before + 2, reopened.Store.Rollouts.Count);
        Assert.Equal(["turn", "turn"], reopened.Agent.Report("seen-grasping").Policy.Preparations["pages"]);
    }

    /// <summary>Later releases may add fields, and other processors round the last digits differently.</summary>
    private static void AssertKept(JsonNode released, JsonNode now, string place)
    {
        switch (released, now)
        {
            case (JsonObject fields, JsonObject kept):
                Assert.Empty(fields.Select(field => field.Key).Except(kept.Select(field => field.Key)));
                fields.ToList().ForEach(field => AssertKept(field.Value, kept[field.Key], $"{place}.{field.Key}"));
                break;
            case (JsonArray items, JsonArray kept) when items.Count == kept.Count:
                items.Index().ToList().ForEach(each => AssertKept(each.Item, kept[each.Index], $"{place}[{each.Index}]"));
                break;
            default:
                var close = released is JsonValue a && now is JsonValue b && a.TryGetValue(out double x)
                    && b.TryGetValue(out double y) && Math.Abs(x - y) < 1e-6;
                Assert.True(close || JsonNode.DeepEquals(released, now), $"{place} was {released}, and is {now}.");
                break;
        }
    }

    private string Copy(string format)
    {
        foreach (var file in Directory.GetFiles(Path.Combine(Stores, format)))
        {
            File.Copy(file, folder[Path.GetFileName(file)]);
        }

        return folder.Path;
    }
}
