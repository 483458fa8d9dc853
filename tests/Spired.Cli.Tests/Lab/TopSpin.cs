using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Spired.Cli.Tests;

/// <summary>
/// A console that runs an exported macro and its pulse program. It knows only constructs that published programs use, and fails on any
/// other, on a slot above 63, and on a power that is calculated once the experiment has started.
/// </summary>
internal sealed class TopSpin
{
    private readonly string lists;
    private readonly string[] lines;
    private readonly Dictionary<string, string> settings;
    private readonly Dictionary<string, double> parameters;
    private readonly Dictionary<string, double> addedDegrees = [];
    private readonly HashSet<string> declared = [];
    private readonly double oneWattHz;
    private List<Segment> sinceRecovery = [];
    private double powerW;
    private bool started;

    /// <summary>Runs the macro, and the experiment with one scan a row, on a probe whose 90° pulse is this.</summary>
    public TopSpin(string export, string macro, double p1Us, double plw1W)
    {
        lists = Path.Combine(export, "lists");
        settings = Listed("mac", macro).ToDictionary(line => line[..line.LastIndexOf(' ')], line => line.Split(' ')[^1]);
        lines = [.. Listed("pp", Program).Select(line => line.Split(';')[0].Trim()).Where(line => line.Length > 0)];
        (parameters, oneWattHz, powerW) = (new() { ["p1"] = p1Us, ["plw1"] = plw1W }, 1e6 / (4 * p1Us) / Math.Sqrt(plw1W), plw1W);
        for (int line = 0; !lines[line].EndsWith("exit", StringComparison.Ordinal);)
            line = Step(line);
    }

    public string Program => settings["pulprog"];

    /// <summary>For each row, all that happened between the recovery delay and the acquisition.</summary>
    public List<Segment[]> Rows { get; } = [];

    public List<string> Printed { get; } = [];

    public double RecoveryS => parameters["d1"] * 1e-6;

    /// <summary>The greatest power that the program defines, whether or not it was played.</summary>
    public double MostW => parameters.Where(entry => Regex.IsMatch(entry.Key, "^(plw|spw)(?!1$)|^spw1$")).Max(entry => entry.Value);

    /// <summary>Every experiment of an export, in the order of its shots.</summary>
    public static TopSpin[] RunAll(string export, double p1Us = 11.17, double plw1W = 10) =>
        [.. Directory.GetFiles(Path.Combine(export, "lists", "mac", "user")).Order()
            .Select(macro => new TopSpin(export, Path.GetFileName(macro), p1Us, plw1W))];

