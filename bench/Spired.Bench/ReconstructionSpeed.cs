using Spired.Formats;
using Spired.Kernels;

namespace Spired.Bench;

/// <summary>Whole runs of <c>spired reconstruct</c>, and the constrained solver against SciPy's nnls.</summary>
internal static class ReconstructionSpeed
{
    public static void Run(Programs programs, RatioTable table)
    {
        table.Faster(1, "`reconstruct` on `test1`, with intervals and report", Regularized(programs, "test1", 3).Seconds,
            "`paper_numpy.py ogra`", programs.Paper("ogra", 3).Seconds);
        Outcome large = Regularized(programs, "--grid 20x20 --tf 32", 1);
        table.AtMost(1, large.Gigabytes, "The same at 20 × 20: peak memory", $"{large.Gigabytes:G3} GB in {large.Seconds:G3} s", "1 GB");

        programs.Spired("design --shots 24 --segments 4 --readout 24:0.015 --noise 1e-3 --refine 3 -o design.json");
        programs.Spired("simulate design.json --truth fieldmap --noise 1e-3 -o signals.csv");
        Outcome readouts = programs.Spired("reconstruct design.json signals.csv --calibrate -o result");
        table.AtMost(0.5, readouts.Gigabytes, "`reconstruct --calibrate`, 24 shots of 24 readings: peak memory",
            $"{readouts.Gigabytes:G3} GB in {readouts.Seconds:G3} s", "0.5 GB");

        Design design = Designer.Run(PaperUnits.Problem(20, 20, 10, 32, 4 * Math.PI, 0.4), new() { Method = DesignMethod.Gra }).Design;
        foreach (double noise in new[] { 0, 1e-3 })
            Constrained(programs, table, design, noise);
    }

    private static Outcome Regularized(Programs programs, string problem, int repeats)
    {
        programs.Spired($"design {problem} --method optimal --segments 4 -o design.json");
        programs.Spired("simulate design.json --truth fieldmap --noise 1e-3 -o signals.csv");
        return programs.Spired("reconstruct design.json signals.csv -o result", repeats);
    }

    /// <summary>SciPy gets the same problem, as [A − y·1ᵀ; 1ᵀ]·q ≈ [0; 1].</summary>
    private static void Constrained(Programs programs, RatioTable table, Design design, double noise)
    {
        Grid grid = design.Problem.Grid;
        Engine engine = Engine.Cpu();
        Matrix response = Response.Of(design, grid, engine);
        double[] values = [.. Simulator.Run(design, Truths.Gaussian(grid), new() { Noise = noise }).Readings
            .SelectMany(reading => new[] { reading.Value.Real, reading.Value.Imaginary })];
        double seconds =
            RatioTable.BestSeconds(5, () => new ConstrainedSolver(response, grid, new(), engine.Workers, default).Solve(values));

        double[] system = [.. Enumerable.Range(0, response.Rows)
            .SelectMany(row => response.Row(row).ToArray().Select(entry => entry - values[row]).Append(0)),
            .. Enumerable.Repeat(1.0, grid.Count + 1)];
        NpyFile.Write(programs.Scratch["system.npy"], new NumericArray("", [response.Rows + 1, grid.Count + 1], system));
        table.Faster(1, $"Constrained solver, K = 400, noise {noise}", seconds, "SciPy's `nnls`", programs.DenseSeconds("nnls system.npy"));
    }
}
