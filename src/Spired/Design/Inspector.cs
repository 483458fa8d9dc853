using Spired.Kernels;
using Spired.Numerics;

namespace Spired;

/// <summary>Says what a design can resolve before it is run.</summary>
public static class Inspector
{
    /// <summary>At this noise gain, noise of 1e-4 leaves an error as large as the distribution itself.</summary>
    private const double IllPosedGain = 1e4;

    /// <summary>The design's figures of merit, with the error to expect where the noise on each of x and y is given.</summary>
    /// <exception cref="InputException">The noise is not positive, or the job cannot fit in memory.</exception>
    public static DesignQuality Assess(Design design, double? noise = null, Engine? engine = null, CancellationToken cancellation = default)
    {
        if (noise is not null)
            InputException.Positive(noise.Value, "The noise");
        double entries = 2.0 * design.Readings * design.Problem.Grid.Count;
        MemoryBudget.Require((noise is null ? 3 : 6) * entries, entries, "Inspecting this design");
        return Assess(design, noise, method: null, known: null, engine ?? Engine.Cpu(), cancellation);
    }

    /// <summary>For a design that a method has just made. Figures that the method already has are not computed again.</summary>
    internal static DesignQuality Assess(
        Design design, double? noise, DesignMethod? method, Conditioning? known, Engine engine, CancellationToken cancellation)
    {
        (Grid grid, Workers workers) = (design.Problem.Grid, engine.Workers);
        var (rank, condition, gain) = known ?? ConditioningOf(design, workers, cancellation);
        double limit = Math.Sqrt((double)grid.Count / design.Readings);
        return new DesignQuality(() => [.. SingularValues.OfTriangle(Factor(design, workers, CancellationToken.None), workers)])
        {
            Rank = rank,
            ConditionNumber = condition,
            NoiseGain = gain,
            NoiseGainLimit = limit,
            Noise = noise,
            ExpectedError = noise is null ? null
                : Math.Sqrt(Criterion.ExpectedSquaredError(design, new SmoothPrior(grid, refine: 1), noise.Value, workers)),
            PulseTimeS = design.Shots.Sum(shot => shot.DurationS),
            ReadoutTimeS = design.Shots.Sum(shot => shot.ReadoutS.Max()),
            RfEnergyHz2S = design.Shots.SelectMany(shot => shot.Segments)
                .Sum(segment => segment.FieldHz * segment.FieldHz * segment.DurationS),
            IsIllPosed = !(gain < IllPosedGain),
            AdviceDetails = [.. DesignAdvice.For(design, rank, gain, limit, illPosed: !(gain < IllPosedGain)).Select(text => new Warning("uncoded", text))],
        };
    }

    private static Conditioning ConditioningOf(Design design, Workers workers, CancellationToken cancellation) =>
        Conditioning.OfFactor(Factor(design, workers, cancellation), 2 * design.Readings, design.Problem.Grid.Count, workers, cancellation);

    /// <summary>A square triangular matrix with the singular values of A.</summary>
    private static Matrix Factor(Design design, Workers workers, CancellationToken cancellation)
    {
        Grid grid = design.Problem.Grid;
        Matrix wide = 2 * design.Readings >= grid.Count ? Response.Transposed(design, workers) : Response.Of(design, grid, workers);
        return Householder.TriangularizeColumns(wide, workers, cancellation);
    }
}
