using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>spired inspect: what a design can resolve, before going to the lab.</summary>
internal static class InspectCommand
{
    private static readonly Setting<double> Noise = new("noise", Kinds.Positive("SIGMA"),
        "Your noise on each of x and y, for a signal of at most 1")
    { Default = "0.001", Otherwise = "the noise that the design was made for, or 0.001", KnownAs = ["sigma"] };

    public static Verb Verb { get; } = new("inspect", "Say what a design can resolve, how well, and at what cost", Run)
    {
        Details = "Every figure is computed anew from the shots. The misplaced mass is an estimate of the share of a real sample that a "
            + "reconstruction will put in the wrong cells. The expected error is the RMS 2-norm of the error in the probabilities.",
        Operands = [Operand.Design],
        Settings = [Noise, .. CommonSettings.Hardware, .. CommonSettings.Printed],
        Examples = ["spired inspect design.json --noise 2e-3"],
    };

    private static void Run(Invocation call)
    {
        var (design, stored) = DesignFile.Read(call.Arguments[Operand.Design]!);
        double noise = stored.Noise > 0 && !call.Arguments.Has(Noise) ? stored.Noise.Value : call.Arguments.Get(Noise);
        string method = stored.Method is { } name && name.All(char.IsAsciiLetter) ? name : "unknown";
        using Engine engine = call.OpenEngine(design.Problem.Grid.Count);
        DesignQuality quality = Inspector.Review(design, stored.Origin, noise, engine, call.Cancellation);
        Warning[] advice = [.. quality.AdviceDetails.Select(FlagAdvice.AddTo)];
        if (quality.IsIllPosed && advice is [var finding, ..])
            call.Warn(finding);
        call.Print(json => Write(json, method, design, quality, advice), text => Write(text, method, design, quality, advice));
    }

    private static void Write(Utf8JsonWriter json, string method, Design design, DesignQuality quality, Warning[] advice)
    {
        DesignSummary.Write(json, design, quality, method);
        json.WriteForecast(method, design, quality);
        json.WriteNumber("grid_points", design.Problem.Grid.Count);
        json.WriteNumberOrNull("pulse_time_s", quality.PulseTimeS);
        json.WriteNumberOrNull("readout_time_s", quality.ReadoutTimeS);
        json.WriteNumberOrNull("rf_energy_hz2_s", quality.RfEnergyHz2S);
        json.WriteBoolean("ill_posed", quality.IsIllPosed);
        json.WriteStrings("advice", advice.Select(item => item.Message));
        json.WriteStrings("advice_codes", advice.Select(item => item.Code));
        json.WriteNumbers("singular_values", quality.SingularValues);
    }

    private static void Write(TextWriter text, string method, Design design, DesignQuality quality, Warning[] advice)
    {
        text.WriteTable(
        [
            .. DesignText.Figures(method, design, quality),
            ["Total pulse time", $"{Figure(quality.PulseTimeS, 4)} s"],
            ["Total readout time", $"{Figure(quality.ReadoutTimeS, 4)} s"],
            ["RF energy", $"{Figure(quality.RfEnergyHz2S, 4)} Hz^2 s, as the integral of ux^2 + uy^2"],
        ]);
        foreach (Warning item in advice)
        {
            text.WriteLine();
            Help.Paragraph(text, item.Message);
        }
    }
}