    /// <summary>Stores the experiment as raw counts, with the first point at the end of the pulse, as baseopt has it.</summary>
    public void Record(string folder, Phantom phantom)
    {
        const int Points = 1024, RateHz = 2000;
        Complex gain = Complex.FromPolarCoordinates(3e6, 1.1);
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, "acqus"), Invariant($"""
            ##TITLE= Parameter file
            ##$ACQT0= {parameters["acqt0"]}
            ##$AQ_mod= 3
            ##$BYTORDA= 0
            ##$DE= 60
            ##$DIGMOD= 3
            ##$DTYPA= 0
            ##$GRPDLY= 0
            ##$PULPROG= <{Program}>
            ##$SW_h= {RateHz}
            ##$TD= {2 * Points}
            ##END=
            """));
        File.WriteAllText(Path.Combine(folder, "acqu2s"), Invariant($"##$TD= {Rows.Count}\n##END=\n"));
        var random = new SeededRandom(Rows.Count);
        using var ser = new BinaryWriter(File.Create(Path.Combine(folder, "ser")));
        foreach (Func<double, Complex> signal in Rows.Select(phantom.After))
        {
            for (int point = 0; point < Points; point++)
            {
                Complex counts = gain * (signal((double)point / RateHz) + 1e-4 * new Complex(random.Normal(), random.Normal()));
                ser.Write((int)counts.Real);
                ser.Write((int)counts.Imaginary);
            }
        }
    }

    private string[] Listed(string kind, string name) => File.ReadAllLines(Path.Combine(lists, kind, "user", name));

    private double Value(string expression) => new TopSpinExpression(expression, parameters).Value();

    private int Label(string name) => Array.FindIndex(lines, line => Regex.IsMatch(line, $"^{name}[ ,]"));

    /// <summary>Does one line, and returns the next.</summary>
    private int Step(int line)
    {
        string text = Regex.Replace(lines[line], "^[0-9]+ (?=ze$|[0-9]+[um]$)", "");
        string[] parts = [];
        bool Is(string pattern)
        {
            Match match = Regex.Match(text, $"^(?:{pattern})$");
            parts = [.. match.Groups.Values.Select(part => part.Value)];
            return match.Success;
        }
        if (Is("if \"(.*)\""))
            return Value(parts[1]) != 0 ? line + 1 : Array.IndexOf(lines, "}", line);
        if (Is(@"goto (\w+)"))
            return Label(parts[1]);
        if (Is(@"d11 mc #0 to (\d+) F1QF\(iu(\d+)\)"))
        {
            parameters[$"l{parts[2]}"]++;
            return Rows.Count < Value(settings["1 td"]) ? Label(parts[1]) : line + 1;
        }
        if (Is("ze"))
            started = true;
        else if (Is(@"define pulse (\w{1,11})"))
            Assert.True(declared.Add(parts[1]));
        else if (Is("\"(\\w+)=(.*)\""))
            Assign(parts[1], Value(parts[2]));
        else if (Is("print \"(.*)\""))
            Printed.Add(parts[1]);
        else if (Is("d1"))
            sinceRecovery = [];
        else if (Is(@"(d11|[0-9]+[um])(?: (\S+))?"))
            Delay(Value(parts[1]), parts[2]);
        else if (Is(@"\((\w+)(?::sp(\d+))? (ph\d+)\):f1"))
            Pulse(parameters[parts[1]], parts[2], Degrees(parts[3]));
        else if (Is(@"go=\d+ (ph\d+)") && Degrees(parts[1]) == 0)
            Rows.Add([.. sinceRecovery]);
        else
            Assert.True(Is("[{}]|#include <Avance.incl>"), $"Unknown: {text}");
        return line + 1;
    }

    private void Assign(string name, double value)
    {
        Match slot = Regex.Match(name, @"^(plw|spw|spoff|cnst|d|l)(\d+)$");
        Assert.True(declared.Contains(name) || name == "acqt0" || (slot.Success && Value(slot.Groups[2].Value) <= 63), name);
        Assert.True(name != "plw1" && (!started || slot.Groups[1].Value == "cnst"), $"{name} may not be set here.");
        parameters[name] = value;
    }

    private void Delay(double lengthUs, string action)
    {
        sinceRecovery.Add(new Segment(0, 0, lengthUs * 1e-6));
        if (Regex.Match(action, @"^pl(\d+):f1$") is { Success: true } level)
            powerW = parameters[$"plw{level.Groups[1]}"];
        else if (Regex.Match(action, @"^rp(\d+)$") is { Success: true } reset)
            addedDegrees.Remove($"ph{reset.Groups[1]}");
        else if (Regex.Match(action, @"^ip(\d+)\+(cnst\d+)$") is { Success: true } step)
            addedDegrees.Add($"ph{step.Groups[1]}", parameters[step.Groups[2].Value]);
        else
            Assert.Empty(action);
    }

    /// <summary>The phase of the first scan.</summary>
    private double Degrees(string program) => addedDegrees.GetValueOrDefault(program)
        + 90 * Value(lines.Single(line => line.StartsWith(program + "=", StringComparison.Ordinal)).Split('=', ' ')[1]);

    private void Pulse(double lengthUs, string slot, double degrees)
    {
        double[][] points = [[100, 0]];
        if (slot.Length > 0)
        {
            string[] shape = Listed("wave", settings[$"spnam{slot}"]);
            points = [.. shape.Where(line => line[0] != '#')
                .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
            Assert.Contains(Invariant($"##NPOINTS= {points.Length}"), shape);
            Assert.Equal((100, 0), (points.Max(point => point[0]), parameters[$"spoff{slot}"]));
            powerW = parameters[$"spw{slot}"];
        }
        sinceRecovery.AddRange(points
            .Select(point => Complex.FromPolarCoordinates(oneWattHz * Math.Sqrt(powerW) * point[0] / 100,
                double.DegreesToRadians(degrees + point[1])))
            .Select(field => new Segment(field.Real, field.Imaginary, lengthUs * 1e-6 / points.Length)));
    }
}
