using System.Buffers.Binary;

namespace Knack.Cli.Tests.Survival;

public sealed class StoreFaultTests
{
    private const int Page = 4096;

    /// <summary>A limit on the size of files fails writes as a full disk does, and takes no privileges.</summary>
    [Theory]
    [InlineData(8)]
    [InlineData(1200)]
    public async Task A_full_disk_ends_play_with_advice_and_loses_no_finished_rollout(int blocks)
    {
        using var night = new Night(sensing: "knock: {}");
        var limited = $"trap '' XFSZ; ulimit -f {blocks}; DOTNET_EnableWriteXorExecute=0 exec $KNACK play --rollouts 100000";

        var result = (await KnackTool.FinishAsync(night.Shell(limited))).Exits(2);

        Assert.Contains("free some space", result.Error);
        await night.RobotsGoneAsync();
        var kept = night.Stored().ConvertAll(rollout => rollout.Outcome);
        Assert.Equal(blocks > 100, kept.Count > 1);
        KillTests.AssertKept(night.Diary, kept);
        (await night.RunAsync("play --rollouts 3")).Exits(0);
        Assert.Equal([.. kept, .. Night.Verdicts(night.Diary)], night.Stored().Select(rollout => rollout.Outcome));
        Assert.Empty(Directory.GetFiles(night.Folder.Path, "knack.db-new*"));
    }

    [Fact]
    public async Task A_log_on_a_full_disk_does_not_hide_the_exit_status()
    {
        using var night = new Night { Misdeed = "1 / 0" };

        (await KnackTool.FinishAsync(night.Shell("exec $KNACK play --rollouts 9 2>/dev/full"))).Exits(3);

        await night.AssertThirdAbortedAsync();
    }

    [Fact]
    public async Task A_damaged_or_newer_store_is_refused_and_left_untouched_before_the_robot_starts()
    {
        using var night = new Night();
        (await night.RunAsync("play --rollouts 60")).Exits(0);
        var sound = File.ReadAllBytes(night.StorePath);
        var newer = sound.ToArray();
        BinaryPrimitives.WriteInt32BigEndian(newer.AsSpan(60), 99);
        (string Words, byte[] Bytes)[] stores =
        [
            ("newer", newer),
            ("damaged", "not a database, but somebody's notes"u8.ToArray()),
            ("damaged", sound[..^Page]),
            ("damaged", [.. sound[..^Page], .. Enumerable.Repeat((byte)0xA5, Page)]),
        ];

        foreach (var (words, bytes) in stores)
        {
            File.WriteAllBytes(night.StorePath, bytes);

            Assert.Contains(words, (await night.RunAsync("play --rollouts 1")).Exits(2).Error);
            Assert.Empty(night.Diary);
            Assert.Equal(bytes, File.ReadAllBytes(night.StorePath));
        }
    }
}
