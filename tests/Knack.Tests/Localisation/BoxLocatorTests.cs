using System.Numerics;

namespace Knack.Tests;

public class BoxLocatorTests
{
    private static readonly Solid Book = new(new(-0.12f, 0.02f, 0), new(0.2f, 0.14f, 0.03f), 0.5f);
    private static readonly Solid Carton = new(new(0.17f, -0.03f, 0), new(0.12f, 0.06f, 0.16f), -1.1f);

    [Fact]
    public void Random_scenes_from_any_angle_are_measured_within_two_centimetres()
    {
        var errors = Enumerable.Range(0, 60).Select(Scene.Random).Select(Error).Order().ToList();

        TestContext.Current.TestOutputHelper.WriteLine($"median {errors[30]:F4} m, worst {errors[^1]:F4} m");
        Assert.InRange(errors[30], 0, 0.003);
        Assert.InRange(errors[^1], 0, 0.02);
    }

    [Fact]
    public void Nearly_all_of_300_further_scenes_are_measured_within_two_centimetres()
    {
        var missed = Enumerable.Range(1000, 300).Select(Scene.Random).Where(scene => Error(scene) > 0.02).ToList();

        TestContext.Current.TestOutputHelper.WriteLine(
            $"{missed.Count} missed{string.Concat(missed.Select(scene => $", from {scene.Elevation:F0}°"))}");
        Assert.InRange(missed.Count, 0, 9);
    }

    [Fact]
    public void Scattered_points_in_any_frame_and_without_a_viewpoint_are_measured_within_two_centimetres()
    {
        Assert.All(Enumerable.Range(0, 30), seed =>
        {
            var (scene, random) = (Scene.Random(seed), new Random(seed));
            float Any() => 2 * random.NextSingle() - 1;
            var frame = seed % 3 == 0 ? Matrix4x4.Identity
                : Matrix4x4.CreateFromYawPitchRoll(4 * Any(), 4 * Any(), 4 * Any())
                    * Matrix4x4.CreateTranslation(Any(), Any(), Any());

            var found =
                BoxLocator.Locate(new PointCloud(scene.Scattered(random).Select(point => Vector3.Transform(point, frame))));

            Assert.True(
                scene.Error(found, frame) < 0.02, $"{string.Join(' ', scene.Boxes.Select(box => box.Size))}: {Sizes(found)}");
        });
    }

    [Theory]
    [InlineData(90, 0)]
    [InlineData(45, 180)]
    [InlineData(35, 90)]
    [InlineData(15, 0)]
    public void The_camera_may_be_overhead_low_or_upside_down(float elevation, float roll) =>
        Assert.InRange(
            Error(new Scene(Book, Carton) { Elevation = elevation, Roll = roll, Columns = 320, Room = [Scene.Floor] }), 0, 0.015);

    [Theory]
    [InlineData(0.5f)]
    [InlineData(-1.2f)]
    [InlineData(0f)]
    public void Yaw_is_the_turn_of_the_long_side_from_the_x_axis(float yaw)
    {
        var scene = new Scene(Book with { Yaw = yaw });

        var box = Assert.Single(BoxLocator.Locate(new PointCloud(scene.Points(), scene.Eye)));

        Assert.Equal(yaw, box.Yaw, 0.03);
        Assert.InRange(Vector3.Distance(box.LongAxis, new(MathF.Cos(yaw), MathF.Sin(yaw), 0)), 0, 0.03);
        Assert.InRange(Vector3.Distance(box.Up, Vector3.UnitZ), 0, 0.002);
    }

    [Theory]
    [InlineData(0f, 50)]
    [InlineData(0.75f, 50)]
    [InlineData(0.75f, 90)]
    [InlineData(-0.2f, 50)]
    public void A_cloud_in_a_world_frame_needs_no_viewpoint(float tableHeight, float elevation)
    {
        var (scene, lift) = (new Scene(Book, Carton) { Elevation = elevation }, new Vector3(0.3f, 0, tableHeight));

        var found = BoxLocator.Locate(new PointCloud(scene.Points().Select(point => point + lift)));

        Assert.InRange(scene.Error(found, Matrix4x4.CreateTranslation(lift)), 0, 0.01);
    }

