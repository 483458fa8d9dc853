using Spired.Formats;

namespace Spired.Cli;

/// <summary>spired design: choose the shots, or wrap the user's own.</summary>
internal static class DesignCommand
{
    // A problem file may list several methods for spired run, and must still serve here once a flag picks one.
    private static readonly Setting<DesignMethod[]> Method = DesignSettings.Method.List(hint: DesignSettings.Method.Kind.Hint);

    private static readonly Setting<string> Pulses = new("pulses", Kinds.Path("FILE"),
        "Wrap pulses that you already have: a CSV file of shot,ux_hz,uy_hz,duration_s with a row per segment. Limits that you "
        + "do not state follow from them")
    { Group = Method.Group };

    private static readonly Setting<string> Output = CommonSettings.Output("FILE", "Where to write the design", "design.json");

    public static Verb Verb { get; } = new("design", "Design the shots of an experiment, or wrap pulses that you have", Run)
    {
        Details = "A design that takes more than a second keeps a checkpoint beside its output, and the same command resumes it.",
        Operands = [Operand.Problem],
        Settings =
        [
            .. ProblemSettings.All, Method, Pulses, DesignSettings.Noise, .. DesignSettings.Shape,
            DesignSettings.BasisVariable with { Alias = CommonSettings.Variable.Flag }, CommonSettings.Order,
            CommonSettings.Seed, .. CommonSettings.Hardware, Output, CommonSettings.Display, .. CommonSettings.Printed,
        ],
        Examples =
        [
            "spired design test1 --method ogra -o design.json",
            "spired design --offset-hz -50:50 --max-amplitude-hz 500 --max-duration-s 40ms --lab --shots 24 -o design.json",
            "spired design --pulses pulses.csv --grid 41x1 --alpha -0.3:0.3 --offset-hz 0:0 -o design.json",
        ],
    };

    private static void Run(Invocation call)
    {
        Arguments arguments = call.Arguments;
        string output = Outputs.CheckFile(arguments.Get(Output),
            arguments.FilePath, arguments.Find(Pulses), arguments.Find(DesignSettings.Basis));
        if (arguments.Has(Pulses))
            Wrap(call, output);
        else
            Choose(call, output);
    }

    private static void Choose(Invocation call, string output)
    {
        DesignMethod[] methods = call.Arguments.Get(Method);
        InputException.ThrowIf(methods.Length > 1,
            $"{call.Arguments.Source(Method)?.Place}: A design has one method. Pick it with --method, or compare several with spired run.");
        var plan = new DesignPlan(call, methods);
        using Engine engine = call.OpenEngine(plan.Problem.Grid.Count);
        using var designer = new ResumableDesign(output, plan.Problem, plan.Options[0], engine);
        DesignResult result = call.Run(designer);
        designer.Write(result);
        call.Warn(result.WarningDetails);
        call.Print(
            json =>
            {
                DesignSummary.Write(json, result);
                json.WriteForecast(methods[0].Name(), result.Design, result.Quality);
                json.WriteString("output", output);
            },
            text => text.WriteTable([.. DesignText.Figures(methods[0].Name(), result.Design, result.Quality),
                ["Stopped", result.StopReason], ["Written to", output]]));
    }

    private static void Wrap(Invocation call, string output)
    {
        const string Name = "pulses";
        Arguments arguments = call.Arguments;
        arguments.RefuseFlags([DesignSettings.RasterS], "does not apply to given pulses. spired export rounds a design to a raster");
        arguments.RefuseFlags([Method, .. DesignSettings.Shape.Except([DesignSettings.Readout])], "does not apply to given pulses");
        Design design = GivenPulses.Read(arguments, arguments.Get(Pulses));
        using Engine engine = call.OpenEngine(design.Problem.Grid.Count);
        DesignQuality quality = Inspector.Assess(design, DesignSettings.StatedNoise(arguments), engine, call.Cancellation);
        DesignFile.Write(output, design, quality, Name);
        call.Warn(quality.IsIllPosed ? quality.AdviceDetails : []);
        call.Print(
            json =>
            {
                DesignSummary.Write(json, design, quality, Name);
                json.WriteForecast(Name, design, quality);
                call.WriteWarnings(json);
                json.WriteString("output", output);
            },
            text => text.WriteTable([.. DesignText.Figures(Name, design, quality), ["Written to", output]]));
    }
}
