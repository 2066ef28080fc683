using System.CommandLine;
using System.Net;
using Knack.Dashboard;
using Knack.Projects;

namespace Knack.Cli;

internal sealed class ServeCommand : KnackCommand
{
    private readonly Option<int?> port = Serving.PortOption();
    private readonly Option<IPAddress?> host = new("--host")
    {
        Description = "The address to listen on, such as 0.0.0.0 for a tablet. Any but 127.0.0.1 and ::1 needs the printed token.",
        HelpName = "ADDRESS",
        CustomParser = result =>
        {
            string text = result.Tokens[0].Value;
            IPAddress? address = IPAddress.Loopback;

            // The parser would take a mistyped port, or 0, for an address.
            if (text != "localhost" && !((text.Contains(':') || text.Count('.') == 3) && IPAddress.TryParse(text, out address)))
            {
                result.AddError($"--host takes an IP address of this machine, or 0.0.0.0 for all, not '{text}'.");
            }

            return address;
        },
    };

    public ServeCommand()
        : base("serve", "Open the dashboard: watch, correct and control play in a browser.", "knack serve --port 8080")
    {
        Add(port);
        Add(host);
    }

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        // A project that cannot be read is reported here, as by any command, and not only on the page.
        Project.Load(call.ProjectFolder).Dispose();
        await using DashboardServer server = await Serving.StartAsync(
            call, new(call.ProjectFolder) { Host = call.Get(host) ?? IPAddress.Loopback, Port = call.Get(port) });
        if (call.Json)
        {
            call.Terminal.Json(new { server.Url });
        }
        else
        {
            call.Terminal.Line($"Dashboard: {server.Url}");
        }

        call.Terminal.Out.Flush();
        call.Terminal.Note("The robot is not started until you press Start. Ctrl-C ends the dashboard, and any play begun there.");
        await Task.Delay(Timeout.Infinite, call.Cancellation);
        return ExitStatus.Done;
    }
}
