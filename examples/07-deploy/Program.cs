using Knack;
using Knack.Projects;

using Project project = Project.Load(args[0]);
await using RobotConnection robot = await project.ConnectAsync();   // or any IRobot of your own
Rollout run = await project.Agent.RunAsync(robot, args[1], new RunOptions { Reset = true });

Console.WriteLine($"Read '{run.State}' by {run.Sensing}, prepared with [{string.Join(", ", run.Preparation)}]: {run.Outcome}");
return run.Outcome == Outcome.Success ? 0 : 1;
