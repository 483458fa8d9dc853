using Spired.Formats;

namespace Spired.Cli;

/// <summary>What a user may have meant by a word that we don't know.</summary>
internal static class Suggestions
{
    /// <summary>" Did you mean X?", or nothing where no word is near.</summary>
    public static string For(string typed, IEnumerable<string> known) => For(typed, known.Select(word => (word, word)));

    /// <summary>The same among settings, which also answer to their other names.</summary>
    public static string For(string typed, IEnumerable<Setting> settings, Func<Setting, string> spelling) =>
        For(typed, settings.SelectMany(setting => setting.KnownAs.Prepend(setting.Name).Select(name => (name, spelling(setting)))));

    /// <summary>"a, b or c".</summary>
    public static string Either(IReadOnlyList<string> words) =>
        words.Count == 1 ? words[0] : $"{string.Join(", ", words.SkipLast(1))} or {words[^1]}";

    private static string For(string typed, IEnumerable<(string Name, string Answer)> known)
    {
        const int Longest = 60;
        string key = TypedText.Key(typed);
        if (key.Length is 0 or > Longest)
            return "";
        int allowed = key.Length <= 4 ? 1 : key.Length <= 8 ? 2 : 3;
        var near = known.Select(word => (word.Answer, Distance: Nearness(key, TypedText.Key(word.Name))))
            .Where(word => word.Distance <= allowed).ToList();
        if (near.Count == 0)
            return "";
        int least = near.Min(word => word.Distance);
        return $" Did you mean {Either([.. near.Where(word => word.Distance == least).Select(word => word.Answer).Distinct().Take(3)])}?";
    }

    // A name cut short, as when its unit is left off, is as near as one slip of the finger.
    private static int Nearness(string typed, string name) =>
        typed != name && typed.Length >= 2 && name.StartsWith(typed, StringComparison.Ordinal) ? 1 : Edits(typed, name);

    /// <summary>The fewest letters to insert, delete, replace or swap with a neighbour.</summary>
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
            }
        }
        return edits[a.Length, b.Length];
    }
}
