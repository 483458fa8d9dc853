using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace Spired.Cli.Tests;

/// <summary>
/// Reads a .seq file as the specification says, and holds it to the rules of the reference toolbox's timing check and of the scanners'
/// parser. It stands for a scanner that needs these pauses.
/// </summary>
internal sealed class PulseqPlayer(int rfDeadUs = 100, int ringdownUs = 60, int adcDeadUs = 40)
{
    /// <summary>A shot for each ADC event, with a reading for each of its samples, and the delay that follows it.</summary>
    public List<(Shot Shot, double RecoveryS)> Play(string path)
    {
        var sections = string.Join('\n', File.ReadLines(path).Where(line => !line.StartsWith('#'))).Split('[')[1..]
            .Select(section => section.Split(']')).ToDictionary(section => section[0], section => section[1]);
        string[][] Rows(string name) =>
            [.. sections[name].Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' '))];
        Dictionary<string, double[]> Table(string name, int fields)
        {
            Assert.All(Rows(name), row => Assert.Equal(fields, row.Length));
            return Rows(name).ToDictionary(row => row[0], row => row.Where(cell => cell != "e").Select(Number).ToArray());
        }
        double Definition(string name) => Number(Rows("DEFINITIONS").Single(row => row[0] == name)[1]);
        Assert.Equal([1e-7, 1e-5, 1e-5, 1e-6],
            ((string[])["AdcRasterTime", "BlockDurationRaster", "GradientRasterTime", "RadiofrequencyRasterTime"]).Select(Definition));
        Assert.Equal([["Type", "md5"], ["Hash", Hash(path)]], Rows("SIGNATURE"));
        bool legacy = Rows("VERSION")[1][1] == "4";
        var (rfs, adcs) = (Table("RF", legacy ? 8 : 12), Table("ADC", legacy ? 6 : 9));
        var shapes = sections["SHAPES"].Split("shape_id")[1..]
            .Select(shape => shape.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(words => Number(words[0]), words => new Shape((int)Number(words[2]), [.. words[3..].Select(Number)]));

        List<(Shot Shot, double RecoveryS)> shots = [];
        Segment[] pulse = [default];
        double nowUs = 0, pulseEndUs = 0;
        foreach (string[] block in Rows("BLOCKS"))
        {
            double lengthUs = 10.0 * long.Parse(block[1], CultureInfo.InvariantCulture);
            if (rfs.TryGetValue(block[2], out double[]? rf))
            {
                (pulse, double endUs) = Pulse(rf, rf[legacy ? 5 : 6], shapes, lengthUs);
                pulseEndUs = nowUs + endUs;
            }
            else if (adcs.TryGetValue(block[6], out double[]? adc))
            {
                shots.Add((new Shot(pulse, [.. SampleTimesUs(adc, lengthUs).Select(us => (nowUs - pulseEndUs + us) * 1e-6)]), 0));
                pulse = [default];
            }
            else if (shots is [.., { RecoveryS: 0 }])
            {
                shots[^1] = (shots[^1].Shot, lengthUs * 1e-6);
            }
            nowUs += lengthUs;
        }
        Near.Equal(Definition("TotalDuration"), nowUs * 1e-6, 1e-9);
        return shots;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [SuppressMessage("Security", "CA5351", Justification = "The format prescribes it.")]
    private static string Hash(string path) =>
        Convert.ToHexStringLower(MD5.HashData(Encoding.ASCII.GetBytes(File.ReadAllText(path).Split("\n[SIGNATURE]")[0])));

    private (Segment[] Pulse, double EndUs) Pulse(double[] rf, double delayUs, Dictionary<double, Shape> shapes, double blockUs)
    {
        double[] sizes = shapes[rf[2]].Samples(), turns = shapes[rf[3]].Samples();
        Assert.All([sizes.Min(), sizes.Max(), turns.Min(), turns.Max()], value => Assert.InRange(value, -1e-12, 1));
        double stepUs = 1;
        if (rf[4] > 0)
        {
            // A scanner takes the times for regular only where they are coded as four numbers, of which the second is the step.
            Shape times = shapes[rf[4]];
            Assert.True(times.Packed.Length == 4 && times.Count != 4);
            stepUs = times.Packed[1];
            Assert.Equal(Enumerable.Range(0, sizes.Length).Select(n => (n + 0.5) * stepUs), times.Samples());
        }
        double endUs = delayUs + sizes.Length * stepUs;
        Assert.True(double.IsInteger(delayUs) && double.IsInteger(stepUs) && sizes.Length == turns.Length);
        Assert.True(delayUs >= rfDeadUs && endUs + ringdownUs <= blockUs, "The pulse lacks a pause.");
        return ([.. sizes.Zip(turns, (size, turn) =>
            new Segment(rf[1] * size * double.CosPi(2 * turn), rf[1] * size * double.SinPi(2 * turn), stepUs * 1e-6))], endUs);
    }

    private IEnumerable<double> SampleTimesUs(double[] adc, double blockUs)
    {
        var (samples, dwellNs, delayUs) = (adc[1], adc[2], adc[3]);
        Assert.True(samples % 4 == 0 && dwellNs % 100 == 0 && dwellNs > 0 && double.IsInteger(delayUs), "The ADC is off its rasters.");
        Assert.True(delayUs >= adcDeadUs && delayUs + samples * dwellNs / 1000 + adcDeadUs < blockUs, "The ADC lacks a pause.");
        return Enumerable.Range(0, (int)samples).Select(n => delayUs + (n + 0.5) * dwellNs / 1000);
    }

    private sealed record Shape(int Count, double[] Packed)
    {
        public double[] Samples()
        {
            if (Packed.Length == Count)
                return Packed;
            List<double> samples = [];
            for (int i = 0; i < Packed.Length;)
            {
                bool repeats = i + 1 < Packed.Length && Packed[i] == Packed[i + 1];
                for (int n = 0; n < (repeats ? Packed[i + 2] + 2 : 1); n++)
                    samples.Add(samples.LastOrDefault() + Packed[i]);
                i += repeats ? 3 : 1;
            }
            Assert.Equal(Count, samples.Count);
            return [.. samples];
        }
    }
}
