using static System.FormattableString;

namespace Spired.Formats;

/// <summary>The page that goes to the spectrometer with the files.</summary>
internal static class SetupSheet
{
    private const int Width = 110;

    /// <summary>
    /// The FID outlasts the last reading by this factor, and by these turns of the offsets' range, for the filter to work on.
    /// </summary>
    private const double SpareShare = 1.2, SpareTurns = 2;

    /// <summary>A grid of one offset says nothing of the line's width, so the acquisition allows for a range this wide.</summary>
    private const double LeastRangeHz = 100;

    public static IEnumerable<string> Lines(Design played, PulseProgram[] programs, PowerBudget power, Warning[] warnings) =>
    [
        Invariant($"Set-up sheet for {ExportRecord.LabelOf(played)}: {played.Shots.Length} shots in ")
            + (programs.Length == 1 ? "one experiment" : Invariant($"{programs.Length} experiments")),
        "",
        .. warnings.SelectMany(warning => Paragraph("WARNING: ", warning.Message)),
        .. Paragraph("", "The authors of Spired have not compiled these pulse programs on a console. Look at each in TopSpin's pulse "
            + "program display, and compare the power below with your probe's limits, before you start it."),
        .. Paragraph("Power: ", Power(power)),
        .. Steps(played, programs).SelectMany((step, place) => Paragraph(Invariant($"{place + 1}. "), step)),
        .. programs.SelectMany(program => Table(program, power)),
    ];

    private static string Power(PowerBudget power) =>
        Invariant($"The strongest field is {power.PeakHz:G5} Hz, and the duty cycle is at most {100 * power.DutyCycle:0.####}%. ")
        + (power.PeakW is { } peakW
            ? Invariant($"The peak power is {peakW:G4} W, and the mean power over a shot and its recovery is at most {power.MeanW:G4} W.")
            : Invariant($"The peak power will be plw1 * (4 * p1 * {power.PeakHz:G5} Hz)^2, with p1 in seconds."));

    private static string[] Steps(Design played, PulseProgram[] programs)
    {
        bool isSplit = programs.Length > 1;
        var offsetsHz = played.Problem.Grid.OffsetHz;
        double rangeHz = Math.Max(LeastRangeHz, offsetsHz[^1] - offsetsHz[0]);
        double widthHz = 4 * Math.Max(rangeHz, offsetsHz.Max(Math.Abs));
        double acquisitionS = SpareShare * played.Shots.Max(shot => shot.ReadoutS.Max()) + SpareTurns / rangeHz;
        return
        [
            "Copy the folder \"lists\" into TopSpin's exp/stan/nmr, where it merges with the folder of that name.",
            "Copy a one-pulse experiment on your nucleus. Make it 2D (parmode), with FnMODE QF.",
            "Set p1 and plw1 to your calibrated 90 degree pulse. The program derives every power from them, never exceeds plw1, "
                + "and stops if the design would need more.",
            Invariant($"Set o1 so that the sample's offsets from the carrier lie between {offsetsHz[0]:G5} and {offsetsHz[^1]:G5} Hz. ")
                + Invariant($"Set swh to at least {Math.Ceiling(widthHz)} Hz, aq to at least {acquisitionS:G3} s, and DIGMOD to baseopt. ")
                + "Set ns to 1, or to an even number, which also cancels the receiver's offset. Set rg with a 90 degree pulse.",
            $"Type {programs[0].Name}. This macro sets the pulse program, the number of rows and the shapes as in the table below. "
                + "Start with zg."
                + (isSplit ? " Do the same for each further table in a new experiment, with the same rg, ns and o1." : ""),
            "Reconstruct with played.json from this folder, and " + (isSplit ? "all the experiments together." : "the experiment."),
        ];
    }

    private static IEnumerable<string> Table(PulseProgram program, PowerBudget power)
    {
        var slots = program.Shaped.Index().ToDictionary(entry => entry.Item.Number, entry => entry.Index);
        string Shape(BrukerShot shot) => shot.IsShaped ? Invariant($"SPNAM{slots[shot.Number]} = {program.ShapeName(shot)}") : "none";
        string Watts(BrukerShot shot) => power.Watts(shot.Pulse.PeakHz) is { } watts ? Invariant($"{watts:G4}") : "?";
        return
        [
            Invariant($"PULPROG = {program.Name}, TD in F1 = {program.Shots.Count}"),
            "  Shot   Length (us)   Peak (Hz)    Peak (W)   Shape",
            .. program.Shots.Select(shot =>
                Invariant($"{shot.Number,6}{shot.DurationS * 1e6,14:0.###}{shot.Pulse.PeakHz,12:0.0}{Watts(shot),12}   {Shape(shot)}")),
            "",
        ];
    }

    private static IEnumerable<string> Paragraph(string lead, string text)
    {
        string line = lead;
        foreach (string word in text.Split(' '))
        {
            if (line.Length + word.Length > Width)
            {
                yield return line.TrimEnd();
                line = new string(' ', lead.Length);
            }
            line += word + " ";
        }
        yield return line.TrimEnd();
        yield return "";
    }
}
