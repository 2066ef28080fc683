using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Knack.Dashboard;

/// <summary>
/// Decides who gets in. The pages can move a robot, and any site that the engineer visits can send requests to loopback.
/// </summary>
internal sealed class Access
{
    private const int ShortestToken = 16;

    /// <exception cref="InputException">The user's token is too weak.</exception>
    public Access(IPAddress host, string? token)
    {
        if (token is not null
            && (token.Length < ShortestToken || !token.All(c => char.IsAsciiLetterOrDigit(c) || c is '-' or '_')))
        {
            throw new InputException(
                $"The dashboard's token needs at least {ShortestToken} characters: letters, digits, '-' or '_'.");
        }

        Token = token ?? (IsLocalhost(host) ? null : RandomNumberGenerator.GetHexString(32, lowercase: true));
    }

    public string? Token { get; }

    public async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        (HttpRequest request, HttpResponse response) = (context.Request, context.Response);
        response.Headers.ContentSecurityPolicy =
            "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'";
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers.XFrameOptions = "DENY";
        response.Headers.CacheControl = "no-store";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers["Cross-Origin-Resource-Policy"] = "same-origin";

        // Browsers send a host's cookies to all its ports, so each dashboard names its own.
        string cookie = $"knack-{context.Connection.LocalPort}";
        if (!IsOwnName(request.Host.Host) || IsFromAnotherSite(request))
        {
            await Results.Text("The dashboard answers only its own pages, at the address that knack printed.", statusCode: 403)
                .ExecuteAsync(context);
        }
        else if (HttpMethods.IsGet(request.Method) && request.Path == "/" && IsToken(request.Query["token"]))
        {
            response.Cookies.Append(cookie, Token!, new() { HttpOnly = true, SameSite = SameSiteMode.Lax });
            response.Redirect("/");
        }
        else if (Token is null || IsToken(request.Cookies[cookie])
            || ($"{request.Headers.Authorization}".Split(' ') is ["Bearer", string bearer] && IsToken(bearer)))
        {
            await next(context);
        }
        else
        {
            response.Headers.WWWAuthenticate = "Bearer";
            await Results.Text("This dashboard needs its token. Open the whole address that knack printed.", statusCode: 401)
                .ExecuteAsync(context);
        }
    }

    private static bool IsLocalhost(IPAddress address) =>
        address.Equals(IPAddress.Loopback) || address.Equals(IPAddress.IPv6Loopback);

    /// <summary>Another site may link to a page, but neither embed one nor post to it. Programs send neither header.</summary>
    private static bool IsFromAnotherSite(HttpRequest request) =>
        (request.Headers.Origin.Count > 0
            && !$"http://{request.Host}".Equals(request.Headers.Origin, StringComparison.OrdinalIgnoreCase))
        || ($"{request.Headers["Sec-Fetch-Site"]}" is "cross-site" or "same-site"
            && !(HttpMethods.IsGet(request.Method) && request.Headers["Sec-Fetch-Dest"] == "document"));

    /// <summary>
    /// A name that someone else's DNS controls could be pointed at this machine. The port is free, for tunnels.
    /// </summary>
    private bool IsOwnName(string name) => IPAddress.TryParse(name, out IPAddress? address)
        ? Token is not null || IsLocalhost(address)
        : (Token is null ? ["localhost"] : (string[])["localhost", Environment.MachineName, $"{Environment.MachineName}.local"])
            .Contains(name, StringComparer.OrdinalIgnoreCase);

    private bool IsToken(string? given) =>
        Token is not null
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given ?? ""), Encoding.UTF8.GetBytes(Token));
}
