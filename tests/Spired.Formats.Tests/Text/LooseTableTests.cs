using static Spired.Formats.Tests.Examples;

namespace Spired.Formats.Tests;

/// <summary>Rows of units, signals without an imaginary part, and lists of voxels.</summary>
public sealed class LooseTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("shot,ux_hz,uy_hz,duration_s\n,Hz,Hz,s\n1,5,0,2")]
    [InlineData("```csv\nshot,ux_hz,uy_hz,duration_s\n1,5,0,2\n```")]
    [InlineData("shot;ux;uy;duration\n[1];[Hz];[Hz];[s]\n1;5;0;2")]
    [InlineData("shot ux_hz uy_hz duration_s\n---- ----- ----- ----------\n1 5 0 2")]
    public void A_row_of_units_or_a_Markdown_fence_is_passed_over(string text) =>
        Assert.Equal(new Segment(5, 0, 2), Assert.Single(Assert.Single(PulsesFile.Parse(text)).Segments));

    [Fact]
    public void Other_units_are_refused_and_a_faulty_first_row_is_not_taken_for_units()
    {
        Refused(() => PulsesFile.Parse("shot,ux_hz,uy_hz,duration_s\n-,Hz,Hz,ms\n1,5,0,2"), "Line 2", "\"ms\"", "seconds");
        Refused(() => PulsesFile.Parse("shot,ux_hz,uy_hz,duration_s\n-,kHz,kHz,s\n1,5,0,2"), "Line 2", "\"kHz\"");
        Refused(() => TruthFile.Parse("alpha,offset_hz\n%,Hz\n5,0"), "Line 2", "\"%\"");
        Refused(() => PulsesFile.Parse("shot,ux_hz,uy_hz,duration_s\n1,five,zero,two\n2,5,0,2"), "Line 2", "not a finite number");
    }

    [Theory]
    [InlineData("s.csv")]
    [InlineData("s.npy")]
    [InlineData("s.mat")]
    public void Real_signals_stay_real(string name)
    {
        Signals signals = SignalsFile.Read(scratch.Write("in.csv", "shot,reading,x\n1,1,0.5\n2,1,-1\n2,2,3"), Examples.Design);
        SignalsFile.Write(scratch[name], signals);
        Signals back = SignalsFile.Read(scratch[name], Examples.Design);
        Assert.True(signals.RealOnly && back.RealOnly);
        Assert.Equal([0.5, -1, 3], back.Readings.Select(reading => reading.Value.Real));
    }

    [Fact]
    public void A_column_under_another_name_is_not_taken_for_absent()
    {
        Refused(() => SignalsFile.Read(scratch.Write("s.csv", "shot,reading,x,imag\n1,1,0.5,1"), Examples.Design), "no column y", "imag");
        Refused(() => TruthFile.Parse("alpha,offset_hz,weight\n0,0,1"), "no column probability", "weight");
    }

    [Fact]
    public void Voxels_have_equal_weights_and_masked_ones_are_counted()
    {
        List<Warning> warnings = [];
        Sample sample = TruthFile.Parse("i,j,alpha,offset_hz\n1,1,0.1,5\n1,2,NaN,nan\n2,1,,7\n2,2,-0.1,3", warnings.Add);
        Assert.Equal([new(-0.1, 3, 0.5), new Spin(0.1, 5, 0.5)], sample.Spins);
        Assert.Equal(2, Assert.Single(warnings).Figures["masked"]);
        Refused(() => TruthFile.Parse("alpha,offset_hz\nNaN,NaN"), "Every row is masked");
    }
}
