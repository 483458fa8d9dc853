namespace Spired;

/// <summary>Finds a sample's distribution of α and offset from its signals.</summary>
public static class Reconstructor
{
    /// <summary>The distribution on the design's grid, with its summary, its fit and any warnings.</summary>
    /// <exception cref="InputException">
    /// The signals do not match the design, an option is out of range, or the job is too large.
    /// </exception>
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
        bool regularized = options.Solver == Solver.Regularized;
        Fit fit = regularized
            ? new RegularizedSolver(measurement, progress, cancellation).Solve()
            : new PaperSolvers(measurement, cancellation).Solve();
        if (options.Receive == Reception.Reciprocal)
            fit = fit.WithoutCoilWeight();
        var summaries = new Summaries(grid, fit.Mass, fit.Errors);
        Warning[] warnings = [.. new Diagnostics(measurement, fit, summaries, cancellation).Warnings()];
        progress?.Report(new ProgressUpdate("Reconstructing", 1, 1));

        Signals residuals = measurement.Restore(fit.Residuals);
        return new ReconstructionResult
        {
            Options = options,
            Distribution = new Distribution(grid, summaries.Cells.Select(cell => cell.Value)),
            Lower = regularized ? new Distribution(grid, summaries.Cells.Select(cell => cell.Lower!.Value)) : null,
            Upper = regularized ? new Distribution(grid, summaries.Cells.Select(cell => cell.Upper!.Value)) : null,
            Fine = fit.FineGrid is { } fine ? new Distribution(fine, fit.OnFineGrid()) : null,
            Outside = regularized ? summaries.Outside ?? new Estimate(0) : null,
            WholeCells = fit.Cells ?? grid,
            Instrument = [.. fit.Instrument],
            Alpha = summaries.Alpha,
            OffsetHz = summaries.OffsetHz,
            Correlation = summaries.Correlation,
            Fitted = measurement.Restore([.. measurement.Values.Zip(fit.Residuals, (value, residual) => value - residual)]),
            Residuals = residuals,
            ResidualRms = measurement.Unit
                * Math.Sqrt(residuals.Readings.Sum(reading => Math.Pow(reading.Value.Magnitude / measurement.Unit, 2)) / measurement.Count),
            Noise = fit.Noise == measurement.StatedNoise && options.Noise is not null ? options.Noise : fit.Noise * measurement.Unit,
            NoiseSource = fit.Noise is null ? NoiseSource.Unknown : fit.Noise != measurement.StatedNoise ? NoiseSource.Estimated
                : options.Noise is null ? NoiseSource.Sigmas : NoiseSource.Given,
            PenaltyWeight = fit.PenaltyWeight,
            Gain = fit.Gain * measurement.Unit,
            KktResidual = fit.KktResidual,
            Iterations = fit.Iterations,
            Converged = fit.Converged,
            StopReason = fit.StopReason,
            Backend = engine.Name,
            WarningDetails = [.. warnings],
            LazyDraws = new(() => [.. fit.Errors.SelectMany(error => (double[][])[fit.OnFineGrid(1, error), fit.OnFineGrid(-1, error)])]),
            Play = shots => measurement.Instrument.Play(fit.Terms ?? new double[measurement.Instrument.Count], shots) with
            {
                ShiftHz = new double[shots.Count],
            },
        };
    }

    /// <summary>Every refusal of <see cref="Run"/> that needs no work.</summary>
    /// <exception cref="InputException">
    /// The signals do not match the design, an option is out of range, or the job is too large.
    /// </exception>
    public static void Validate(Design design, Signals signals, ReconstructionOptions options)
    {
        options.Validate();
        signals.CheckAgainst(design);
        double rows = 2.0 * signals.Readings.Length + 1;
        if (options.Solver != Solver.Regularized)
        {
            MemoryBudget.Require(4 * rows * (design.Problem.Grid.Count + 1), rows * (design.Problem.Grid.Count + 1), "The reconstruction");
            return;
        }

        // The response and its slopes, the covariances of two descents, and the draws behind the intervals.
        double points = FineGrid.For(design, options.Refine).Count, kept = Math.Min(rows, points + 200);
        MemoryBudget.Require(rows * (points + kept) + 3 * kept * points + 20 * kept * kept + 500 * points,
            Math.Max(rows, 2 * kept) * points, "The reconstruction");
    }
}
