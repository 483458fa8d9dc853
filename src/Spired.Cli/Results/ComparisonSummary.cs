using System.Text.Json;
using Spired.Formats;
using static Spired.Cli.TextTable;

namespace Spired.Cli;

/// <summary>The figures of a comparison of methods, as JSON and as a table.</summary>
internal static class ComparisonSummary
{
    /// <summary>The members, into an open object.</summary>
    public static void Write(Utf8JsonWriter json, Comparison comparison)
    {
        json.WriteStartObject("problem");
        DesignFile.WriteProblem(json, comparison.Outcomes[0].Design.Design.Problem);
        json.WriteEndObject();
        SimulationSettings.Write(json, comparison.TruthName, comparison.Simulation);
        json.WriteString("solver", Word(comparison.Outcomes[0].Exact.Result.Options.Solver));
        json.WriteStartArray("methods");
        foreach (MethodOutcome outcome in comparison.Outcomes)
        {
            json.WriteStartObject();
            DesignSummary.Write(json, outcome.Design);
            ReconstructionSummary.WriteErrors(json, outcome.Exact.Result, comparison.Truth, "_exact");
            ReconstructionSummary.WriteErrors(json, outcome.Noisy?.Result, comparison.Truth, "_noisy");
            json.WriteStartObject("reconstruction");
            ReconstructionSummary.Write(json, comparison.Saved(outcome).Result);
            json.WriteEndObject();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void Write(TextWriter text, Comparison comparison)
    {
        var (truth, simulation) = (comparison.Truth, comparison.Simulation);
        string solver = Word(comparison.Outcomes[0].Exact.Result.Options.Solver);
        text.WriteLine($"Grid {truth.Grid.Alpha.Length}x{truth.Grid.OffsetHz.Length}, truth {comparison.TruthName}, "
            + $"{(simulation.Spins is { } spins ? $"{spins} spins, " : "")}{solver} solver, noise {Figure(simulation.Noise)}\n");
        text.WriteTable(comparison.Outcomes.Select(outcome => (string[])
            [
                outcome.Name, $"{outcome.Design.Design.Shots.Length}", $"{outcome.Design.Options.Segments}",
                .. outcome.Design.Quality is { IsForRealSamples: false } quality
                    ? (string[])[Figure(quality.ConditionNumber, 2, DesignText.Singular), Figure(quality.NoiseGain, 3, DesignText.Singular)]
                    : ["-", "-"],
                Figure(outcome.Exact.Result.Distribution.Distance(truth), 2), Figure(outcome.Noisy?.Result.Distribution.Distance(truth), 2),
                Figure(outcome.Noisy?.Result.Distribution.TotalVariation(truth), 2),
            ])
            .Prepend(["Method", "Shots", "Segments", "Condition", "Noise gain", "Error, exact", "Error, noisy", "Misplaced, noisy"]));
        text.WriteLine(
            "\nThe error is the 2-norm of the difference from the true probabilities. Misplaced is the share of the mass in wrong cells.");
    }
}
