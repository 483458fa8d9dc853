namespace Spired.Formats.Tests;

public sealed class TomlFileTests
{
    private const string Sample = "# A problem\ngrid = [[10, 0x10], 'a \u2013 b']\n\n\"Max Duration\" = 1_0e-2 # s\non = true\n";

    [Fact]
    public void Entries_keep_their_keys_values_and_lines()
    {
        IReadOnlyList<TomlEntry> entries = TomlFile.Parse(Sample, "p.toml");
        Assert.Equal([("grid", 2, null), ("Max Duration", 4, "0.1"), ("on", 5, "true")],
            entries.Select(entry => (entry.Key, entry.Line, entry.Value.Text)));
        Assert.Equal(["10", "16"], entries[0].Value.Items![0].Items!.Select(item => item.Text));
        Assert.Equal("a \u2013 b", entries[0].Value.Items![1].Text);
    }

    [Theory]
    [InlineData("a = 1\nb = 1,5", 1, "", "p.toml:2: \"b = 1,5\" is not valid TOML")]
    [InlineData("a = \"C:\\data\"", 1, "", "single quotes")]
    [InlineData("\n[limits]\na = 1", 1, "", "p.toml:2: \"limits\" is a table")]
    [InlineData("a = 10:20:30", 1, "", "date or a time")]
    [InlineData("[", 100_000, "a = ", "nested")]
    [InlineData("{b=", 100_000, "a = ", "table")]
    [InlineData("1,", 200_000, "a = [", "100,000 values")]
    public void What_cannot_be_read_is_refused_by_name(string text, int repeats, string start, string cause) => Assert.Contains(cause,
        Assert.Throws<InputException>(() => TomlFile.Parse(start + string.Concat(Enumerable.Repeat(text, repeats)), "p.toml")).Message);

    [Fact]
    public void An_oversized_file_is_refused()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("p.toml", new string('#', Limits.SettingsBytes + 1));
        Assert.Contains("limit", Assert.Throws<InputException>(() => TomlFile.Read(path)).Message);
    }

    [Fact]
    public void A_mutated_file_is_read_or_refused()
    {
        const string Letters = "[]{}\"'\\\n\r\t#=.,:-+_ex0u\u2212\uD800\u007F";
        var random = new SeededRandom(7);
        int Below(int count) => (int)random.Uniform(0, count);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            string text = Sample;
            for (int edits = 1 + Below(4); edits > 0; edits--)
            {
                int place = Below(text.Length - 1);
                text = text.Remove(place, Below(2)).Insert(place, Letters[Below(Letters.Length)].ToString());
            }
            Exception? error = Record.Exception(() => TomlFile.Parse(text[..(text.Length - Below(8))], "p.toml"));
            Assert.True(error is null or InputException, $"{text}: {error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 100, 2900);
    }
}
