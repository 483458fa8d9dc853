using System.Globalization;
using System.Numerics;
using static System.FormattableString;

namespace Spired.Formats;

/// <summary>A TopSpin shape file for each shot, with lists of their names, durations, power levels and recovery delays.</summary>
internal sealed class BrukerExport : IExport
{
    /// <summary>A console's waveform memory is finite, so the raster is chosen to stay within this unless the user names one.</summary>
    public const int UsualPoints = 16_384;

    private const long MaxPoints = 50_000_000;

    /// <summary>TopSpin's value for no power.</summary>
    private const double OffDb = 1000;

    private readonly string folder;
    private readonly double recoveryS;
    private readonly Shape[] shapes;

    public BrukerExport(string folder, Design design, double? rasterS, double recoveryS, double? referenceHz)
    {
        (this.folder, this.recoveryS) = (folder, recoveryS);
        // The whole FID is recorded, so the readings stay where they are.
        Design PlayedOn(double stepS) => new(design.Problem,
            Raster.Round(design, stepS).Shots.Zip(design.Shots, (rounded, shot) => new Shot(rounded.Segments, shot.ReadoutS)));
        double chosenS = rasterS
            ?? Rasters().First(stepS => PlayedOn(stepS).Shots.All(shot => new Shape("", shot, stepS).Points <= UsualPoints)
            || 2.5 * stepS > design.Problem.Limits.MaxDurationS);
        (Played, RasterS) = (PlayedOn(chosenS), chosenS);
        shapes = [.. Played.Shots.Select((shot, number) => new Shape(Invariant($"shot_{number + 1:D4}"), shot, chosenS))];
        double points = shapes.Sum(shape => (double)shape.Points);
        InputException.ThrowIf(points > MaxPoints,
            $"On a raster of {chosenS} s the shapes would have {points:N0} points, and the limit is {MaxPoints:N0}. Give a coarser raster.");
        ReferenceHz = referenceHz ?? shapes.Max(shape => shape.PeakHz);
    }

    public Design Played { get; }

    public double? RasterS { get; }

    /// <summary>The RF field at 0 dB in valist.</summary>
    public double ReferenceHz { get; }

    public long MostPoints => shapes.Max(shape => shape.Points);

    public IReadOnlyList<string> Files =>
        [.. shapes.Select(shape => shape.Name).Concat(["splist", "vplist", "valist", "vdlist", "shots.csv"]).Select(InFolder)];

    public void Write()
    {
        void WriteList(string name, IEnumerable<string> lines) => AtomicFile.WriteText(InFolder(name), string.Join('\n', lines) + "\n");
        foreach (Shape shape in shapes)
            AtomicFile.WriteText(InFolder(shape.Name), writer => WriteShape(writer, shape));
        WriteList("splist", shapes.Select(shape => shape.Name));
        WriteList("vplist", shapes.Select(shape => Invariant($"{shape.DurationS * 1e6:0.######}u")));
        WriteList("valist", shapes.Select(shape => Invariant($"{AttenuationDb(shape):0.0#########}")).Prepend("dB"));
        WriteList("vdlist", shapes.Select(_ => Invariant($"{recoveryS:0.#########}s")));
        CsvWriter.Write(InFolder("shots.csv"), ["shot", "shape", "points", "duration_s", "amplitude_hz", "attenuation_db"], shapes.Select(
            object?[] (shape, number) => [number + 1, shape.Name, shape.Points, shape.DurationS, shape.PeakHz, AttenuationDb(shape)]));
    }

    /// <summary>1, 2, 5, 10, 20 µs and so on.</summary>
    private static IEnumerable<double> Rasters() =>
        Enumerable.Range(0, 15)
            .SelectMany(decade => (long[])[1, 2, 5], (decade, digit) => Raster.Seconds(digit * (long)Math.Pow(10, decade), 1e-6));

    private static void WriteShape(TextWriter writer, Shape shape)
    {
        static string Number(double value) => value.ToString("0.0000000000E00", CultureInfo.InvariantCulture);
        var runs = shape.Runs.Select(run => (Percent: shape.PeakHz > 0 ? 100 * (run.Segment.FieldHz / shape.PeakHz) : 0,
            Degrees: 360 * run.Segment.PhaseTurns(), run.Points)).ToArray();
        double area = runs.Aggregate(Complex.Zero,
            (sum, run) =>
                sum + Complex.FromPolarCoordinates(run.Percent / 100 * run.Points, double.DegreesToRadians(run.Degrees))).Magnitude;
        // TOTROT and INTEGFAC are such that TopSpin's own power calculation arrives at the peak field.
        writer.WriteLine(Invariant($"""
            ##TITLE= {shape.Name}
            ##JCAMP-DX= 5.00 Bruker JCAMP library
            ##DATA TYPE= Shape Data
            ##ORIGIN= Spired {DesignSummary.ProgramVersion}
            ##OWNER= <spired>
            ##MINX= {Number(runs.Min(run => run.Percent))}
            ##MAXX= {Number(runs.Max(run => run.Percent))}
            ##MINY= {Number(runs.Min(run => run.Degrees))}
            ##MAXY= {Number(runs.Max(run => run.Degrees))}
            ##$SHAPE_EXMODE= Excitation
            ##$SHAPE_TOTROT= {Number(360 * shape.PeakHz * shape.DurationS * area / shape.Points)}
            ##$SHAPE_BWFAC= {Number(1)}
            ##$SHAPE_INTEGFAC= {Number(area / shape.Points)}
            ##$SHAPE_MODE= 0
            ##NPOINTS= {shape.Points}
            ##XYPOINTS= (XY..XY)
            """));
        foreach (string line in runs.SelectMany(run => Enumerable.Repeat($"{Number(run.Percent)}, {Number(run.Degrees)}", (int)run.Points)))
            writer.WriteLine(line);
        writer.WriteLine("##END=");
    }

    private double AttenuationDb(Shape shape) => shape.PeakHz > 0 ? 20 * Math.Log10(ReferenceHz / shape.PeakHz) : OffDb;

    private string InFolder(string name) => Path.Combine(folder, name);

    /// <summary>A shape's points are equally long, so each is the longest time that divides every segment.</summary>
    private sealed class Shape
    {
        public Shape(string name, Shot shot, double rasterS)
        {
            var played = shot.Segments.Select(segment => (Segment: segment, Steps: Raster.Steps(segment.DurationS, rasterS)))
                .Where(run => run.Steps > 0).ToArray();
            long each = (long)played.Aggregate(BigInteger.Zero, (divisor, run) => BigInteger.GreatestCommonDivisor(divisor, run.Steps));
            Runs = [.. played.Select(run => (run.Segment, run.Steps / each)).DefaultIfEmpty((default, 1))];
            (Name, DurationS) = (name, Raster.Seconds(played.Sum(run => run.Steps), rasterS));
        }

        public string Name { get; }

        public double DurationS { get; }

        public (Segment Segment, long Points)[] Runs { get; }

        public long Points => Runs.Sum(run => run.Points);

        public double PeakHz => Runs.Max(run => run.Segment.FieldHz);
    }
}
