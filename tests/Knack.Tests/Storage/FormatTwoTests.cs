using Knack.Storage;
using static Knack.Tests.Storage.TempStore;

namespace Knack.Tests.Storage;

/// <summary>The store that release 1.1.0 made.</summary>
public sealed class FormatTwoTests : IDisposable
{
    private const string Pinned = "measured-grasping";

    private readonly TempFolder folder = new();
    private readonly byte[] released =
        File.ReadAllBytes(Path.Combine(Outside.Repository, "tests/Knack.Cli.Tests/Stores/format-2/knack.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Reading_it_changes_nothing_in_its_folder()
    {
        var path = folder.Write("knack.db", released);
        using (var store = Store.Open(path))
        {
            Assert.NotNull(store.PinOf(Pinned));
            Assert.NotEmpty(Contents(store));
        }

        Assert.Equal([path], Directory.GetFiles(folder.Path));
        Assert.Equal(released, File.ReadAllBytes(path));
    }

    [Fact]
    public void The_first_write_upgrades_it_beside_a_backup_and_that_release_then_refuses_it()
    {
        var path = folder.Write("knack.db", released);
        using var store = Store.Open(path);
        var before = Contents(store);
        var pin = store.PinOf(Pinned);

        store.SavePin("another", [1, 2]);

        using var upgraded = Store.Open(path);
        using var backup = Store.Open($"{path}.format-2");
        using var earlier = new SqliteDatabase(path, [.. Schema.Migrations.Take(2)]);
        Assert.Equal(before, Contents(upgraded));
        Assert.Equal(before, Contents(backup));
        Assert.Equal(pin, upgraded.PinOf(Pinned));
        Assert.Contains("format 3", Assert.Throws<InputException>(() => earlier.Format).Message);
    }

    [Fact]
    public void On_a_server_it_is_read_as_it_is_and_upgraded_by_the_first_write()
    {
        var address = StoreAddress.Parse(StoreKinds.New("postgresql"), folder.Path);
        int Format()
        {
            using var database = address.Connect(readOnly: true);
            return database.Format;
        }

        using var source = Store.Open(folder.Write("source.db", released));
        using (var copy = Store.Open(address))
        using (var database = address.Connect(readOnly: false))
        {
            // The two formats differ by one column.
            source.CopyTo(copy);
            database.Write(() => database.Execute("UPDATE store SET format = 2"));
            database.Execute("ALTER TABLE haptic_database DROP COLUMN resets");
        }

        using var store = Store.Open(address);
        Assert.Equal(Contents(source), Contents(store));
        Assert.Equal(2, Format());

        store.SavePin("another", [1, 2]);

        using var upgraded = Store.Open(address);
        Assert.Equal(3, Format());
        Assert.Equal(Contents(source), Contents(upgraded));
        Assert.Equal(source.PinOf(Pinned), upgraded.PinOf(Pinned));
    }
}
