using System.Text.Json;
using Knack.Projects;

namespace Knack.Cli.Tests.Pins;

/// <summary>A project in a folder of its own, whose skills have written rules and so can be run without play.</summary>
internal sealed class Workbench : IDisposable
{
    /// <summary>The demonstration goes from x = 0 to 0.3 at a height of 0.1, in two seconds.</summary>
    public Workbench(string project, string rules)
    {
        var rows = Enumerable.Range(0, 101)
            .Select(k => FormattableString.Invariant($"{k / 50.0},{0.15 * (1 - Math.Cos(Math.PI * k / 100))},0,0.1"));
        Folder.Write("place.csv", string.Join('\n', rows.Prepend("time,x,y,z")));
        Folder.Write("knack.yaml", project);
        Folder.Write("fill.rules", rules);
    }

    public TempFolder Folder { get; } = new();

    /// <summary>What the camera answers.</summary>
    public Sensation Answer { get; set; } = new(new Dictionary<string, double?> { ["height"] = 0.01 });

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Edit(string before, string after)
    {
        var text = File.ReadAllText(Folder["knack.yaml"]);
        Assert.Contains(before, text);
        Folder.Write("knack.yaml", text.Replace(before, after));
    }

    public Project Load() => Project.Load(Folder.Path);

    /// <returns>The pin as it is stored.</returns>
    public JsonElement Pin()
    {
        using var project = Load();
        project.Agent.Pin("fill");
        return JsonElement.Parse(project.Store.PinOf("fill"));
    }

    /// <summary>Runs the skill as the tool does, which loads no motions for a pin.</summary>
    /// <returns>The behaviours that the robot was sent.</returns>
    public async Task<List<Behaviour>> RunAsync(params (string Name, ArgumentValue Value)[] arguments)
    {
        using var project = Project.LoadToRun(Folder.Path, "fill");
        var sent = new List<Behaviour>();
        await project.Agent.RunAsync(Robot(sent), "fill", new() { Arguments = arguments.ToDictionary() }, Token);
        return sent;
    }

    /// <returns>The behaviours that the robot was sent.</returns>
    public async Task<List<Behaviour>> PlayAsync(int? rollouts)
    {
        using var project = Load();
        var sent = new List<Behaviour>();
        await project.Agent.PlayAsync(Robot(sent), new() { Rollouts = rollouts }, Token);
        return sent;
    }

    public Task<ToolResult> KnackAsync(string words) => KnackTool.RunAsync(Folder.Path, words.Split(' '));

    public void Dispose() => Folder.Dispose();

    private DelegateRobot Robot(List<Behaviour> sent)
    {
        bool Behave(Behaviour behaviour)
        {
            sent.Add(behaviour);
            return true;
        }

        return new((_, _) => { }, _ => Answer, Behave, _ => true);
    }
}
