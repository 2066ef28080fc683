using Knack.Cli;

using Interruption interruption = new();
return await Tool.RunAsync(args, Terminal.OfProcess(), interruption.Token);
