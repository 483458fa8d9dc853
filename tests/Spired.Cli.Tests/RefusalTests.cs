namespace Spired.Cli.Tests;

/// <summary>Nonsense gets exit code 2 and a message that names the cause, and leaves every file as it was.</summary>
public sealed class RefusalTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("--gird 3x3", "Did you mean --grid?")]
    [InlineData("--offset 1:2", "Did you mean --offset-hz?")]
    [InlineData("--tol_OGRA_fit=1", "Did you mean --tol2?")]
    [InlineData("--solver svd", "It belongs to run or reconstruct")]
    [InlineData("--method gar", "Did you mean gra?")]
    [InlineData("--method gra,ogra", "one method")]
    [InlineData("--backend opnecl", "Did you mean opencl?")]
    [InlineData("tset1", "Did you mean test1?")]
    [InlineData("[suggest]", "There is no such file")]
    [InlineData("test1 test2", "one word too many")]
    [InlineData("--tf", "--tf needs a value")]
    [InlineData("--tf --json 3", "--tf needs a value")]
    [InlineData("--tf 1 --tf 2", "given twice")]
    [InlineData("--tf NaN", "not a finite number")]
    [InlineData("--um Infinity", "not a finite number")]
    [InlineData("--t2-s 1e999", "not a finite number")]
    [InlineData("--alpha nan:0.2", "not a finite number")]
    [InlineData("--tf 1,5", "decimal mark")]
    [InlineData("--tf -1", "must be positive")]
    [InlineData("--alpha 0.3:-0.3", "reversed")]
    [InlineData("--alpha 0.1:0.1", "empty")]
    [InlineData("--delta1 0", "duplicates")]
    [InlineData("--grid 0x3", "at least 1")]
    [InlineData("--grid 10", "not a grid")]
    [InlineData("--grid 101x100", "10,000")]
    [InlineData("--shots 2.5", "whole number")]
    [InlineData("--shots 2000000000", "memory")]
    [InlineData("--threads 0", "at least 1")]
    [InlineData("--json=maybe", "neither true nor false")]
    [InlineData("--um 3 --max-amplitude-hz 4", "both ways")]
    [InlineData("--tf 3 --max-duration-s 4", "both ways")]
    [InlineData("--delta0 3 --offset-hz 1:2", "both ways")]
    [InlineData("--delta1 3 --offset-hz 1:2", "both ways")]
    [InlineData("--t1-s 0.1 --t2-s 0.5", "twice T1")]
    [InlineData("--method gra --segments 4", "single constant pulse")]
    [InlineData("--method gra --basis overcomplete", "linearly independent")]
    [InlineData("--fit svd", "GRA and OGRA only")]
    [InlineData("--target-error 0.01", "noise")]
    [InlineData("--extend @absent.json", "absent.json")]
    [InlineData("--pulses @absent.csv --method gra", "--method does not apply")]
    [InlineData("--pulses @design.json", "overwrite an input")]
    public void A_design_is_refused(string flags, string cause)
    {
        scratch.Write("design.json", "kept");
        AssertRefusedAndNothingTouched($"design -o @design.json {flags}", cause);
    }

    [Theory]
    [InlineData("desing", "Did you mean design?")]
    [InlineData("simulate", "DESIGN is missing")]
    [InlineData("simulate @d.json --truth guassian", "Did you mean gaussian?")]
    [InlineData("simulate @d.json -o @d.json", "overwrite an input")]
    [InlineData("simulate @d.json -o @s.csv --save-truth @s.csv", "a file each")]
    [InlineData("simulate @d.json -o @d.json/s.csv", "is a file")]
    [InlineData("simulate @s.csv -o @new.csv", "not valid JSON")]
    [InlineData("simulate @d.json --noise -1 -o @s.csv", "must not be negative")]
    [InlineData("reconstruct @d.json @long.csv -o @out", "do not match the design")]
    [InlineData("reconstruct @d.json @s.csv -o @s.csv", "This is a file")]
    [InlineData("reconstruct @d.json @s.csv --solver svd --penalty-weight 3 -o @out", "regularized")]
    [InlineData("reconstruct @d.json @s.csv --tol-svd 1e-3 -o @out", "svd solver only")]
    [InlineData("reconstruct @d.json @s.csv --band-hz 30 -o @out", "Bruker")]
    [InlineData("reconstruct @d.json @ -o @out", "acqus")]
    [InlineData("reconstruct @d.json @s.csv --save npz -o @out", "Did you mean npy?")]
    [InlineData("inspect @absent.json", "no such file")]
    [InlineData("run --truth @s.csv -o @out", "probability")]
    [InlineData("run --truth @dark.csv -o @out --display iter", "dark.csv: Line 2")]
    [InlineData("run --method gra,ogra --segments 2 -o @out", "single constant pulse")]
    [InlineData("init -o @s.csv", "--force")]
    [InlineData("init --grid 200x200 -o @p.toml", "10,000")]
    public void Another_command_is_refused(string line, string cause)
    {
        Outcome.Of(scratch, "design --method gra --grid 2x1 -o @d.json").Succeeded();
        scratch.Write("s.csv", "shot,x,y\n1,0.1,0.2\n2,0.3,0.4\n");
        scratch.Write("long.csv", "shot,x,y\n1,0.1,0.2\n3,0.3,0.4\n");
        scratch.Write("dark.csv", "alpha,offset_hz,probability\n-2,200,1\n");
        AssertRefusedAndNothingTouched(line, cause);
    }

    [Theory]
    [InlineData("\ntff = 1", "p.toml:2: Unknown key \"tff\". Did you mean tf?")]
    [InlineData("nr_spins = 10", "Did you mean spins?")]
    [InlineData("output = 'elsewhere.json'", "Unknown key")]
    [InlineData("tf = 1\n\nTF = 2", "p.toml:3: tf is given twice")]
    [InlineData("um = 1\nmax_amplitude_hz = 3", "both ways")]
    [InlineData("tf = nan", "p.toml:1: tf: \"NaN\" is not a finite number")]
    [InlineData("alpha = [-inf, 0]", "not a finite number")]
    [InlineData("alpha = [-0,2, 0,2]", "not a range")]
    [InlineData("tf = [8, 16]", "not this list")]
    [InlineData("um = 3\ntf = 1,6", "p.toml:2:")]
    [InlineData("solver = 'magic'", "regularized, constrained or svd")]
    [InlineData("preset = 'test9'", "test1, test2 or test3")]
    public void A_problem_file_is_refused(string text, string cause)
    {
        scratch.Write("p.toml", text);
        AssertRefusedAndNothingTouched("design @p.toml -o @design.json", cause);
    }

    private void AssertRefusedAndNothingTouched(string line, string cause)
    {
        (string, string)[] Contents() =>
            [.. Directory.GetFileSystemEntries(scratch.Folder).Order().Select(path => (path, File.ReadAllText(path)))];
        var before = Contents();
        Outcome outcome = Outcome.Of(scratch, line);
        outcome.Refused(cause);
        Assert.StartsWith("error: ", outcome.Error);
        Assert.Equal(before, Contents());
    }
}
