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
        DesignFile.WriteProblem(json, comparison.Trials[0].Design.Design.Problem);
        json.WriteEndObject();
        SimulationSettings.Write(json, comparison.TruthName, comparison.Simulation);
        json.WriteString("solver", Word(comparison.Trials[0].Exact.Result.Options.Solver));
        json.WriteStartArray("methods");
        foreach (Trial trial in comparison.Trials)
        {
            json.WriteStartObject();
            DesignSummary.Write(json, trial.Design);
            ReconstructionSummary.WriteErrors(json, trial.Exact.Result, comparison.Truth, "_exact");
            ReconstructionSummary.WriteErrors(json, trial.Noisy?.Result, comparison.Truth, "_noisy");
            json.WriteStartObject("reconstruction");
            ReconstructionSummary.Write(json, comparison.Saved(trial).Result);
            json.WriteEndObject();
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void Write(TextWriter text, Comparison comparison)
    {
        var (truth, simulation) = (comparison.Truth, comparison.Simulation);
        string solver = Word(comparison.Trials[0].Exact.Result.Options.Solver);
        text.WriteLine($"Grid {truth.Grid.Alpha.Length}x{truth.Grid.OffsetHz.Length}, truth {comparison.TruthName}, "
            + $"{(simulation.Spins is { } spins ? $"{spins} spins, " : "")}{solver} solver, noise {Figure(simulation.Noise)}\n");
        text.WriteTable(comparison.Trials.Select(trial => (string[])
            [
                trial.Name, $"{trial.Design.Design.Shots.Length}", $"{trial.Design.Options.Segments}",
                Figure(trial.Design.Quality.ConditionNumber, 2, DesignText.Singular),
                Figure(trial.Design.Quality.NoiseGain, 3, DesignText.Singular),
                Figure(trial.Exact.Result.Distribution.Distance(truth), 2), Figure(trial.Noisy?.Result.Distribution.Distance(truth), 2),
                Figure(trial.Noisy?.Result.Distribution.TotalVariation(truth), 2),
            ])
            .Prepend(["Method", "Shots", "Segments", "Condition", "Noise gain", "Error, exact", "Error, noisy", "Misplaced, noisy"]));
        text.WriteLine(
            "\nThe error is the 2-norm of the difference from the true probabilities. Misplaced is the share of the mass in wrong cells.");
    }
}
