using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Finds a sample's distribution of α and offset from its signals.</summary>
public static class Reconstructor
{
    /// <summary>The distribution on the design's grid, with its summary, its fit and any warnings.</summary>
    /// <exception cref="InputException">The signals do not match the design, an option is out of range, or the job is too large.</exception>
    public static ReconstructionResult Run(
        Design design, Signals signals, ReconstructionOptions? options = null, Engine? engine = null,
        IProgress<ProgressUpdate>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new ReconstructionOptions();
        engine ??= Engine.Cpu();
        Validate(design, signals, options);
        var measurement = new Measurement(design, signals, options, engine);
        Grid grid = design.Problem.Grid;
        progress?.Report(new ProgressUpdate("Reconstructing", 0, 1));
        Matrix response = measurement.ResponseOn(grid);
        var constrained = new ConstrainedSolver(response, grid, options, engine.Workers, cancellation);
        Fit fit = options.Solver switch
        {
            Solver.Constrained => constrained.Solve(measurement.Values),
            Solver.Svd => SvdSolver.Solve(measurement, response, SingularValues.Of(response, engine.Workers, cancellation),
                options.Calibrate ? constrained.Solve(measurement.Values).Gain : 1),
            _ => throw new InputException("The regularized solver is not built yet: use the constrained or the svd solver."),
        };
        progress?.Report(new ProgressUpdate("Reconstructing", 1, 1));

        var summaries = new Summaries(grid, fit.Mass, []);
        Signals residuals = measurement.Restore(fit.Residuals);
        double? noise = measurement.StatedNoise ?? fit.Scatter;
        return new ReconstructionResult
        {
            Options = options,
            Distribution = new Distribution(grid, summaries.Cells.Select(cell => cell.Value)),
            Alpha = summaries.Alpha,
            OffsetHz = summaries.OffsetHz,
            Correlation = summaries.Correlation,
            Fitted = measurement.Restore([.. measurement.Values.Zip(fit.Residuals, (value, residual) => value - residual)]),
            Residuals = residuals,
            ResidualRms = measurement.Unit * Math.Sqrt(residuals.Readings.Average(r => Math.Pow(r.Value.Magnitude / measurement.Unit, 2)) / 2),
            Noise = noise * measurement.Unit,
            NoiseSource = noise is null ? NoiseSource.Unknown : measurement.StatedNoise is null ? NoiseSource.Estimated
                : options.Noise is null ? NoiseSource.Sigmas : NoiseSource.Given,
            Gain = fit.Gain * measurement.Unit,
            KktResidual = fit.KktResidual,
            Iterations = fit.Iterations,
            Converged = fit.Converged,
            StopReason = fit.StopReason,
            Backend = engine.Name,
        };
    }

    /// <summary>Every refusal, with no work done.</summary>
    internal static void Validate(Design design, Signals signals, ReconstructionOptions options)
    {
        options.Validate();
        signals.CheckAgainst(design);
        double size = (2.0 * signals.Readings.Length + 1) * (design.Problem.Grid.Count + 1);
        MemoryBudget.Require(4 * size, size, "The reconstruction");
    }
}
