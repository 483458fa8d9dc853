using static System.FormattableString;

namespace Spired.Formats;

/// <summary>
/// A pseudo-2D pulse program, with a branch for each shot. No compiler for these is public, so it keeps to constructs that published
/// programs use. They calculate powers only before the experiment starts, and so each power takes one of the console's parameters.
/// </summary>
internal sealed class PulseProgram
{
    /// <summary>sp0 to sp63.</summary>
    private const int ShapeSlots = 64;

    /// <summary>plw2 to plw63, since plw1 is the calibration and plw0 stands for no power by custom.</summary>
    private const int FirstPowerSlot = 2, PowerSlots = 62;

    private readonly List<BrukerShot> shots = [], shaped = [];
    private readonly List<string> powers = [];
    private readonly string fingerprint;
    private readonly double recoveryS;

    private PulseProgram(string fingerprint, double recoveryS) => (this.fingerprint, this.recoveryS) = (fingerprint, recoveryS);

    public ProgramName Name => new(fingerprint, shots[0].Number, shots[^1].Number);

    public IReadOnlyList<BrukerShot> Shots => shots;

    /// <summary>The shots that need a shape, in the order of their slots.</summary>
    public IReadOnlyList<BrukerShot> Shaped => shaped;

    /// <summary>The fewest experiments that play the shots in their order.</summary>
    public static IEnumerable<PulseProgram> Split(IEnumerable<BrukerShot> shots, string fingerprint, double recoveryS)
    {
        var program = new PulseProgram(fingerprint, recoveryS);
        foreach (BrukerShot shot in shots)
        {
            if (!program.HasRoomFor(shot))
            {
                yield return program;
                program = new PulseProgram(fingerprint, recoveryS);
            }
            program.Add(shot);
        }
        yield return program;
    }

    public static string Microseconds(double seconds) => Invariant($"{seconds * 1e6:0.######}u");

    public string ShapeName(BrukerShot shot) => Invariant($"spired_{fingerprint}_{shot.Number:D4}");

    /// <summary>The TopSpin commands that point an experiment at this program and its shapes.</summary>
    public IEnumerable<string> Macro() =>
    [
        $"pulprog {Name}",
        Invariant($"1 td {shots.Count}"),
        .. shaped.Select((shot, slot) => Invariant($"spnam{slot} {ShapeName(shot)}")),
    ];

    public IEnumerable<string> Lines() =>
    [
        $";{Name}",
        Invariant($";Shots {shots[0].Number} to {shots[^1].Number} of a design by Spired {DesignSummary.ProgramVersion}, one in each row."),
        ";This program is generated, and its authors have not compiled it on a console. Read setup.txt before you start it.",
        ";$CLASS=HighRes", ";$DIM=2D", "",
        "#include <Avance.incl>", "",
        .. Definitions(), "",
        "1 ze",
        "  d11",
        .. PowerGuard(),
        "2 30m",
        "  d1",
        .. shots.SelectMany(Branch),
        "  go=2 ph31",
        "  d11 mc #0 to 2 F1QF(iu1)",
        "stop, exit", "",
        // A step of 180° means the same in either sense of rotation.
        "ph1=0 2", "ph2=0 2", "ph31=0 2", "",
        ";pl1 : f1 channel - power level of the calibrated 90 degree pulse",
        ";p1 : f1 channel - 90 degree pulse at pl1",
        ";d1 : recovery delay (set by this program)",
        ";d11: delay for disk I/O [30 msec]",
        ";cnst1: phase of a rectangular pulse (set by this program)",
        Invariant($";td1: {shots.Count}"),
        ";FnMODE: QF",
    ];

    /// <summary>A field is written as the length of its 90° pulse, which is what the console's calibration is compared with.</summary>
    private static string Pulse90(double fieldHz) => Invariant($"{1e6 / (4 * fieldHz):0.#########}u");

    /// <summary>Whatever p1 is, larger() keeps the ratio at or below one, and so the power at or below plw1.</summary>
    private static string Power(BrukerShot shot) => $"plw1*pow(p1/larger(p1,{Pulse90(shot.Pulse.PeakHz)}),2)";

    private static string Duration(BrukerShot shot) => Invariant($"pshot{shot.Number}");

    private bool HasRoomFor(BrukerShot shot) =>
        shot.IsShaped ? shaped.Count < ShapeSlots : !shot.IsRectangular || powers.Count < PowerSlots || powers.Contains(Power(shot));

    private void Add(BrukerShot shot)
    {
        shots.Add(shot);
        if (shot.IsShaped)
            shaped.Add(shot);
        if (shot.IsRectangular && !powers.Contains(Power(shot)))
            powers.Add(Power(shot));
    }

    private IEnumerable<string> Definitions()
    {
        BrukerShot[] pulsed = [.. shots.Where(shot => shot.Pulse.PeakHz > 0)];
        return
        [
            .. pulsed.Select(shot => $"define pulse {Duration(shot)}"), "",
            .. pulsed.Select(shot => $"\"{Duration(shot)}={Microseconds(shot.DurationS)}\""), "",
            ";Each power follows from the length of a 90 degree pulse at that field, and is never above plw1.",
            .. powers.Select((power, slot) => Invariant($"\"plw{FirstPowerSlot + slot}={power}\"")),
            .. shaped.Select((shot, slot) => Invariant($"\"spw{slot}={Power(shot)}\"")),
            .. shaped.Select((_, slot) => Invariant($"\"spoff{slot}=0\"")), "",
            Invariant($"\"d1={recoveryS:0.#########}s\""),
            "\"d11=30m\"",
            "\"l1=0\"",
            "\"acqt0=0\"",
        ];
    }

    /// <summary>A pulse that is held to plw1 would be too weak, and spoil the result in silence. So the program stops instead.</summary>
    private string[] PowerGuard() => shots.Max(shot => shot.Pulse.PeakHz) is > 0 and var peakHz
        ?
        [
            $"  if \"p1 > {Pulse90(peakHz / (1 + 2 * PowerBudget.FieldTolerance))}\"",
            "  {",
            "    d11",
            "    print \"error: the strongest pulse needs more power than plw1, aborting\"",
            "    goto stop",
            "  }",
        ]
        : [];

    private string[] Branch(BrukerShot shot, int row) => Statements(shot) is [_, ..] statements
        ? [Invariant($"  if \"l1 == {row}\""), "  {", .. statements.Select(statement => "    " + statement), "  }"]
        : [];

    private string[] Statements(BrukerShot shot)
    {
        if (shot.IsShaped)
            return [Invariant($"({Duration(shot)}:sp{shaped.IndexOf(shot)} ph2):f1")];
        return !shot.IsRectangular ? [] :
        [
            Invariant($"\"cnst1={360 * shot.Pulse.Runs[0].Turns:0.######}\""),
            "20u rp1",
            "20u ip1+cnst1",
            Invariant($"20u pl{FirstPowerSlot + powers.IndexOf(Power(shot))}:f1"),
            $"({Duration(shot)} ph1):f1",
        ];
    }
}
