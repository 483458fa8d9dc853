namespace Spired.Formats;

/// <summary>Column names and keys as people type them.</summary>
internal static class Names
{
    /// <summary>
    /// Letters, digits and % alone, in lower case, so that "Offset (Hz)" is offset_hz, but "Offset (kHz)" and "alpha (%)" are new names.
    /// </summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = new char[name.Length];
        int length = 0;
        foreach (char letter in name)
        {
            // A Turkish keyboard gives i a capital with a dot, and I a small letter without.
            if (char.IsLetterOrDigit(letter) || letter == '%')
                key[length++] = letter is 'İ' or 'ı' ? 'i' : char.ToLowerInvariant(letter);
        }
        return new string(key, 0, length);
    }
}
