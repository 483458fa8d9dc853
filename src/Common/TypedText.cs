using System.Text;

namespace Spired.Formats;

/// <summary>Names and values as people type them, in files and on the command line.</summary>
internal static class TypedText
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

    /// <summary>Undoes what word processors and input methods do to typed text: minus signs, quotes, spaces and full-width forms.</summary>
    public static string PlainPunctuation(string text) => Ascii.IsValid(text) ? text : string.Create(text.Length, text, (plain, typed) =>
    {
        for (int i = 0; i < plain.Length; i++)
        {
            plain[i] = typed[i] switch
            {
                '\u2212' or (>= '\u2010' and <= '\u2014') or '\uFE63' => '-',
                '\u201C' or '\u201D' or '\u201E' => '"',
                '\u2018' or '\u2019' => '\'',
                '\u00A0' or (>= '\u2000' and <= '\u200F') or '\u202F' or '\u2060' or '\u3000' => ' ',
                >= '\uFF01' and <= '\uFF5E' and var wide => (char)(wide - 0xFF01 + '!'),
                var other => other,
            };
        }
    });

    /// <summary>A user's text, made short and printable for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 60;
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text.ToString();
        return $"\"{string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter))}\"";
    }
}