    [Fact]
    public void A_small_table_is_preferred_to_the_larger_floor_with_a_crate_on_it()
    {
        var crate = new Solid(new(0.75f, 0.7f, -0.75f), new(0.4f, 0.3f, 0.3f));
        var scene = new Scene(Book, Carton) { Table = new(0.6f, 0.45f), Distance = 1.4f, Room = [Scene.Floor, crate] };

        Assert.InRange(Error(scene with { Columns = 320 }), 0, 0.015);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(45)]
    [InlineData(60)]
    public void A_small_table_against_a_wall_is_no_box_on_that_wall(float elevation)
    {
        var wall = new Solid(new(0, 0.35f, -0.75f), new(4, 0.1f, 3));
        var scene = new Scene(new Solid(default, new(0.2f, 0.1f, 0.05f)))
        {
            Table = new(0.58f, 0.6f),
            Elevation = elevation,
            Room = [wall],
        };

        Assert.InRange(Error(scene), 0, 0.02);
    }

    [Fact]
    public void A_box_against_a_wall_stands_on_the_table()
    {
        var wall = new Solid(new(0, 0.15f, -0.75f), new(4, 0.1f, 3));

        Assert.InRange(
            Error(new Scene(new Solid(new(0, 0.05f, 0), new(0.2f, 0.1f, 0.15f))) { Elevation = 30, Room = [wall] }), 0, 0.015);
    }

