using System.Text;

namespace Spired.Formats.Tests;

/// <summary>Seeded damage to a sound file.</summary>
internal static class Damage
{
    /// <summary>The memory that reading a small file may take.</summary>
    public const long Allowance = 16 << 20;

    private static readonly byte[][] Splices =
    [
        [0xFF, 0xFF, 0xFF, 0x7F], [0xFF, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0], [0, 0, 0, 0x30], [0x80, 0x96, 0x98, 0],
        .. "\" \n , ; - e308 e-320 999999999 0 NaN [ { null \\ud800 # \u2212".Split(' ').Select(Encoding.UTF8.GetBytes),
    ];

    /// <summary>Each damaged copy is read or refused with little memory, some are refused, and no refusal holds the secret.</summary>
    public static void IsReadOrRefused(string path, Action read, int trials, string secret = "\0", long allowance = Allowance)
    {
        read();
        byte[] clean = File.ReadAllBytes(path);
        var random = new SeededRandom(Path.GetFileName(path).Length);
        int refused = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            // Some file systems flush a file that is overwritten, but not a new one.
            File.Delete(path);
            File.WriteAllBytes(path, Mutated(clean, random));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? error = Record.Exception(read);
            Assert.True(error is null or InputException, $"Trial {trial}: {error}");
            Assert.True(GC.GetAllocatedBytesForCurrentThread() - before <= allowance, $"Trial {trial} took too much memory.");
            Assert.DoesNotContain(secret, error?.ToString() ?? "", StringComparison.Ordinal);
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, trials / 10, trials);
    }

    private static byte[] Mutated(byte[] bytes, SeededRandom random)
    {
        int Below(int count) => (int)random.Uniform(0, count);
        do
        {
            int at = Below(bytes.Length), end = Math.Min(bytes.Length, at + 1 + Below(16)), word = at & ~3;
            byte[] splice = Splices[Below(Splices.Length)];
            bytes = bytes.Length == 0 ? splice : Below(6) switch
            {
                0 => [.. bytes[..at], (byte)Below(256), .. bytes[(at + 1)..]],
                1 => [.. bytes[..word], .. splice, .. bytes[Math.Min(bytes.Length, word + splice.Length)..]],
                2 => [.. bytes[..at], .. splice, .. bytes[at..]],
                3 => [.. bytes[..at], .. bytes[end..]],
                4 => [.. bytes[..end], .. bytes[at..]],
                _ => Below(4) == 0 ? bytes[..at] : [.. bytes[..at], (byte)(bytes[at] ^ (1 << Below(8))), .. bytes[(at + 1)..]],
            };
        }
        while (Below(3) == 0);
        return bytes;
    }
}
