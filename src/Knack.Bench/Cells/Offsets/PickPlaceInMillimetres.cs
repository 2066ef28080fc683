namespace Knack.Bench.Cells.Offsets;

/// <summary>Pick and place with a camera that has axes of its own, and reads millimetres where the robot takes metres.</summary>
internal sealed class PickPlaceInMillimetres(long seed) : PickPlace(seed, CameraMount.AnyInMillimetres);
