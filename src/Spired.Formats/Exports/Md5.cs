using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;

namespace Spired.Formats;

/// <summary>The hash that Pulseq signs its files with.</summary>
internal static class Md5
{
    [SuppressMessage("Security", "CA5351", Justification = "It tells files apart, and guards no secret.")]
    public static string Of(string text) => Convert.ToHexStringLower(MD5.HashData(Encoding.UTF8.GetBytes(text)));
}
