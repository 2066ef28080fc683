namespace Knack.Tests;

public class PublicDemonstrationTests
{
    [Theory]
    [InlineData("open-box-1")]
    [InlineData("open-box-2")]
    [InlineData("open-box-3")]
    [InlineData("bottle-to-shelf-1")]
    [InlineData("bottle-to-shelf-2")]
    [InlineData("bottle-to-shelf-3")]
    public void A_kinesthetic_demonstration_is_replayed_within_a_millimetre_and_a_degree(string name)
    {
        var shown = RecordingFile.Read(Outside.Data("demonstrations", name + ".csv"));

        var replay = MotionJson.Read(MotionJson.Write(MovementPrimitive.Teach([shown]))).Generate();

        var (metres, degrees) = (Paths.Rms(shown, replay, Paths.Distance), Paths.Rms(shown, replay, Paths.Degrees));
        TestContext.Current.TestOutputHelper.WriteLine($"{name}: {1000 * metres:F2} mm, {degrees:F2}°");
        Assert.InRange(metres, 0, 0.001);
        Assert.InRange(degrees, 0, 1);
    }
}
