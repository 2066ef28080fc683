namespace Knack.Tabletop;

/// <summary>The table from one reset to the next.</summary>
internal sealed class Scene : IDisposable
{
    private readonly Simulation simulation = new();

    /// <exception cref="RobotFaultException">There is no such skill or state.</exception>
    public Scene(string skill, string? state, Random random, float fingerFriction)
    {
        var situation = new Situations(simulation, random);
        try
        {
            Furniture.AddTo(simulation);
            situation.Set(skill, state);
        }
        catch (RobotFaultException)
        {
            simulation.Dispose();
            throw;
        }

        Things = situation.Things;
        Hands = new HandPair(simulation, situation.HeldThickness, fingerFriction);
        Camera = new DepthCamera(Things, random);
        Referee = new Referee(Things, Hands.Right);
        Hands.Wait(0.15f);
    }

    public IReadOnlyList<Thing> Things { get; }

    public HandPair Hands { get; }

    public DepthCamera Camera { get; }

    public Referee Referee { get; }

    /// <summary>All there is to see, always in the same order.</summary>
    public IEnumerable<Cuboid> Cuboids =>
        simulation.Scenery.SelectMany(body => body.Cuboids).Concat(Hands.Left.Cuboids).Concat(Hands.Right.Cuboids);

    public void Dispose() => simulation.Dispose();
}
