using Npgsql;

namespace Knack.Storage;

/// <summary>
/// What an address asks of the server's certificate. Npgsql ignores a root certificate unless the mode is verify-ca or
/// verify-full, where psql uses one in any mode, so Knack does the checking and leaves Npgsql only the encryption.
/// </summary>
/// <param name="mode">The address's sslmode.</param>
/// <param name="namedRoots">The file that sslrootcert names, "system", or null.</param>
internal sealed class PostgresTls(SslMode mode, string? namedRoots)
{
    /// <summary>The sslrootcert that stands for the system's authorities. Anyone can get a certificate from those.</summary>
    public const string SystemRoots = "system";

    public SslMode Encryption => VerifiesAuthority ? SslMode.Require : mode;

    /// <summary>Whether the certificate is checked even without a <see cref="RootFile"/>, by the system.</summary>
    public bool VerifiesAuthority => VerifiesName || mode == SslMode.VerifyCA;

    public bool VerifiesName => mode == SslMode.VerifyFull || (namedRoots == SystemRoots && mode != SslMode.Disable);

    /// <summary>
    /// The authorities to check against, or null if there are none. Where TLS is required, a named file counts even if it is
    /// missing, so that a slip in its path cannot switch the check off.
    /// </summary>
    public string? RootFile
    {
        get
        {
            if (namedRoots == SystemRoots)
            {
                return null;
            }

            bool mustExist = namedRoots is not null && Encryption == SslMode.Require;
            string path = namedRoots ?? UsualRoots;
            return mustExist || File.Exists(path) ? path : null;
        }
    }

    private static string UsualRoots => OperatingSystem.IsWindows()
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "postgresql", "root.crt")
        : Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".postgresql", "root.crt");
}
