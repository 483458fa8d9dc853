using System.Text.Json.Nodes;
using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

public class DesignFileTests
{
    private static readonly string Stored = File.ReadAllText(Examples.Sample("design-1.json"));

    [Fact]
    public void Version_1_reads_as_it_always_has()
    {
        var (design, summary) = DesignFile.Read(Examples.Sample("design-1.json"));
        Same(Examples.Design, design);
        Assert.Equal(("optimal", 1e-10), (summary.Method, summary.RasterS));
    }

    [Fact]
    public void What_is_written_is_version_1()
    {
        using var scratch = new Scratch();
        DesignFile.Write(scratch["d.json"], Examples.Design, _ => { });
        JsonNode expected = JsonNode.Parse(Stored)!;
        expected["summary"] = new JsonObject();
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(File.ReadAllText(scratch["d.json"]))));
    }

    [Theory]
    [InlineData("\"grid\"", "/* mine */ \"GRID\"")]
    [InlineData("-60.25", "\u221260.25")]
    [InlineData("\"disc\"", "\u201CDisc\u201D")]
    [InlineData("[0]", "0")]
    [InlineData("0.005]", "\"0.005\",]")]
    [InlineData("\"summary\"", "\"notes\"")]
    [InlineData("3.5", "NaN")]
    [InlineData("3.5", "1e999")]
    public void An_edited_design_reads_the_same(string old, string edit) =>
        Same(Examples.Design, DesignFile.Parse(Stored.Replace(old, edit)).Design);

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "newer Spired")]
    [InlineData("spired-design", "other", "not a design")]
    [InlineData("\"uy_hz\": 100,", "", "shots[2].segments[2] has no key \"uy_hz\"")]
    [InlineData("\"uy_hz\": 100,", "\"uy_hz\": 100, \"uy_hz\": 1,", "twice")]
    [InlineData("0.11", "-0.11", "shots[1]: duration_s")]
    [InlineData("0.11", "1e999", "finite")]
    [InlineData("0.11", "NaN", "shots[1].segments[1].duration_s must be a finite number")]
    [InlineData("0.11", "0,11", "Line 8")]
    [InlineData("200, 220", "200, 200", "duplicate")]
    public void A_faulty_design_is_refused_with_the_cause(string old, string edit, string cause) =>
        Refused(() => DesignFile.Parse(Stored.Replace(old, edit)), cause);

    [Fact]
    public void Deep_nesting_is_refused() => Refused(() => DesignFile.Parse(new string('[', 100_000)), "depth of 32");
}
