namespace Knack.Storage;

/// <summary>The project folder from which a robot is driven. It need not hold the store, which other folders may share.</summary>
/// <param name="Folder">The folder.</param>
/// <param name="HasOneRobot">
/// Whether the project file says which robot is meant, so that every cell's name means that one. Otherwise each driver brings
/// its own, and only the names tell them apart.
/// </param>
internal sealed record RobotHome(string Folder, bool HasOneRobot)
{
    /// <summary>The path that the names of the robot's side files begin with.</summary>
    public string Prefix => Folder is "." ? StoreAddress.UsualFile : Path.Combine(Folder, StoreAddress.UsualFile);
}
