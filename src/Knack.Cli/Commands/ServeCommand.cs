using Knack.Dashboard;

namespace Knack.Cli;

internal sealed class ServeCommand : KnackCommand
{
    private readonly AddressOptions address = new();

    public ServeCommand()
        : base("serve", "Open the dashboard: watch, correct and control play in a browser.", "knack serve --port 8080") =>
            address.AddTo(this);

    public override async Task<ExitStatus> RunAsync(Invocation call)
    {
        await using DashboardServer server = await Serving.StartAsync(call, address.Read(call, call.ProjectFolder));

        // A project that cannot be read is reported here, as by any command, and not only on the page.
        await server.Reader.UseAsync((project, _) => project, call.Cancellation);
        if (call.Json)
        {
            call.Terminal.Json(new { server.Url });
        }
        else
        {
            call.Terminal.Line($"Dashboard: {server.Url}");
        }

        call.Terminal.Out.Flush();
        call.Terminal.Note(
            "The robot is not started until you press Start. Ctrl-C ends the dashboard, and any play begun there.");
        await Task.Delay(Timeout.Infinite, call.Cancellation);
        return ExitStatus.Done;
    }
}