    [Fact]
    public void A_box_that_fills_more_of_the_picture_than_the_table_is_still_the_box() =>
        Assert.InRange(
            Error(new Scene(new Solid(default, new(0.42f, 0.3f, 0.1f))) { Elevation = 90, Distance = 0.55f }), 0, 0.01);

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.003f, 0.02)]
    public void An_empty_table_has_no_boxes_whatever_is_in_the_room(float noise, double speckle)
    {
        var legs = from x in new[] { -0.5f, 0.5f }
                   from y in new[] { -0.4f, 0.4f }
                   select new Solid(new(x, y, -0.75f), new(0.05f, 0.05f, 0.72f));
        var scene = new Scene { Elevation = 30, Distance = 1.8f, Columns = 320, Room = [Scene.Floor, .. legs] };

        Assert.Empty(BoxLocator.Locate((scene with { Noise = noise, Speckle = speckle }).InCameraFrame()));
    }

    [Theory]
    [InlineData(90)]
    [InlineData(50)]
    public void A_box_on_a_larger_one_is_a_box_of_its_own(float elevation)
    {
        var scene = new Scene(
            new Solid(default, new(0.3f, 0.22f, 0.06f), 0.3f), new Solid(new(0.02f, 0, 0.06f), new(0.1f, 0.07f, 0.08f), 1))
        {
            Elevation = elevation,
        };

        var found = BoxLocator.Locate(scene.InCameraFrame());

        Assert.InRange(scene.Error(found, scene.ToCamera), 0, 0.012);
        Assert.Equal(0.06, found[1].Elevation, 0.003);
    }

    [Theory]
    [InlineData(90)]
    [InlineData(50)]
    public void Touching_boxes_of_different_heights_are_told_apart(float elevation)
    {
        var low = new Solid(new(-0.06f, 0, 0), new(0.12f, 0.1f, 0.05f));
        var high = new Solid(new(0.04f, 0, 0), new(0.08f, 0.14f, 0.12f));

        Assert.InRange(Error(new Scene(low, high) { Elevation = elevation }), 0, 0.015);
    }

    [Fact]
    public void A_box_behind_a_narrow_one_is_not_cut_in_two_by_its_shadow()
    {
        var scene = new Scene(
            new Solid(new(0, 0.08f, 0), new(0.3f, 0.08f, 0.08f)), new Solid(new(0, -0.08f, 0), new(0.05f, 0.04f, 0.28f)))
        {
            Elevation = 40,
            Columns = 320,
        };

        Assert.InRange(Error(scene), 0, 0.015);
    }

    [Fact]
    public void An_open_box_is_as_high_as_its_rim()
    {
        Solid[] walls =
        [
            new(new(0, 0.06f, 0), new(0.2f, 0.005f, 0.08f)), new(new(0, -0.06f, 0), new(0.2f, 0.005f, 0.08f)),
            new(new(0.1f, 0, 0), new(0.005f, 0.12f, 0.08f)), new(new(-0.1f, 0, 0), new(0.005f, 0.12f, 0.08f)),
        ];

        var box = Assert.Single(BoxLocator.Locate(new Scene(walls) { Columns = 320 }.InCameraFrame()));

        Assert.InRange(
            Vector3.Distance(new((float)box.Length, (float)box.Width, (float)box.Height), new(0.205f, 0.125f, 0.08f)), 0, 0.012);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_tower_of_small_cubes_is_one_box_even_to_a_coarse_camera(int cubes)
    {
        var tower = Enumerable.Range(0, cubes)
            .Select(k => new Solid(new(0.1f + 0.003f * k, 0.05f, 0.05f * k), new(0.05f), 0.3f + 0.04f * k));

        var box = Assert.Single(
            BoxLocator.Locate(new Scene([.. tower]) { Elevation = 90, Distance = 0.7f, Columns = 72 }.InCameraFrame()));

        Assert.Equal(0.05 * cubes, box.Height, 0.003);
        Assert.Equal(0.05, box.Length, 0.012);
    }

    [Fact]
    public void The_same_cloud_gives_the_same_boxes_and_its_order_hardly_matters()
    {
        var (scene, cloud) = (new Scene(Book, Carton), new Scene(Book, Carton).InCameraFrame());
        var shuffled = cloud.Points.ToArray();
        new Random(3).Shuffle(shuffled);

        Assert.Equal(BoxLocator.Locate(cloud), BoxLocator.Locate(cloud));
        Assert.InRange(scene.Error(BoxLocator.Locate(new PointCloud(shuffled)), scene.ToCamera), 0, 0.01);
    }

    [Fact]
    public void A_cloud_in_millimetres_is_refused()
    {
        var cloud = new PointCloud(new Scene(Book).Points().Select(point => 1000 * point));

        Assert.Contains("metres", Assert.Throws<InputException>(() => BoxLocator.Locate(cloud)).Message);
    }

    [Fact]
    public void Clouds_without_a_plane_are_refused()
    {
        var random = new Random(1);
        IEnumerable<Vector3>[] clouds =
        [
            [], [Vector3.One], Enumerable.Repeat(Vector3.One, 500), Enumerable.Repeat(Vector3.NaN, 500),
            Enumerable.Range(0, 500).Select(k => new Vector3(0.01f * k, 0, 1)),
            Enumerable.Range(0, 5000).Select(_ => new Vector3(random.NextSingle(), random.NextSingle(), random.NextSingle())),
        ];

        Assert.All(clouds, points =>
            Assert.Contains("No table", Assert.Throws<InputException>(() => BoxLocator.Locate(new PointCloud(points))).Message));
    }

    [Theory]
    [InlineData("learn0", new[] { 0.257, 0.054, 0.207, 0.151, 0.060, 0.247 })]
    [InlineData("learn3", new[] { 0.231, 0.064, 0.155, 0.129, 0.045, 0.214 })]
    [InlineData("test0", new[] { 0.249, 0.192, 0.060, 0.132, 0.044, 0.212 })]
    public void Real_scenes_give_both_boxes_and_nothing_else_however_they_are_turned_or_thinned(string name, double[] sizes)
    {
        var cloud = PcdFile.Read(Outside.Data("scenes", name + ".pcd"));
        var turn = Matrix4x4.CreateFromYawPitchRoll(2, 1, -2.5f) * Matrix4x4.CreateTranslation(1, -2, 0.5f);
        var random = new Random(1);
        PointCloud[] clouds =
        [
            cloud,
            new(cloud.Points.ToArray().Select(point => Vector3.Transform(point, turn))),
            new(cloud.Points.ToArray().Where(_ => random.Next(20) == 0)),
        ];

        Assert.All(clouds, each =>
        {
            double[] found = [.. BoxLocator.Locate(each).SelectMany(box => new[] { box.Length, box.Width, box.Height })];
            TestContext.Current.TestOutputHelper.WriteLine(
                $"{name}: worst {found.Zip(sizes, (a, b) => Math.Abs(a - b)).Max():F4} m");
            Assert.Equal(sizes, found, (a, b) => Math.Abs(a - b) < 0.02);
        });
    }

    private static double Error(Scene scene) => scene.Error(BoxLocator.Locate(scene.InCameraFrame()), scene.ToCamera);

    private static string Sizes(IEnumerable<Box> boxes) =>
        string.Join("; ", boxes.Select(box => $"{box.Length:F3} {box.Width:F3} {box.Height:F3}"));
}
