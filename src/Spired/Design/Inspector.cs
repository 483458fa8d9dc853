using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Says what a design can resolve before it is run.</summary>
public static class Inspector
{
    /// <summary>The design's figures of merit, with the error to expect where the noise on each of x and y is given.</summary>
    /// <exception cref="InputException">The noise is not positive, or the job cannot fit in memory.</exception>
    public static DesignQuality Assess(Design design, double? noise = null, Engine? engine = null, CancellationToken cancellation = default)
    {
        Check(design, noise);
        return Figures(design, noise, origin: null, known: null, engine ?? Engine.Cpu(), cancellation);
    }

    /// <summary>
    /// The same with advice that fits how the design came about, and a check that it suits spins between the grid points.
    /// The origin is null for pulses that were given.
    /// </summary>
    /// <exception cref="InputException">The noise is not positive, or the job cannot fit in memory.</exception>
    public static DesignQuality Review(
        Design design, DesignOrigin? origin, double? noise = null, Engine? engine = null, CancellationToken cancellation = default)
    {
        Check(design, noise);
        engine ??= Engine.Cpu();
        Warning? offGrid = origin?.Refine > 1 ? null : DesignAdvice.SuitsGridPointsOnly(design, engine, adviseMethod: origin is not null);
        return Figures(design, noise, origin, known: null, engine, cancellation, offGrid is null ? [] : [offGrid]);
    }

    /// <summary>For a design that a method has just made. Figures that the method already has are not computed again.</summary>
    internal static DesignQuality Assess(
        Design design, DesignOptions options, Conditioning? known, Engine engine, CancellationToken cancellation) =>
        Figures(design, options.Noise, new DesignOrigin(options.Method, options.Refine), known, engine, cancellation);

    /// <summary>A square triangular matrix with the singular values of A.</summary>
    internal static Matrix Factor(Design design, Workers workers, CancellationToken cancellation)
    {
        Grid grid = design.Problem.Grid;
        Matrix wide = 2 * design.Readings >= grid.Count ? Response.Transposed(design, workers) : Response.Of(design, grid, workers);
        return Householder.TriangularizeColumns(wide, workers, cancellation);
    }

    /// <summary>The response and its factor's copies, and twice that for the expected error.</summary>
    private static void Check(Design design, double? noise)
    {
        if (noise is not null)
            InputException.Positive(noise.Value, "The noise");
        double entries = 2.0 * design.Readings * design.Problem.Grid.Count;
        MemoryBudget.Require((noise is null ? 3 : 6) * entries, entries, "Inspecting this design");
    }

    private static DesignQuality Figures(
        Design design, double? noise, DesignOrigin? origin, Conditioning? known, Engine engine, CancellationToken cancellation,
        params Warning[] moreAdvice)
    {
        (Grid grid, Workers workers) = (design.Problem.Grid, engine.Workers);
        known ??= Conditioning.OfFactor(Factor(design, workers, cancellation), 2 * design.Readings, grid.Count, workers, cancellation);
        return new DesignQuality(design, origin, workers, moreAdvice)
        {
            Rank = known.Rank,
            ConditionNumber = known.ConditionNumber,
            NoiseGain = known.NoiseGain,
            Noise = noise,
            ExpectedError = noise is double sigma
                ? Math.Sqrt(Criterion.ExpectedSquaredError(design, new SmoothPrior(grid, refine: 1), sigma, workers))
                : null,
        };
    }
}
