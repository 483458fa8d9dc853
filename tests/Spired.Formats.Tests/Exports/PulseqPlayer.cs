using System.Globalization;

namespace Spired.Formats.Tests;

/// <summary>Reads a .seq file as the specification says, sample by sample, and checks its timing.</summary>
internal static class PulseqPlayer
{
    /// <summary>A shot for each RF event, with a segment per sample, and the delay that follows it.</summary>
    public static List<(Shot Shot, double RecoveryS)> Play(string path)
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
        bool legacy = Rows("VERSION")[1][1] == "4";
        var (rfs, adcs) = (Table("RF", legacy ? 8 : 12), Table("ADC", legacy ? 6 : 9));
        var shapes = sections["SHAPES"].Split("shape_id")[1..]
            .Select(shape => shape.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries))
            .ToDictionary(words => Number(words[0]), words => Samples((int)Number(words[2]), [.. words[3..].Select(Number)]));

        List<(Shot, double)> shots = [];
        (Segment[] pulse, List<double> readoutS) = ([], []);
        double now = 0, pulseEnd = 0, step = Definition("RadiofrequencyRasterTime");
        foreach (string[] block in Rows("BLOCKS"))
        {
            double end = now + Number(block[1]) * Definition("BlockDurationRaster");
            if (rfs.TryGetValue(block[2], out double[]? rf))
            {
                pulse = [.. shapes[rf[2]].Zip(shapes[rf[3]], (size, turns) =>
                    new Segment(rf[1] * size * double.CosPi(2 * turns), rf[1] * size * double.SinPi(2 * turns), step))];
                (pulseEnd, readoutS) = (now + rf[legacy ? 5 : 6] * 1e-6 + pulse.Length * step, []);
                Assert.InRange(pulseEnd, now, end);
                Assert.InRange(shapes[rf[2]].Max(), 0, 1);
            }
            else if (adcs.TryGetValue(block[6], out double[]? adc))
            {
                readoutS.AddRange(Enumerable.Range(0, (int)adc[1]).Select(n => now + adc[3] * 1e-6 + (n + 0.5) * adc[2] * 1e-9 - pulseEnd));
                Assert.InRange(now + adc[3] * 1e-6 + adc[1] * adc[2] * 1e-9, now, end);
            }
            else
            {
                shots.Add((new Shot(pulse, readoutS), end - now));
            }
            now = end;
        }
        Near.Equal(Definition("TotalDuration"), now, 1e-9);
        return shots;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[] Samples(int count, double[] packed)
    {
        if (packed.Length == count)
            return packed;
        List<double> samples = [];
        for (int i = 0; i < packed.Length;)
        {
            bool repeats = i + 1 < packed.Length && packed[i] == packed[i + 1];
            for (int n = 0; n < (repeats ? packed[i + 2] + 2 : 1); n++)
                samples.Add(samples.LastOrDefault() + packed[i]);
            i += repeats ? 3 : 1;
        }
        Assert.Equal(count, samples.Count);
        return [.. samples];
    }
}
