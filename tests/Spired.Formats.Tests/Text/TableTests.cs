using System.Globalization;
using System.Text;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public class TableTests
{
    private const string Clean = "shot,reading,x,y\n1,1,0.5,-0.25\n2,1,-1.125,1e-05\n2,2,0,1234.5\n";

    private static readonly Reading[] Expected = [new(0, 0, new(0.5, -0.25)), new(1, 0, new(-1.125, 1e-5)), new(1, 1, new(0, 1234.5))];

    public static TheoryData<string> SavedForms =>
    [
        Clean.Replace("\n", "\r\n"), Clean.Replace("\n", "\r"), Clean.Replace("\n", "\r\r\n"), Clean.TrimEnd(),
        Clean.Replace(',', '\t'), Clean.Replace(',', ';'), Clean.Replace(",", "   "), Clean.Replace(",", " , "),
        Clean.Replace(',', ';').Replace('.', ','), Clean.Replace(',', '\t').Replace('.', ','), "sep=;\n" + Clean.Replace(',', ';'),
        "Signals x, y by shot\nSample 4;;\n\n" + Clean, "shot, x, y, measured on Monday\n" + Clean, "# " + Clean,
        Clean.Replace("\n", "\n\n,,,\n"), Clean.Replace("\n", ",,\n"), Clean.ToUpperInvariant(), Clean.Replace('-', '\u2212'),
        Clean.Replace("2,2", "shot,reading,x,y\n# a remark\n2.0,2"), Clean.Replace("1234.5", "\"1,234.5\""),
        Clean.Replace("0.5,", "=\"0.5\","),
        ",y,Reading,note,Shot,x\n0,1234.5,2,\"a, \"\"b\"\"\",2,0\n1,-0.25,1,,1,+.5\n2,1e-05,1,\"two\nlines\",2,-1.125\n",
        "\"shot\",\"reading\",\"x\",\"y\"\n\"1\",\"1\",\"0,5\",\"-0,25\"\n\"2\",\"1\",\"-1,125\",\"1E-05\"\n"
        + "\"2\",\"2\",\"0\",\"1.234,5\"\n",
    ];

    [Theory]
    [MemberData(nameof(SavedForms))]
    public void A_table_reads_the_same_however_it_was_saved(string text) => Assert.Equal(Expected, Read(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1201)]
    [InlineData(12000)]
    [InlineData(1252)]
    [InlineData(1251)]
    [InlineData(932)]
    [InlineData(10000)]
    public void Any_encoding_reads_the_same(int codePage)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        foreach (string title in (string[])["", "Größe 測定 проба\n", "測定 5\n"])
        {
            Assert.Equal(Expected, Read(encoding.GetBytes(title + Clean)));
            Assert.Equal(Expected, Read([.. encoding.Preamble, .. encoding.GetBytes(title + Clean)]));
        }
    }

    [Fact]
    public void Shift_JIS_is_not_taken_for_punctuation()
    {
        const string Text = "{ \"表\": \uFF0D1 }";
        Assert.Equal(-1,
            JsonFile.Parse(TextFile.Decode(CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes(Text)))["表"].Number());
    }

    [Theory]
    [InlineData("shot;reading;x;y\n1;1;1.234;2\n", "Line 2, column \"x\": \"1.234\" is ambiguous")]
    [InlineData("shot\treading\tx\ty\n1\t1\t1,234\t0.5\n", "ambiguous")]
    [InlineData("shot,reading,x,y\n1,1,0,5,0,25\n", "decimal commas")]
    [InlineData("shot,reading,x,y\n1,1,NaN,0\n", "not a finite number")]
    [InlineData("shot,reading,x,y\n#N/A,1,1,0\n1,1,1,0\n", "Line 2")]
    [InlineData("shot,reading,x,y\n1,1,,0\n", "empty")]
    [InlineData("shot,reading,x,y\n0,1,1,0\n", "counts from 1")]
    [InlineData("shot,reading,x,y\n1,1,1,0\n1,1,2,0\n", "twice")]
    [InlineData("shot,reading,x,y,X\n1,1,1,0,2\n", "The column x occurs twice")]
    [InlineData("shot,reading,x,y\n3,1,1,0\n", "do not match the design")]
    [InlineData("shot,x,y\n1,1,0\n", "no column reading")]
    [InlineData("shot,reading,re,y\n1,1,1,0\n", "has no column x")]
    [InlineData("shot,reading,x (%),y\n1,1,1,0\n", "has no column x")]
    [InlineData("shot,reading,x,y\n", "no rows")]
    [InlineData("shot,reading,x,y,note\n1,1,1,0,\"open\n2,1,1,0,\n", "Line 2")]
    [InlineData("PK\u0003\u0004", "workbook")]
    [InlineData("", "empty")]
    public void A_faulty_or_ambiguous_table_is_refused_with_the_cause(string text, string cause) =>
        Refused(() => Read(Encoding.UTF8.GetBytes(text)), "signals.csv: ", cause);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public void Tables_round_trip_exactly_in_any_locale(string locale)
    {
        using var scratch = new Scratch();
        CultureInfo usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(locale);
        try
        {
            Reading[] readings = [new(0, 0, new(-1 / 3.0, 1.125), 5e-324), new(1, 1, new(Math.PI * 1e17, -0.1), 0.1 + 0.2)];
            SignalsFile.Write(scratch["s.csv"], new Signals(readings));
            Assert.Equal(readings, SignalsFile.Read(scratch["s.csv"], Examples.Design).Readings);
            new CsvExport().Prepare(Examples.Design, scratch["p.csv"]).Write();
            Assert.Equal(Examples.Design.Shots.SelectMany(shot => shot.Segments),
                PulsesFile.Read(scratch["p.csv"]).SelectMany(shot => shot.Segments));
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void Segments_play_in_the_order_of_their_rows_or_numbers()
    {
        const string Header = "shot,ux_hz,uy_hz,duration_s";
        static IEnumerable<double> Fields(string text) =>
            PulsesFile.Parse(text).SelectMany(shot => shot.Segments).Select(segment => segment.UxHz);
        Assert.Equal([1, 2], Fields($"{Header}\n2,2,0,1\n1,1,0,1"));
        Assert.Equal([1, 2, 3], Fields($"{Header}\n1,1,0,1\n1,2,0,1\n2,3,0,1"));
        Assert.Equal([1, 2, 3], Fields($"{Header},segment\n2,3,0,1,1\n1,2,0,1,2\n1,1,0,1,1"));
        Refused(() => PulsesFile.Parse($"{Header}\n2,3,0,1\n1,2,0,1\n1,1,0,1"), "ambiguous");
        Refused(() => PulsesFile.Parse($"{Header}\n1,3,0,1\n3,2,0,1"), "no row for shot 2");
        Refused(() => PulsesFile.Parse("shot,ux_hz,uy_hz,duration_ms\n1,3,0,1"), "no column duration_s");
    }

    [Fact]
    public void A_truth_is_normalized() =>
        Assert.Equal([new(-0.1, 190, 0.75), new Spin(0.2, 200, 0.25)],
            TruthFile.Parse("Offset (Hz),alpha,probability\n200,0.2,1\n190,-0.1,3").Spins);

    [Theory]
    [InlineData("1 0\n2 0\n3 0\n4 0\n5 0\n6 1\n")]
    [InlineData("alpha,offset_hz,f10,f2,note\n0.1,220,1,6,new\n-0.1,180,0,1\n0.1,180,0,2\n-0.1,200,0,3\n0.1,200,0,4\n-0.1,220,0,5\n")]
    public void A_basis_has_a_row_per_grid_point(string text)
    {
        using var scratch = new Scratch();
        var functions = BasisFile.Read(scratch.Write("b.csv", text), Examples.Grid).Functions(6, seed: 0);
        Assert.Equal([1, 3, 5, 2, 4, 6, 0, 0, 0, 0, 0, 1], [.. functions.Row(0), .. functions.Row(1)]);
    }

    [Fact]
    public void Written_text_is_never_a_formula()
    {
        using var scratch = new Scratch();
        CsvWriter.Write(scratch["t.csv"], ["a", "b", "c", "d"], [["=1+1", "say \"a,b\"", -1.5, null]]);
        Assert.Equal("a,b,c,d\n'=1+1,\"say \"\"a,b\"\"\",-1.5,\n", File.ReadAllText(scratch["t.csv"]));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        using var scratch = new Scratch();
        string path = scratch.Write("t.csv", "old");
        Assert.Throws<IOException>(() => AtomicFile.Write(path, stream =>
        {
            stream.WriteByte(1);
            throw new IOException("The disk is full.");
        }));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    private static Reading[] Read(byte[] bytes)
    {
        using var scratch = new Scratch();
        File.WriteAllBytes(scratch["signals.csv"], bytes);
        return [.. SignalsFile.Read(scratch["signals.csv"], Examples.Design).Readings];
    }
}
