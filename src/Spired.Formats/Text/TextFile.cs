using System.Text;
using System.Text.Unicode;

namespace Spired.Formats;

/// <summary>The one place where bytes become text.</summary>
internal static class TextFile
{
    /// <summary>The file's text in whichever encoding it was saved, with no byte-order mark and with LF line ends.</summary>
    public static string Read(string path, int maxBytes = Limits.TextBytes) =>
        InputFile.Reading(path, () => Decode(InputFile.Bytes(path, maxBytes)));

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        InputException.ThrowIf(bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..],
            $"This is a spreadsheet workbook or a zip archive, not text. Save the table as CSV.");
        // Joined files carry a mark each, and DOS programs end theirs with Ctrl-Z.
        string text = EncodingOf(bytes).GetString(bytes).Replace("\uFEFF", "").TrimEnd('\u001A');
        InputException.ThrowIf(text.Contains('\0'), $"This is not a text file: it holds zero bytes.");
        return text.Replace("\r\r\n", "\n").ReplaceLineEndings("\n");
    }

    // Without a mark, UTF-16 and UTF-32 show in the zero bytes of their plain characters.
    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [_, _, 0, 0, _, _, 0, 0, ..] => Encoding.UTF32,
        [0, 0, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ when bytes.Count((byte)0) > bytes.Length / 4 => IsLittleEndian(bytes) ? Encoding.Unicode : Encoding.BigEndianUnicode,
        _ when bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes) => Encoding.UTF8,
        _ when IsShiftJis(bytes) => CodePagesEncodingProvider.Instance.GetEncoding(932)!,
        // Keys and digits are the same in every legacy code page, so a wrong guess can garble a title but never a number.
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    // Its second bytes may look like a backslash, which breaks a JSON string, or like the bar in its minus sign.
    private static bool IsShiftJis(ReadOnlySpan<byte> bytes)
    {
        bool matters = false;
        for (int i = 0; i < bytes.Length; i++)
        {
            if (bytes[i] is not ((>= 0x81 and <= 0x9F) or >= 0xE0))
                continue;
            if (++i == bytes.Length || bytes[i] < 0x40)
                return false;
            matters |= bytes[i] is (byte)'\\' or (byte)'|';
        }
        return matters;
    }

    private static bool IsLittleEndian(ReadOnlySpan<byte> utf16)
    {
        int lead = 0;
        for (int i = 0; i < utf16.Length; i++)
            lead += utf16[i] != 0 ? 0 : i % 2 == 1 ? 1 : -1;
        return lead > 0;
    }
}
