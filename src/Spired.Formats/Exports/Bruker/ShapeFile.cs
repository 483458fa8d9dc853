using System.Globalization;
using System.Numerics;
using static System.FormattableString;

namespace Spired.Formats;

/// <summary>A TopSpin shape: JCAMP-DX, with each point's amplitude in percent of the peak and its phase in degrees.</summary>
internal static class ShapeFile
{
    public static ExportFile Of(BrukerShot shot, string path) =>
        new(path, target => AtomicFile.WriteText(target, writer => Write(writer, shot, Path.GetFileName(path))));

    private static void Write(TextWriter writer, BrukerShot shot, string title)
    {
        static string Number(double value) => value.ToString("0.0000000000E00", CultureInfo.InvariantCulture);
        double peakHz = shot.Pulse.PeakHz;
        var runs = shot.Pulse.Runs
            .Select(run => (Percent: peakHz > 0 ? 100 * (run.FieldHz / peakHz) : 0, Degrees: 360 * run.Turns, run.Points))
            .DefaultIfEmpty((Percent: 0, Degrees: 0, Points: 1)).ToArray();
        long points = runs.Sum(run => run.Points);
        double meanField = runs
            .Select(run => Complex.FromPolarCoordinates(run.Percent / 100 * run.Points, double.DegreesToRadians(run.Degrees)))
            .Aggregate(Complex.Add).Magnitude / points;
        // TOTROT and INTEGFAC are such that TopSpin's own power calculation arrives at the peak field.
        writer.WriteLine(Invariant($"""
            ##TITLE= {title}
            ##JCAMP-DX= 5.00 Bruker JCAMP library
            ##DATA TYPE= Shape Data
            ##ORIGIN= Spired {DesignSummary.ProgramVersion}
            ##OWNER= <spired>
            ##MINX= {Number(runs.Min(run => run.Percent))}
            ##MAXX= {Number(runs.Max(run => run.Percent))}
            ##MINY= {Number(runs.Min(run => run.Degrees))}
            ##MAXY= {Number(runs.Max(run => run.Degrees))}
            ##$SHAPE_EXMODE= Excitation
            ##$SHAPE_TOTROT= {Number(360 * peakHz * shot.DurationS * meanField)}
            ##$SHAPE_BWFAC= {Number(1)}
            ##$SHAPE_INTEGFAC= {Number(meanField)}
            ##$SHAPE_MODE= 0
            ##NPOINTS= {points}
            ##XYPOINTS= (XY..XY)
            """));
        foreach (string line in runs.SelectMany(run => Enumerable.Repeat($"{Number(run.Percent)}, {Number(run.Degrees)}", (int)run.Points)))
            writer.WriteLine(line);
        writer.WriteLine("##END=");
    }
}
