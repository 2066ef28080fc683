using System.CommandLine;
using System.Net;
using Knack.Dashboard;

namespace Knack.Cli;

/// <summary>The options that say where the dashboard listens.</summary>
internal sealed class AddressOptions
{
    private readonly Option<int?> port = new("--port")
    {
        Description = $"The dashboard's port, or 0 for any free one. Default: {DashboardOptions.UsualPort} if it is free.",
        HelpName = "N",
        CustomParser = result =>
        {
            if (!ushort.TryParse(result.Tokens[0].Value, out ushort number))
            {
                result.AddError($"--port takes a whole number from 0 to 65535, not '{result.Tokens[0].Value}'.");
            }

            return number;
        },
    };

    private readonly Option<IPAddress?> host = new("--host")
    {
        Description =
            "The address to listen on, such as 0.0.0.0 for a tablet. Any but 127.0.0.1 and ::1 needs the printed token.",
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

    public void AddTo(Command command)
    {
        command.Add(port);
        command.Add(host);
    }

    public bool AreGiven(Invocation call) => call.Get(port) is not null || call.Get(host) is not null;

    public DashboardOptions Read(Invocation call, string folder) =>
        new(folder) { Host = call.Get(host) ?? IPAddress.Loopback, Port = call.Get(port) };
}
