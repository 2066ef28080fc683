using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;
using Knack.Perception;
using Knack.Projects;
using Knack.Robots.Yaml;

namespace Knack.Cli.Tests;

public sealed class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Path.Combine(Outside.Repository, "schema", "knack.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    public static TheoryData<string> Shipped =>
    [
        .. new[] { "examples", "src/Knack.Cli/Templates" }
            .SelectMany(
                folder => Directory.GetFiles(Path.Combine(Outside.Repository, folder), "knack.yaml", SearchOption.AllDirectories))
            .Select(path => Path.GetRelativePath(Outside.Repository, path)),
    ];

    [Theory]
    [MemberData(nameof(Shipped))]
    public void Every_shipped_project_file_is_valid_and_the_templates_point_to_the_schema(string file)
    {
        var path = Path.Combine(Outside.Repository, file);

        Assert.True(Schema.Evaluate(YamlFile.Read(path).Json()).IsValid);
        Assert.True(file.StartsWith("examples", StringComparison.Ordinal)
            || File.ReadLines(path).First().EndsWith("$schema=knack.schema.json", StringComparison.Ordinal));
    }

    [Fact]
    public void The_schema_and_the_manual_have_the_keys_and_choices_of_the_parser()
    {
        var root = JsonNode.Parse(Text);
        var top = root["properties"];
        var manual = File.ReadAllText(Path.Combine(Outside.Repository, "docs", "project-file.md"));
        (IEnumerable<string> Parser, JsonNode Schema)[] places =
        [
            (ProjectFile.Keys, root), (RobotSection.Kinds, top["robot"]), (PaperParametersReader.Keys, root["$defs"]["paper"]),
            (RepertoireReader.BehaviourKeys, top["behaviours"]["additionalProperties"]),
            (ParameterReader.ParameterKeys, root["$defs"]["parameters"]["additionalProperties"]),
            (NumberReader.MeasureKeys, root["$defs"]["measure"]), (PoseReader.Keys, root["$defs"]["pose"]),
            (RepertoireReader.SensingKeys, top["sensing"]["additionalProperties"]),
            (RepertoireReader.SkillKeys, top["skills"]["additionalProperties"]),
        ];

        Assert.All(places, place =>
            Assert.Equal(place.Parser.Order(), place.Schema["properties"].AsObject().Select(key => key.Key).Order()));
        Assert.All(places.SelectMany(place => place.Parser), key => Assert.Contains($"`{key}", manual));
        Assert.Equal(
            Recipes.Names, top["sensing"]["additionalProperties"]["properties"]["classifier"]["enum"].Deserialize<string[]>());
        Assert.Equal(Learners.All.Select(kind => kind.Name).Order(), top["learner"]["enum"].Deserialize<string[]>());
    }

    [Fact]
    public void The_parser_refuses_what_the_schema_refuses_and_agrees_on_every_number()
    {
        using var folder = new TempFolder();
        var document = JsonSerializer.SerializeToNode(YamlFile.Parse(ProjectFileTests.Everything, "test").Json());
        foreach (var key in PaperParametersReader.Keys.Except(["cost"]))
        {
            document["paper"][key] = 1 - (key == "failure-reward" ? 2 : 0);
        }

        Assert.True(Schema.Evaluate(JsonSerializer.SerializeToElement(document)).IsValid);
        string[] replacements = ["-5", "0", "0.5", "1", "2", "1e12", "\"word\"", "[]", "[[]]", "{\"odd\": 1}"];
        foreach (var (parent, key) in Entries(document).ToList())
        {
            var original = parent[key];
            foreach (var replacement in replacements)
            {
                parent[key] = JsonNode.Parse(replacement);
                folder.Write("knack.yaml", document.ToJsonString());
                var valid = Schema.Evaluate(JsonSerializer.SerializeToElement(document)).IsValid;
                var parsed = Record.Exception(() =>
                {
                    using var project = Project.Load(folder.Path);
                    project.File.Robot.Read(project.Repertoire);
                }) is null;

                // Only the parser can know whether a name refers to anything.
                var numeric = original.GetValueKind() == JsonValueKind.Number && key != "cycle";
                Assert.True(numeric
                    ? valid == parsed
                    : valid || !parsed, $"{parent.GetPath()}.{key} = {replacement}: schema {valid}, parser {parsed}");
            }

            parent[key] = original;
        }
    }

    [Theory]
    [InlineData("ros: 1", true)]
    [InlineData("ros: 3", false)]
    [InlineData("echo: false", true)]
    [InlineData("reset: {service: /reset, seconds: took}", true)]
    [InlineData("behaviours: {push: {service: /push, seconds: result.took}}", true)]
    [InlineData("stop: {service: /halt, seconds: took}", false)]
    [InlineData("motions: {action: /move, velocities: true}", true)]
    [InlineData("sensing: {camera: {topic: /tf, type: a/B, frame: a, parent: b, check-age: false}, slide: SLIDE}", true)]
    [InlineData("sensing: {camera: {topic: /tf, type: a/B, parent: b}, slide: SLIDE}", false)]
    [InlineData("sensing: {camera: /look, slide: {duration: 1, record: {topic: /a, type: a/B, fields: x, max-rate: 50}}}", true)]
    [InlineData("sensing: {camera: {topic: /bar, type: a/B, max-rate: 0}, slide: SLIDE}", false)]
    [InlineData("stop: [/stop, {publish: /halt, type: a/B}, {action: /halt, type: a/B}]", true)]
    [InlineData("stop: {publish: /halt, type: a/B, duration: 1}", false)]
    [InlineData("behaviours: {push: {publish: /push, type: a/B, args: {data: $far}, duration: 1}}", true)]
    [InlineData("behaviours: {push: {publish: /push, type: a/B}}", false)]
    [InlineData("motions: {publish: /arm/command, duration: 1}", true)]
    [InlineData("sensing: {camera: {topic: /bar, type: a/B, settle: 0, fields: {yaw: q}}, slide: SLIDE}", true)]
    [InlineData("sensing: {camera: {topic: /bar, type: a/B, settle: -1}, slide: SLIDE}", false)]
    public void The_schema_and_the_parser_agree_on_rosbridge(string line, bool valid)
    {
        const string Slide = "{publish: /slide, type: a/B, duration: 1, record: {topic: /ft, type: a/B, fields: x}}";
        string[] lines = [line, "reset: none", "behaviours: {push: /push}", "sensing: {camera: /look, slide: SLIDE}"];
        var keys = string.Join(", ", lines.DistinctBy(each => each.Split(':')[0])).Replace("SLIDE", Slide);
        var file = YamlFile.Parse($"robot: {{rosbridge: {{{keys}}}}}\nskills: {{s: {{basic: void, success: a}}}}", "test");
        var repertoire = new Repertoire
        {
            Behaviours = [new("push") { Parameters = [new("far", 0, 1)] }],
            Sensing = [new("camera") { Measures = [new("yaw")] }, new("slide")],
        };

        Assert.Equal(valid, Schema.Evaluate(file.Json()).IsValid);
        var error = Record.Exception(() => Robots.RosbridgeSettings.Read(file["robot"]["rosbridge"], repertoire));
        Assert.Equal(valid, error is null);
    }

    [Theory]
    [InlineData("{frame: bar, parent: world, static: /fixed, settle: 0}", true)]
    [InlineData("{frames: {part: bar}, parent: world}", true)]
    [InlineData("{frames: {part: bar}}", false)]
    public void The_schema_and_the_parser_agree_on_a_pose_from_tf(string camera, bool valid)
    {
        var file = YamlFile.Parse($$$"""
            robot: {rosbridge: {reset: none, sensing: {camera: {{{camera}}} } } }
            sensing: {camera: {measures: {part: {type: pose, symmetry: round, x: {min: 0} } } } }
            skills: {s: {basic: void, success: operator}}
            """, "test");
        var repertoire = new RepertoireReader(file, new Dictionary<string, MovementPrimitive>()).Read();

        var error = Record.Exception(() => Robots.RosbridgeSettings.Read(file["robot"]["rosbridge"], repertoire));

        Assert.Equal((valid, valid), (Schema.Evaluate(file.Json()).IsValid, error is null));
    }

    [Theory]
    [InlineData("undo: void, starts: {x: {min: 0, max: 1}, lid: [open]}", true)]
    [InlineData("undo: {name: drop, args: {z: 1}, grasps: false, timeout: 5}, starts: {}", true)]
    [InlineData("undo: {name: drop, parameters: {z: {min: 0, max: 1}}}", false)]
    [InlineData("undo: [drop]", false)]
    [InlineData("starts: {x: {min: 0}}", false)]
    [InlineData("starts: {x: [{min: 0, max: 1}]}", false)]
    [InlineData("starts: {lid: []}", false)]
    [InlineData("starts: {lid: open}", false)]
    [InlineData("minimise: time, arguments: {a: {min: 1, max: 9, step: 2, scale: log, taught: 3}}", true)]
    [InlineData("minimise: energy", false)]
    [InlineData("arguments: {a: {choices: [soft, 2], taught: soft}}", true)]
    [InlineData("arguments: {a: {choices: [soft]}}", false)]
    [InlineData("arguments: {a: {choices: [soft, hard], min: 0}}", false)]
    [InlineData("arguments: {a: {min: 0}}", false)]
    [InlineData("arguments: {a: {min: 0, max: 1, step: 0}}", false)]
    [InlineData("arguments: {a: {min: 0, max: 1, taught: soft}}", false)]
    [InlineData("arguments: {a: {min: 0, max: 1, follows: x}}", false)]
    public void The_schema_and_the_parser_agree_on_a_skill_s_keys(string keys, bool valid)
    {
        const string Sensing = "sensing: {camera: {measures: [x]}, lid: {reports: [open, closed]}}";
        var file = YamlFile.Parse($"{Sensing}\nskills: {{s: {{basic: void, success: a, {keys}}}}}", "test");

        var error = Record.Exception(new RepertoireReader(file, new Dictionary<string, MovementPrimitive>()).Read);

        Assert.Equal((valid, valid), (Schema.Evaluate(file.Json()).IsValid, error is null));
    }

    private static IEnumerable<(JsonObject Parent, string Key)> Entries(JsonNode node) =>
        node is JsonObject mapping ? mapping.SelectMany(entry => Entries(entry.Value).Prepend((mapping, entry.Key))) : [];
}
