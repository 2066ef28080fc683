using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Knack.Storage;

/// <summary>Judges a server's certificate during one attempt to connect, and remembers why it refused.</summary>
internal sealed class ServerCertificateCheck(PostgresTls tls, string host)
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>The cause and what to do about it, or null if no certificate was refused.</summary>
    public (string Finding, string Advice)? Refusal { get; private set; }

    public bool Accepts(X509Certificate? certificate, X509Chain? sent, SslPolicyErrors errors)
    {
        Refusal = Judge(certificate as X509Certificate2, sent, errors);
        return Refusal is null;
    }

    private static X509Certificate2Collection ReadRoots(string path)
    {
        X509Certificate2Collection roots = [];
        roots.ImportFromPemFile(path);
        if (roots.Count == 0)
        {
            roots.Add(X509CertificateLoader.LoadCertificateFromFile(path));
        }

        return roots;
    }

    private (string, string)? Judge(X509Certificate2? certificate, X509Chain? sent, SslPolicyErrors errors)
    {
        string? roots = tls.RootFile;
        if (roots is null && !tls.VerifiesAuthority)
        {
            return null;
        }

        if (certificate is null)
        {
            return ("the server sent no certificate", "Check the server's ssl_cert_file");
        }

        using X509Chain chain = new();
        X509ChainPolicy policy = chain.ChainPolicy;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.ApplicationPolicy.Add(new(ServerAuthentication));
        policy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        try
        {
            policy.TrustMode = roots is null ? X509ChainTrustMode.System : X509ChainTrustMode.CustomRootTrust;
            policy.CustomTrustStore.AddRange(roots is null ? [] : ReadRoots(roots));
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException)
        {
            string cause = File.Exists(roots) ? $"cannot be read: {error.Message}" : "does not exist";
            return ($"the root certificate {roots} {cause}", "Name the authority's PEM file with sslrootcert");
        }

        if (!chain.Build(certificate))
        {
            return WhyUntrusted(chain, certificate);
        }

        if (tls.VerifiesName && errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch))
        {
            string name = certificate.GetNameInfo(X509NameType.DnsName, forIssuer: false);
            return ($"the server's certificate is for '{name}', and not for '{host}'", "Use a host name that it is for");
        }

        return null;
    }

    private (string, string) WhyUntrusted(X509Chain chain, X509Certificate2 certificate)
    {
        bool Has(X509ChainStatusFlags flags) => chain.ChainStatus.Any(each => (each.Status & flags) != 0);
        if (Has(X509ChainStatusFlags.UntrustedRoot | X509ChainStatusFlags.PartialChain | X509ChainStatusFlags.NotSignatureValid))
        {
            string trusted = tls.RootFile is { } roots ? $"in {roots}" : "that this system trusts";
            return (
                $"the server's certificate was issued by '{certificate.Issuer}', which is no authority {trusted}",
                "Name the right authority's certificate with sslrootcert");
        }

        if (Has(X509ChainStatusFlags.NotTimeValid))
        {
            return (
                "the server's certificate, or its authority's, has expired or is not yet valid",
                "Renew it, or set this machine's clock");
        }

        string faults = string.Join("; ", chain.ChainStatus.Select(each => each.StatusInformation.Trim()));
        return ($"the server's certificate is not valid: {faults}", "Check the server's ssl_cert_file");
    }
}
